// Takes a matcher through a text in stretches, so that only a batch of matches is held at a time.

import { MatchList } from '../engine/match-list.js';
import type { Matcher, Text } from '../engine/matcher.js';
import type { Tally } from '../engine/tally.js';
import type { Range } from '../input/range.js';

/** Short at first, in case one match is all it takes. */
const FIRST_STRETCH = 4096;
/** Bounds a batch to a few MiB where every shift matches, and stays in the level 2 cache. */
const MAX_STRETCH = 256 * 1024;

/** How many starts the next stretch takes, after `progress` of them. It is even. */
export function stretchAfter({ maxLength, maxNesting }: Matcher, progress: number): number {
  const wanted = Math.min(FIRST_STRETCH + progress, MAX_STRETCH / maxNesting);
  // Stretches overlap by a needle's length, so they must outweigh it for linear time.
  return 2 * Math.ceil(Math.max(wanted, 2 * maxLength) / 2);
}

/** The first offset from `offset` on at which a match can start. */
export function alignUp({ step }: Matcher, offset: number): number {
  return offset + (offset & (step - 1));
}

export function searchRange(
  matcher: Matcher,
  text: Text,
  { start, end }: Range,
  tally: Tally,
): Tally {
  matcher.search(text, alignUp(matcher, start), end, end, tally);
  return tally;
}

/** Gives the matches a stretch at a time. Each batch is the same list, filled again. */
export function* findBatches(
  matcher: Matcher,
  text: Text,
  { start, end }: Range,
  tally: Tally,
): Generator<MatchList> {
  const list = (tally.list = new MatchList(matcher.isSet));
  for (let first = alignUp(matcher, start); first <= end && !tally.isFull; ) {
    const next = first + stretchAfter(matcher, first - start);
    matcher.search(text, first, next - 1, end, tally);
    if (list.length > 0) yield list;
    list.length = 0;
    first = Math.max(next, tally.resumeAt);
  }
}
