import type { Pattern } from '../pattern/pattern.js';
import type { EngineChoice } from '../types.js';
import { Credit } from './skip/credit.js';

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
