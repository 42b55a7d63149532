// A search of a stream, for a needle or a set. Its result never depends on where chunks are cut.

import type { Matcher, Pass } from '../engine/matcher.js';
import type { Tally } from '../engine/tally.js';
import type { CombinedMatcher } from '../search/combined.js';
import { NEIGHBOUR_LENGTH } from '../search/whole-words.js';
import { CombinedSearch } from './combined-search.js';
import { PassSearch } from './pass-search.js';
import type { ChunkSearch, StreamRange } from './search-types.js';

export const WHOLE_STREAM: StreamRange = { start: 0, stop: Infinity, end: Infinity };

/** `position` is the stream offset of the first chunk. */
export function createChunkSearch(
  matcher: Matcher,
  tally: Tally,
  range: StreamRange = WHOLE_STREAM,
  position: number = 0,
): ChunkSearch {
  return isCombined(matcher)
    ? new CombinedSearch(matcher, tally, range, position)
    : new PassSearch(matcher as Pass, tally, range, position);
}

/** How far outside its range a search needs to see. */
export function marginOf(matcher: Matcher): number {
  return isCombined(matcher) && matcher.wordEncoding ? NEIGHBOUR_LENGTH : 0;
}

/** By shape, since a set may come from a second copy of the package. */
function isCombined(matcher: Matcher): matcher is CombinedMatcher {
  return 'parts' in matcher;
}
