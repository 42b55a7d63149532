import { borrowList, type MatchList, returnList } from '../engine/match-list.js';
import type { Text } from '../engine/pass.js';
import type { Search } from '../results/block-search.js';
import { WholeBlock } from '../results/blocks.js';
import { MatchFinder, takeEach } from '../results/match-finder.js';
import type { Match } from '../types.js';

/** The matches of a haystack, found a batch at a time as they are asked for. */
export function* iterateMatches(search: Search, text: Text): Generator<number | Match, undefined> {
  const { matcher, tally } = search;
  const list = (tally.list = borrowList(matcher.isUniform && !tally.merges));
  const finder = new MatchFinder(search, new WholeBlock(text));
  while (!finder.isDone) {
    const items = takeEach(finder.next() as MatchList, matcher.isSet);
    for (let place = 0; place < items.length; place++) yield items[place];
  }
  returnList(list);
  return undefined;
}
