import { BYTE_UNITS, type Units } from '../text/encodings.js';
import { type Folding, unfoldedBytes } from '../text/folding.js';
import { FOLD_BYTES } from '../text/format.js';
import type { EngineChoice } from '../types.js';
import { Credit } from './credit.js';
import { buildGroupTable, type GroupTable } from './group-skip.js';
import {
  buildPrefixFunction,
  buildShiftTables,
  type Direction,
  type ShiftTables,
} from './shift-tables.js';
import { buildPairTable } from './short-text.js';

/** Covers the usual distance to a match, and still copies in the time that a few calls take. */
const FIRST_SPAN = 1024;

/** A pattern, with what searches for it have learnt. That changes their speed, never a result. */
export class Plan {
  readonly pattern: Pattern;
  readonly engine: EngineChoice;
  /** The needle itself, if the plan is for searching strings. */
  readonly source: string | undefined;
  /** In bytes, as is `maxLength`. They are equal, and are two only for the sake of sets. */
  readonly minLength: number;
  readonly maxLength: number;
  readonly unitSize: number;
  /** Wildcards count as a folding too. */
  readonly isFolded: boolean;
  readonly isMasked: boolean;
  /** Whether the host can search for `source` in linear time: forward, and backward. */
  readonly suitsHost: boolean;
  readonly suitsHostBackward: boolean;
  /** Bytes searched so far. Tuning that costs time waits until this shows that it will pay. */
  searched: number = 0;
  /** The kernel samples the text when `searched` has reached this. */
  nextSampleAt: number = 0;
  /** Indexes into the needle, the rarest byte first. Absent until a sample has been taken. */
  probes: number[] | undefined = undefined;
  /** The share of the latest sample that was the first probe's byte; 1 before there is one. */
  rarestShare: number = 1;
  /** Whether few blocks of text pass the first two probes. */
  isSparse: boolean = true;
  /** How far a search that may end early looks at first. */
  firstSpan: number = FIRST_SPAN;
  /** For the skip loops that stand in for the kernel. */
  readonly credit: Credit = new Credit();
  /** What the host's `RegExp` is asked for. */
  expression: RegExp | undefined = undefined;

  constructor(pattern: Pattern, engine: EngineChoice, source?: string) {
    this.pattern = pattern;
    this.engine = engine;
    this.source = source;
    this.minLength = this.maxLength = pattern.bytes.length;
    this.unitSize = pattern.unitSize;
    this.isFolded = pattern.folding !== undefined;
    this.isMasked = pattern.wildBits !== undefined;
    this.suitsHost = source !== undefined && suitsHost(pattern, source);
    this.suitsHostBackward = this.suitsHost && !this.isFolded && this.maxLength <= MAX_NAIVE_LENGTH;
  }

  get isResting(): boolean {
    return this.credit.isResting;
  }
}

/** Up to this many bytes, 2 a code unit, the host's string search beats the group skip. */
const MAX_HOST_LENGTH = 254;
/** Up to this many, even a naive search in the host is no slower than the TypeScript loop. */
const MAX_NAIVE_LENGTH = 30;

/** Hosts may take m steps a shift, and compare each match in full however much it overlaps. */
function suitsHost(pattern: Pattern, source: string): boolean {
  const { length } = pattern.bytes;
  // With the `u` flag, half of a surrogate pair is never a match.
  // WebKit's `RegExp` can take the code units from U+F800 on for surrogates too.
  if (pattern.folding !== undefined && /[\p{Surrogate}\uf800-\uffff]/u.test(source)) return false;
  if (length <= MAX_NAIVE_LENGTH) return true;
  return length <= MAX_HOST_LENGTH && pattern.prefixFunction()[length] <= length / 2;
}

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
