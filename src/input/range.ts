import type { RangeOptions } from '../types.js';
import { readIndex } from './options.js';

/** In the haystack's own units. It is empty of even the empty needle if `end` is below `start`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export function readRange({ length }: { length: number }, options: RangeOptions): Range {
  return {
    start: readIndex(options.start, 'start', length, 0),
    end: readIndex(options.end, 'end', length, length),
  };
}

/** The range that `Buffer#indexOf` or `String#indexOf` searches. */
export function rangeFrom(haystack: Uint8Array | string, fromIndex: number): Range {
  const index = typeof haystack === 'string' ? Math.max(fromIndex, 0) : fromIndex;
  return { start: readIndex(index, 'fromIndex', haystack.length, 0), end: haystack.length };
}

/** The range that `Buffer#lastIndexOf` or `String#lastIndexOf` searches. */
export function rangeUpTo(
  haystack: Uint8Array | string,
  fromIndex: number,
  needleLength: number,
): Range {
  let lastOffset = Number.isNaN(fromIndex) ? haystack.length : Math.trunc(fromIndex);
  if (lastOffset < 0) lastOffset = typeof haystack === 'string' ? 0 : lastOffset + haystack.length;
  return { start: 0, end: Math.max(Math.min(lastOffset + needleLength, haystack.length), 0) };
}
