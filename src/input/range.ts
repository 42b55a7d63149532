import { UNSET } from '../finder/matches.js';
import type { RangeOptions } from '../types.js';
import { readCount, readIndex } from './options.js';

/** In the haystack's own units. It is empty of even the empty needle if `end` is below `start`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A match counts if it starts from `start` on and before `stop`, and ends by `end`. */
export class MatchRange {
  start: number = UNSET;
  stop: number = UNSET;
  end: number = UNSET;

  constructor(start: number, stop: number, end: number) {
    this.start = start;
    this.stop = stop;
    this.end = end;
  }
}

export function wholeRange(): MatchRange {
  return new MatchRange(0, Infinity, Infinity);
}

export function readRange({ length }: { length: number }, options: RangeOptions): MatchRange {
  return new MatchRange(
    readIndex(options.start, 'start', length, 0),
    Infinity,
    readIndex(options.end, 'end', length, length),
  );
}

/** A stream's length is not known, so neither edge can be negative. */
export function readStreamRange({ start, end }: RangeOptions): MatchRange {
  return new MatchRange(readCount(start, 'start', 0), Infinity, readCount(end, 'end', Infinity));
}

/** The range that `Buffer#indexOf` or `String#indexOf` searches. */
export function rangeFrom(haystack: Uint8Array | string, fromIndex: number): MatchRange {
  const { length } = haystack;
  const index = typeof haystack === 'string' ? Math.max(fromIndex, 0) : fromIndex;
  return new MatchRange(readIndex(index, 'fromIndex', length, 0), Infinity, length);
}

/** The range that `Buffer#lastIndexOf` or `String#lastIndexOf` searches. */
export function rangeUpTo(
  haystack: Uint8Array | string,
  fromIndex: number,
  isNeedleEmpty: boolean,
): MatchRange {
  let lastOffset = Number.isNaN(fromIndex) ? haystack.length : Math.trunc(fromIndex);
  if (lastOffset < 0) lastOffset = typeof haystack === 'string' ? 0 : lastOffset + haystack.length;
  return new MatchRange(0, Math.max(lastOffset + 1, isNeedleEmpty ? 1 : 0), haystack.length);
}

/** The same index. V8 reads arrays sooner by an int32, so it is made one where it fits. */
export function fastIndex(index: number): number {
  return index <= 0x7fffffff ? index | 0 : index;
}
