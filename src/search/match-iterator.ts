import { borrowList, returnList } from '../finder/matches.js';
import type { Text } from '../input/bytes.js';
import type { Search } from '../results/block-search.js';
import { MatchFinder, takeEach } from '../results/match-finder.js';
import { WholeBlock } from '../stream/buffer.js';
import { MAX_PORTION } from '../stream/sink.js';
import type { Match } from '../types.js';

/** The matches of a haystack, found a batch at a time as they are asked for. */
export function* iterateMatches(search: Search, text: Text): Generator<number | Match, undefined> {
  const { matcher, tally } = search;
  const list = (tally.list = borrowList(matcher.isUniform && !tally.merges));
  const finder = new MatchFinder(search, new WholeBlock(text));
  while (!finder.isDone) {
    finder.next();
    for (let from = 0; list.length > 0; from += MAX_PORTION) {
      const items = takeEach(list, matcher.isSet, from);
      for (let place = 0; place < items.length; place++) yield items[place];
    }
  }
  returnList(list);
  return undefined;
}
