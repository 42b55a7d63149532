// A needle as its routes see it: its bytes, its tables, and what searches for it have learnt.
// `NeedleFinder` adds the choice of route. They are two classes so that the routes need not import their chooser.

import { RoutedFinder } from '../finder/routes.js';
import { WHOLE_SHARE } from '../kernel/layout.js';
import type { Units } from '../text/encodings.js';
import type { Folding } from '../text/folding.js';
import type { EngineChoice } from '../types.js';
import { Credit } from './credit.js';
import {
  buildGroupTable,
  buildPrefixFunction,
  buildShiftTables,
  type GroupTable,
  type ShiftTables,
} from './tables.js';

/** Covers the usual distance to a match, and still copies in the time that a few calls take. */
const FIRST_SHIFTS = 1024;
/** Where more than one block in 12 passes the probes, the kernel slows down, and the host's search by a fragment more so. */
const MAX_SPARSE_SHARE = WHOLE_SHARE / 12;

export interface EncodedNeedle extends Units {
  /** Already folded, if there is a folding. */
  readonly bytes: Uint8Array;
  readonly folding?: Folding | undefined;
  /** For a needle with wildcards, the bits that they stand for. They are its folding's ignored bits. */
  readonly wildBits?: Uint8Array | undefined;
}

/**
 * A way to the first match of a short, exact needle in bytes, which needs no request and no list. Gives its index, or
 * if it has found none `~shift` for the next shift to try.
 */
export type NearRoute = (pattern: Pattern, text: Uint8Array, from: number) => number;

let lastId = 0;

export abstract class Pattern extends RoutedFinder implements EncodedNeedle {
  /** Tells a workspace whose needle it has. */
  readonly id: number = ++lastId;
  readonly bytes: Uint8Array = this.needle.bytes;
  readonly unitSize: number = this.needle.unitSize;
  readonly lowByte: number = this.needle.lowByte;
  readonly folding: Folding | undefined = this.needle.folding;
  readonly wildBits: Uint8Array | undefined = this.needle.wildBits;
  readonly minLength: number = this.bytes.length;
  readonly maxLength: number = this.bytes.length;
  readonly isUniform: boolean = true;
  readonly isMasked: boolean = this.wildBits !== undefined;
  readonly nesting: undefined = undefined;

  // What has been learnt changes the speed of a search, never its result.
  /** The kernel samples the text when `searched` has reached this. */
  nextSampleAt: number = 0;
  /** The indexes of the needle's bytes that the kernel tests first. A sample puts the rarest in front. */
  probes: number[] | undefined = undefined;
  /** The share of the latest samples that was the first probe's byte; 1 before there is one. */
  rarestShare: number = 1;
  /** Of `WHOLE_SHARE` blocks of text, how many have lately passed the first two probes. */
  passedShare: number = 0;
  /** Each has its own, so that a long needle goes on by groups where its fragment is too common. */
  readonly fragmentCredit: Credit = new Credit();
  readonly groupCredit: Credit = new Credit();

  // Tables are built on first use: most searches need none.
  expression: RegExp | undefined = undefined;
  private shifts: ShiftTables | undefined = undefined;
  private groups: GroupTable | undefined = undefined;
  private borders: Int32Array | undefined = undefined;

  /** `source` is the needle itself, if strings are to be searched. */
  constructor(
    private readonly needle: EncodedNeedle,
    readonly engine: EngineChoice,
    readonly source?: string,
  ) {
    super(FIRST_SHIFTS);
  }

  get isSparse(): boolean {
    return this.passedShare < MAX_SPARSE_SHARE;
  }

  shiftTables(): ShiftTables {
    return (this.shifts ??= buildShiftTables(this.bytes, this.unitSize));
  }

  groupTable(): GroupTable {
    return (this.groups ??= buildGroupTable(this.bytes, this.unitSize, this.folding?.ignoredBits));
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
