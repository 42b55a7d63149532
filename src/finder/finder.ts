// What the layers above the engine know of it: one pass over a text, for a needle or a set.

import type { Text } from '../input/bytes.js';
import { type ByteReader, cutUtf8Length, type FoldMap } from '../text/folding.js';
import { FOLD_UTF8 } from '../text/format.js';
import { Tally } from './matches.js';
import type { Openings } from './openings.js';

/** Serves either bytes or strings. Offsets and lengths are in those units. */
export interface Finder {
  readonly maxLength: number;
  /** Matches start at multiples of this: 2 for bytes of UTF-16, otherwise 1. */
  readonly step: number;
  /** Whether a match has an index to tell which needle it is. */
  readonly isSet: boolean;
  readonly folding: FoldMap | undefined;
  /** Whether its needles have wildcards, so that one may match the same bytes as another. */
  readonly isMasked: boolean;
  /** If some needle is a prefix of another: for each, the longest such needle, or -1. */
  readonly shorter: Int32Array | undefined;
  /** How many matches at one offset it may add to a tally that is not nested. */
  readonly maxListed: number;
  /** The string for which the host's own methods find the same matches, in linear time. */
  readonly hostNeedle?: string | undefined;
  lengthOf(index: number): number;
  /** Adds the matches that start from `from` on and before `stop`, and end by `end`. */
  find(text: Text, from: number, stop: number, end: number, tally: Tally): void;
  /** The offset of the first match from `first` that ends by `end`, or -1. */
  findFirst(text: Text, first: number, end: number): number;
  /** Built on first use, since only a stream needs them. */
  prefixes(): Prefixes;
}

/** A pass for some of a set's needles. */
export interface Part {
  readonly pass: Finder;
  /** For each of the pass's needles, its index in the set; absent if those are the same. */
  readonly indexes: readonly number[] | undefined;
}

/** What `Prefixes#compare` gives where a needle goes on past the text's end. */
export const OPEN = -1;
/** `Prefixes#heads` has about this many bytes of each longer needle. */
export const HEAD_LENGTH = 32;

/** A head ends on a whole character, since only that can be folded. */
export function headLength(needle: Uint8Array, folding: FoldMap | undefined): number {
  return HEAD_LENGTH - (folding?.kind === FOLD_UTF8 ? cutUtf8Length(needle, HEAD_LENGTH) : 0);
}

/** Tells whether the end of a text may be the start of a match. Positions are in bytes. */
export interface Prefixes {
  readonly openings: Openings;
  /** `OPEN` if the folded text from `start` to `end` is a proper prefix of a needle, else the work done. */
  compare(read: ByteReader, start: number, end: number): number;
  /** An open prefix within `MAX_TAIL` of `end` has no more bytes than this. It reads the four before `end`. */
  boundOpen?: ((read: ByteReader, end: number) => number) | undefined;
  /** These two keep long needles fast and linear. Wildcards have neither, and a bounded length. */
  heads?(): Finder;
  createWalker?(): Walker;
}

/** Finds the same matches a byte at a time, in amortised constant time for each byte and match. */
export interface Walker {
  /** How many of the latest bytes may belong to a match that has not been reported. */
  readonly depth: number;
  /** It reports no match that starts here or later. */
  stop: number;
  /** Drops what it has not reported, and starts afresh at `start`, where a match can start. */
  begin(start: number): void;
  /** Reads the folded byte that lies before the position `end`, and reports what that decides. */
  step(byte: number, end: number, tally: Tally): void;
}

/** Further than this from a block's end, open starts are found by a search for the needles' heads. */
export const MAX_TAIL = 1024;

/** No code of the user's runs during a search, so all searches for a first match can share this. */
const firstMatch = new Tally(1, false, 1);

export function findFirstOf(finder: Finder, text: Text, from: number, end: number): number {
  firstMatch.count = firstMatch.lastEnd = 0;
  firstMatch.last = -1;
  finder.find(text, from, end + 1, end, firstMatch);
  return firstMatch.last;
}
