import { BYTE_UNITS, type Units } from './encodings.js';
import { FOLD_BYTES } from './fold-format.js';
import { type Folding, unfoldedBytes } from './folding.js';
import { buildGroupTable, type GroupTable } from './group-table.js';
import { buildPairTable } from './pair-table.js';
import { buildPrefixFunction } from './prefix-function.js';
import { buildShiftTables, type Direction, type ShiftTables } from './shift-tables.js';

/** A needle as the engines see it. Tables are built on first use: most searches need none. */
export class Pattern implements Units {
  /** Already folded, if there is a folding. */
  readonly bytes: Uint8Array;
  readonly unitSize: number;
  readonly lowByte: number;
  readonly folding: Folding | undefined;
  /** For a needle with wildcards, the bits that they stand for. They are its folding's loose bits. */
  readonly wildBits: Uint8Array | undefined;
  private forward: ShiftTables | undefined;
  private backward: ShiftTables | undefined;
  private forwardGroups: GroupTable | undefined;
  private backwardGroups: GroupTable | undefined;
  private pairs: Uint8Array | undefined;
  private borders: Int32Array | undefined;

  constructor(
    bytes: Uint8Array,
    { unitSize, lowByte }: Units,
    folding?: Folding,
    wildBits?: Uint8Array,
  ) {
    this.bytes = bytes;
    this.unitSize = unitSize;
    this.lowByte = lowByte;
    this.folding = folding;
    this.wildBits = wildBits;
  }

  static withWildcards(bytes: Uint8Array, wildBits: Uint8Array): Pattern {
    const map = { kind: FOLD_BYTES, byteFolds: unfoldedBytes(), characterFolds: new Map() };
    const folding = { ...map, looseBits: wildBits, looseBitsDecide: true };
    return new Pattern(bytes, BYTE_UNITS, folding, wildBits);
  }

  /** The pattern of its first `length` bytes. */
  head(length: number): Pattern {
    const { bytes, folding } = this;
    const looseBits = folding?.looseBits.subarray(0, length) as Uint8Array;
    return new Pattern(bytes.subarray(0, length), this, folding && { ...folding, looseBits });
  }

  shiftTables(direction: Direction): ShiftTables {
    if (direction === 1) return (this.forward ??= buildShiftTables(this.bytes, this.unitSize, 1));
    return (this.backward ??= buildShiftTables(this.bytes, this.unitSize, -1));
  }

  groupTable(direction: Direction): GroupTable {
    const { bytes, unitSize, folding } = this;
    const key = direction === 1 ? 'forwardGroups' : 'backwardGroups';
    return (this[key] ??= buildGroupTable(bytes, unitSize, folding?.looseBits, direction));
  }

  pairTable(): Uint8Array {
    return (this.pairs ??= buildPairTable(this.bytes));
  }

  prefixFunction(): Int32Array {
    return (this.borders ??= buildPrefixFunction(this.bytes));
  }

  /** Whether two matches can share bytes. */
  canOverlap(): boolean {
    const { length } = this.bytes;
    return length > 1 && (this.wildBits !== undefined || this.prefixFunction()[length] > 0);
  }
}
