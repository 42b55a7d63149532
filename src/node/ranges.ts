// The ranges of a file that a search, a thread or a shard takes.

import type { Finder } from '../finder/finder.js';
import type { MatchRange, Range } from '../finder/request.js';

/** The range, with the bytes beside it that its matches and their neighbours need. */
export function bytesNeeded({ margin, maxLength }: Finder, range: MatchRange): Range {
  return {
    start: Math.max(range.start - margin, 0),
    end: Math.min(range.end, range.stop - 1 + maxLength) + margin,
  };
}

/**
 * The `place`th, from 0, of `count` equal parts of a range that seems to end at `size`. Each match
 * belongs to the part in which it starts, and the last part takes all that the file proves to have.
 */
export function partOf(range: MatchRange, size: number, place: number, count: number): MatchRange {
  const length = Math.max(Math.min(range.stop, range.end, size) - range.start, 0);
  const edge = (at: number): number =>
    range.start + Number((BigInt(length) * BigInt(at)) / BigInt(count));
  return {
    start: edge(place),
    stop: place + 1 < count ? edge(place + 1) : range.stop,
    end: range.end,
  };
}
