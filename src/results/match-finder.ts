// The matches themselves: counted, as columns, or one by one.

import type { Matcher } from '../finder/cursor.js';
import { copyColumn, type MatchList } from '../finder/matches.js';
import type { Text } from '../input/bytes.js';
import { inPortions, MAX_PORTION, type Sink } from '../stream/sink.js';
import type { Match, MatchColumns } from '../types.js';
import { BlockSearch } from './block-search.js';

/** Each result is the same list, which grows until its user clears it. */
export class MatchFinder<Piece extends Text> extends BlockSearch<Piece, MatchList> {
  get isDone(): boolean {
    return this.hasAllMatches;
  }

  /** Searches all the text that has come. */
  drain(): MatchList {
    while (this.next() !== undefined);
    return this.matches;
  }

  protected take(): MatchList {
    return this.matches;
  }
}

/** For a search of chunks of any kind: text, or what threads have found in it. */
export function eachMatch<Chunk>(
  finder: Sink<Chunk, MatchList>,
  { isSet }: Matcher,
): Sink<Chunk, (number | Match)[]> {
  return inPortions(finder, (matches: MatchList, from: number) => takeEach(matches, isSet, from));
}

/**
 * A portion of the list as users get it one at a time: offsets for one needle, `Match`es for a set.
 * The last portion empties the list.
 */
export function takeEach(matches: MatchList, isSet: boolean, from: number): (number | Match)[] {
  const items: (number | Match)[] = [];
  const stop = Math.min(from + MAX_PORTION, matches.length);
  for (let place = from; place < stop; place++) {
    const offset = matches.offsets[place];
    items.push(
      isSet ? { offset, length: matches.lengths[place], index: matches.indexes[place] } : offset,
    );
  }
  if (stop === matches.length) matches.clear();
  return items;
}

const MAX_COLUMN_LENGTH = 0xffffffff;

/** Empties the list into a set's columns. */
export function takeColumns(matches: MatchList): MatchColumns {
  const { offsets, lengths, indexes, length } = matches;
  if (length > 0 && matches.endAt(length - 1) - offsets[0] > MAX_COLUMN_LENGTH) {
    if (lengths.subarray(0, length).some((own: number): boolean => own > MAX_COLUMN_LENGTH))
      throw new RangeError(
        'a merged match is 4 GiB or longer, which lengths cannot hold. Take matches one by one',
      );
  }
  const columns = {
    offsets: copyColumn(Float64Array, offsets, length),
    lengths: copyColumn(Uint32Array, lengths, length),
    indexes: copyColumn(Uint32Array, indexes, length),
  };
  matches.clear();
  return columns;
}
