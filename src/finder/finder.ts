// A finder finds a query's matches in a text that is at hand. It keeps nothing of one search for the next.

import type { Text } from '../input/bytes.js';
import { max, min } from '../input/numbers.js';
import { STRETCH } from '../kernel/layout.js';
import type { Units } from '../text/encodings.js';
import type { FoldMap } from '../text/folding.js';
import { Matches } from './matches.js';
import { FIRST_MATCH, type MatchRange, Request } from './request.js';

/** A search that may end early starts with a slice of this many units. */
const FIRST_SLICE = 4096;
/** A backward search looks this far at first, and then twice as far each time. */
const FIRST_LOOK_BACK = 1024;

export interface Finder {
  /** No match has more bytes. A code unit of a string is two. */
  readonly maxLength: number;
  /** Whether a match has an index to tell which needle it is. */
  readonly isSet: boolean;
  /** Whether all matches are one needle's, and equally long. */
  readonly isUniform: boolean;
  /** How far beside a match it looks, in bytes. */
  readonly margin: number;
  /** The string for which the host's own methods find the same matches, in linear time. */
  readonly hostNeedle?: string | undefined;
  /**
   * Adds the matches that start from `from` on and before `stop`, and end by `end`. These are indexes into
   * `text`. Gives the index up to which it has done so, which is before `stop` if it has listed a full batch,
   * or needs text that has yet to come.
   */
  find(text: Text, from: number, stop: number, end: number, matches: Matches): number;
  /** Only the finder for one plain needle has this short way, and only it can search backward. */
  findFirst?(text: Text, from: number, end: number): number;
}

/** A finder that reads the text itself. Those for options are built on these. */
export interface BasicFinder extends Finder, Units {
  readonly folding: FoldMap | undefined;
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
 * cache, and to bound its batch of matches.
 */
export function sliceEnd(
  { maxLength }: Finder,
  text: Text,
  from: number,
  stop: number,
  { request, origin }: Matches,
): number {
  if (stop - from <= FIRST_SLICE) return stop;
  let size = typeof text === 'string' ? STRETCH >> 1 : STRETCH;
  if (request.mayEndEarly) size = min(size, max(origin + from - request.start, FIRST_SLICE));
  // Slices overlap by a needle's length, so they must outweigh it for linear time.
  return min(stop, from + max(size, 2 * maxLength));
}

/** Adds all the matches from `from` on in a whole text, and gives them back. It does not merge. */
export function findAllFrom(
  finder: Finder,
  text: Text,
  from: number,
  end: number,
  matches: Matches,
): Matches {
  const stop = min(matches.request.stop, end + 1);
  for (let next = from; next < stop && !matches.isFull; )
    next = max(finder.find(text, next, stop, end, matches), matches.resumeAt);
  return matches;
}

/** No code of the user's runs during a search, so all searches for a first match can share this. */
const firstMatch = new Matches(FIRST_MATCH, false, false);

/** The index of the first match from `from` on that ends by `end`, or -1. `origin` is the text's offset. */
export function findFirstMatch(
  finder: Finder,
  text: Text,
  from: number,
  end: number,
  origin: number = 0,
): number {
  firstMatch.restart(FIRST_MATCH, false, false).origin = origin;
  return findAllFrom(finder, text, from, end, firstMatch).count > 0 ? firstMatch.last - origin : -1;
}

/** The offset of the last match, or -1. */
export function findLastMatch(
  finder: Finder,
  text: Text,
  { start, stop, end }: MatchRange,
): number {
  const lastIn = (from: number, wanted: Partial<Request>): number =>
    findAllFrom(finder, text, from, end, firstMatch.restart(new Request(wanted), false, false))
      .last;
  if (finder.findFirst) return lastIn(start, { stop, direction: -1, limit: 1 });
  for (let to = min(stop, end + 1), distance = FIRST_LOOK_BACK; to > start; distance *= 2) {
    const from = max(to - distance, start);
    const last = lastIn(from, { stop: to, nested: false });
    if (last >= 0) return last;
    to = from;
  }
  return -1;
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
