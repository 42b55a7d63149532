// A search of a whole haystack. Where one pass finds the matches, it is called directly.

import { alignUp, type Matcher } from '../finder/cursor.js';
import { type MatchList, Tally, tallyOfLongest } from '../finder/matches.js';
import { openCursor } from '../finder/merger.js';
import type { Text } from '../input/bytes.js';
import { MatchRange } from '../input/range.js';
import type { Search } from '../results/block-search.js';
import { MatchFinder } from '../results/match-finder.js';
import { WholeBlock } from '../stream/buffer.js';

/** So short a text is one slice, and needs nothing to take it through. */
const MAX_SHORT_TEXT = 4096;
/** A backward search looks this far at first, and then twice as far each time. */
const FIRST_LOOK_BACK = 1024;

/** Adds all the matches to the tally, and gives it. */
export function searchAll(matcher: Matcher, text: Text, range: MatchRange, tally: Tally): Tally {
  const { pass } = matcher;
  if (pass && !tally.merges) {
    const { start, stop, end } = range;
    pass.find(text, alignUp(pass, start), Math.min(stop, end + 1), end, tally);
  } else if (text.length <= MAX_SHORT_TEXT && matcher.maxListed <= MAX_SHORT_TEXT) {
    const cursor = openCursor(matcher, range, tally);
    for (const block = new WholeBlock(text); cursor.advance(block, Infinity); );
  } else {
    const finder = new MatchFinder(
      { matcher, range, tally },
      new WholeBlock(text),
      tally.list !== undefined,
    );
    while (!finder.isDone) finder.next();
  }
  return tally;
}

/** The offset of the first match from `start` that ends by `end`, or -1. */
export function findFirst(matcher: Matcher, text: Text, start: number, end: number): number {
  const { pass } = matcher;
  if (pass) return pass.findFirst(text, alignUp(pass, start), end);
  const range = new MatchRange(start, Infinity, end);
  return searchAll(matcher, text, range, new Tally(1, false, 1)).last;
}

/** The offset of the last match, or -1. */
export function findLast(matcher: Matcher, text: Text, range: MatchRange): number {
  if (matcher.pass) return searchAll(matcher, text, range, new Tally(-1, true, 1)).last;
  let stop = Math.min(range.stop, range.end + 1);
  for (let distance = FIRST_LOOK_BACK; stop > range.start; distance *= 2) {
    const start = Math.max(stop - distance, range.start);
    const part = new MatchRange(start, stop, range.end);
    const { last } = searchAll(matcher, text, part, tallyOfLongest());
    if (last >= 0) return last;
    stop = start;
  }
  return -1;
}

/** Gives the matches a batch at a time. Each batch is the same list, filled again. */
export function* findBatches(search: Search, text: Text): Generator<MatchList> {
  const finder = new MatchFinder(search, new WholeBlock(text));
  while (!finder.isDone) {
    const matches = finder.next() as MatchList;
    yield matches;
    matches.clear();
  }
}

/** The needle with which a string's own methods would find the very same matches, if there is one. */
export function hostNeedleFor({ matcher, range, tally }: Search, text: Text): string | undefined {
  const coversAll = range.start === 0 && range.end === text.length && tally.limit === Infinity;
  return coversAll && !tally.merges ? matcher.pass?.hostNeedle : undefined;
}
