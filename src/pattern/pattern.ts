import type { Folding } from './folding.js';
import { buildGroupTable, type GroupTable } from './group-table.js';
import { buildPairTable } from './pair-table.js';
import { buildPrefixFunction } from './prefix-function.js';
import { buildShiftTables, type Direction, type ShiftTables } from './shift-tables.js';

/** A needle as the engines see it. Tables are built on first use: most searches need none. */
export class Pattern {
  /** Already folded, if there is a folding. */
  readonly bytes: Uint8Array;
  /** 2 for UTF-16, where a match starts at an even offset; otherwise 1. */
  readonly unitSize: number;
  readonly folding: Folding | undefined;
  private forward: ShiftTables | undefined;
  private backward: ShiftTables | undefined;
  private forwardGroups: GroupTable | undefined;
  private backwardGroups: GroupTable | undefined;
  private pairs: Uint8Array | undefined;
  private borders: Int32Array | undefined;

  constructor(bytes: Uint8Array, unitSize: number, folding?: Folding) {
    this.bytes = bytes;
    this.unitSize = unitSize;
    this.folding = folding;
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
    return this.bytes.length > 1 && this.prefixFunction()[this.bytes.length] > 0;
  }
}
