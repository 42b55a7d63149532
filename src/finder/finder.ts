// A finder finds a query's matches in a text that is at hand. What it learns from one search changes only the speed of the next.
//
// A text is made of bytes, or of a string's code units, and its `width` is their size: 1 or 2 bytes. An index counts
// them from the start of the text at hand, and an offset from the start of the whole haystack or stream. A position,
// or a shift, counts bytes from the start of the text at hand. A needle's `unitSize` is 2 if it is UTF-16, whatever the text.

import { SLICE } from '../core/layout.js';
import { max, min } from '../core/numbers.js';
import type { Pattern } from '../core/pattern.js';
import { searchBackward } from '../core/search.js';
import type { Text } from '../input/text.js';
import { type Matches, sharedMatches } from './matches.js';
import { FIRST_MATCH, LONGEST_AT_EACH_OFFSET, type Request, requestFirst } from './request.js';

/** A search that may end early starts with a slice of this many units. Each further one is a few times all before it. */
const FIRST_SLICE = 256;
const SLICE_GROWTH = 3;
/** A whole text up to this long is searched in the time that a few more steps would take. */
const MAX_UNSLICED = 4096;

export interface Finder {
  /** No match has more bytes. A code unit of a string is two. */
  readonly maxLength: number;
  /** Whether all matches are one needle's, and equally long. */
  readonly isUniform: boolean;
  /** How many bytes it reads on either side of a match. */
  readonly margin: number;
  /** The pattern with which the core alone finds the same matches in bytes. */
  readonly plain?: Pattern | undefined;
  /** The string for which the host's own methods find the same matches, in linear time. */
  readonly hostNeedle?: string | undefined;
  /**
   * Adds the matches that start from `from` on and before `stop`, and end by `end`. These are indexes into
   * `text`. Gives the index up to which it has done so, which is before `stop` if it has done enough for
   * one step, or needs text that has yet to come.
   */
  find(text: Text, from: number, stop: number, end: number, matches: Matches): number;
}

/** A finder that reads the text itself. Those for options are built on these. */
export interface BasicFinder extends Finder {
  /** Whether its needles have wildcards, so that one may match the same bytes as another. */
  readonly isMasked: boolean;
  /** Present if some needle is a prefix of another. It then reports only the longest at each offset. */
  readonly nesting: Nesting | undefined;
}

export interface Nesting {
  /** For each needle, the longest that is a prefix of it, or -1; and how many are. */
  readonly shorter: Int32Array;
  readonly counts: Int32Array;
  /** Where each needle starts and ends in a list of them, which tells its length in bytes. */
  readonly starts: Int32Array;
}

/**
 * Where a step from `from` should end. A slice is what one step searches: little enough to stay in the
 * cache, and to bound its list of matches.
 */
export function sliceEnd(
  { maxLength }: Finder,
  text: Text,
  from: number,
  stop: number,
  { request, origin }: Matches,
  maxSize: number = SLICE,
): number {
  if (stop - from <= (from === 0 ? MAX_UNSLICED : FIRST_SLICE)) return stop;
  let size = typeof text === 'string' ? maxSize >> 1 : maxSize;
  if (request.mayEndEarly)
    size = min(size, max(SLICE_GROWTH * (origin + from - request.start), FIRST_SLICE));
  // Each slice reads up to a needle's length of the next one, so it must be longer than that to keep the time linear.
  return min(stop, from + max(size, 2 * maxLength));
}

/** As `Finder#find`, but all the way to `stop`, in a text that is whole. */
export function findRange(
  finder: Finder,
  text: Text,
  from: number,
  stop: number,
  end: number,
  matches: Matches,
): void {
  for (let next = from; next < stop && !matches.isFull; )
    next = max(finder.find(text, next, stop, end, matches), matches.resumeAt);
}

/** The index of the first match from `from` on that ends by `end`, or -1. `origin` is the text's offset. */
export function findFirstMatch(
  finder: Finder,
  text: Text,
  from: number,
  end: number,
  origin: number = 0,
): number {
  // Slices grow with their distance from the request's start.
  const start = origin + from;
  const request = start === 0 ? FIRST_MATCH : requestFirst({ start, end: Infinity });
  const matches = sharedMatches(request, false, false);
  matches.origin = origin;
  findRange(finder, text, from, end + 1, end, matches);
  return matches.count > 0 ? matches.last - origin : -1;
}

/** The index of the last match that starts before `stop`, or -1. */
export function findLastMatch(
  finder: Finder,
  text: Text,
  start: number,
  stop: number,
  end: number,
): number {
  const matches = sharedMatches(LONGEST_AT_EACH_OFFSET, false, false);
  return searchBackward(start, stop, (from: number, to: number): number => {
    findRange(finder, text, from, to, end, matches);
    return matches.last;
  });
}

/** The needle with which a string's own methods would find the very same matches, if there is one. */
export function hostNeedleFor(
  finder: Finder,
  text: Text,
  { start, end, limit, merges }: Request,
): string | undefined {
  const coversAll = start === 0 && end >= text.length && limit === Infinity;
  return coversAll && !merges && typeof text === 'string' ? finder.hostNeedle : undefined;
}
