// A search of a range of a file on this thread.

import type { Matcher } from '../engine/matcher.js';
import type { Tally } from '../engine/tally.js';
import type { Range } from '../input/range.js';
import { createChunkSearch, marginOf } from '../stream/chunk-search.js';
import type { ChunkSearch, StreamRange } from '../stream/search-types.js';
import { SlicedSource } from '../stream/sliced-source.js';
import { sliceSize } from '../stream/turns.js';
import type { OpenFile } from './open-file.js';

export function searchRangeOf(
  file: OpenFile,
  matcher: Matcher,
  tally: Tally,
  range: StreamRange,
  onProgress?: ((bytesRead: number) => void) | undefined,
): { source: SlicedSource; search: ChunkSearch } {
  const needed = bytesNeeded(matcher, range);
  return {
    source: new SlicedSource(file.read(needed), sliceSize(matcher), onProgress),
    search: createChunkSearch(matcher, tally, range, file.canSeek ? needed.start : 0),
  };
}

/** The range, with the bytes beside it that its matches and their neighbours need. */
export function bytesNeeded(matcher: Matcher, range: StreamRange): Range {
  const margin = marginOf(matcher);
  return {
    start: Math.max(range.start - margin, 0),
    end: Math.min(range.end, range.stop - 1 + matcher.maxLength) + margin,
  };
}

/**
 * The `place`th, from 0, of `count` equal parts of a range that seems to end at `size`. Each match
 * belongs to the part in which it starts, and the last part takes all that the file proves to have.
 */
export function partOf(
  range: StreamRange,
  size: number,
  place: number,
  count: number,
): StreamRange {
  const length = Math.max(Math.min(range.stop, range.end, size) - range.start, 0);
  const edge = (at: number): number =>
    range.start + Number((BigInt(length) * BigInt(at)) / BigInt(count));
  return {
    start: edge(place),
    stop: place + 1 < count ? edge(place + 1) : range.stop,
    end: range.end,
  };
}
