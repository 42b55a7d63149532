// What the layers above the engine know of it: not how a match is found, nor how many needles
// are sought.

import type { FoldMap } from '../pattern/folding.js';
import type { Tally } from './tally.js';

/** Engines read a string as its UTF-16LE bytes. */
export type Text = Uint8Array | string;

/** Serves either bytes or strings. Offsets and lengths are in those units. */
export interface Matcher {
  readonly maxLength: number;
  /** Matches start at multiples of this: 2 for bytes of UTF-16, otherwise 1. */
  readonly step: number;
  /** The most matches that can start at one offset. */
  readonly maxNesting: number;
  /** Whether a match has an index to tell which needle it is. */
  readonly isSet: boolean;
  /** The string for which the host's own methods find the same matches, in linear time. */
  readonly hostNeedle?: string | undefined;
  lengthOf(index: number): number;
  /**
   * Adds to `tally`, in its order, the matches that start from `first` to `last`, both included,
   * and end by `end`. `first` is where a match could start: a whole step from any other.
   */
  search(text: Text, first: number, last: number, end: number, tally: Tally): void;
  /** The offset of the first match from `first` that ends by `end`, or -1. */
  findFirst(text: Text, first: number, end: number): number;
}

/** A matcher that is one pass of an engine, and so can also be taken across the edges of chunks. */
export interface Pass extends Matcher {
  readonly folding: FoldMap | undefined;
}

/** Finds the same matches a byte at a time, in amortised constant time for each byte and match. */
export interface Walker {
  /** How many of the latest bytes may belong to a match that has not been reported. */
  readonly depth: number;
  /** The byte with which every match starts, or -1. */
  readonly firstByte: number;
  /** Reads the folded byte that lies before the position `end`, and reports what that decides. */
  step(byte: number, end: number, tally: Tally): void;
  /** Takes `end` for the end of the text: reports the rest, and starts afresh. */
  finish(end: number, tally: Tally): void;
  /** Drops what it has not reported, having read to `end`, and starts afresh. */
  reset(end: number): void;
}
