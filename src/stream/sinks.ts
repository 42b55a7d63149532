// What is handed out for a search's matches, from a stream or a file.

import { MatchList } from '../engine/match-list.js';
import type { Matcher } from '../engine/matcher.js';
import type { Match } from '../types.js';
import type { Sink } from './reading.js';
import type { ChunkSearch } from './search-types.js';

/** A search of chunks of any kind: bytes, or what threads have found in them. */
export interface Feed<Chunk>
  extends Pick<ChunkSearch, 'matcher' | 'tally' | 'position' | 'isDone' | 'end'> {
  push(chunk: Chunk): void;
}

/** Gives what `describe` makes of the matches that each chunk decides. */
export function batchSink<Chunk, Item>(
  search: Feed<Chunk>,
  describe: (matches: MatchList, matcher: Matcher) => Iterable<Item>,
): Sink<Chunk, Item> {
  const list = new MatchList(search.matcher.isSet);
  search.tally.list = list;
  return {
    get isDone(): boolean {
      return search.isDone;
    },
    push(chunk: Chunk): Iterable<Item> {
      list.length = 0;
      search.push(chunk);
      return describe(list, search.matcher);
    },
    end(): Iterable<Item> {
      list.length = 0;
      search.end();
      return describe(list, search.matcher);
    },
  };
}

/** Gives nothing: the count is left in the tally. */
export function countSink<Chunk>(search: Feed<Chunk>): Sink<Chunk, never> {
  return {
    get isDone(): boolean {
      return search.isDone;
    },
    push(chunk: Chunk): never[] {
      search.push(chunk);
      return [];
    },
    end(): never[] {
      search.end();
      return [];
    },
  };
}

/** Offsets for one needle, and `Match`es for a set. */
export function* eachMatch(matches: MatchList, matcher: Matcher): Generator<number | Match> {
  for (let place = 0; place < matches.length; place++) {
    const offset = matches.offsets[place];
    const index = matches.indexAt(place);
    yield matcher.isSet ? { offset, length: matcher.lengthOf(index), index } : offset;
  }
}
