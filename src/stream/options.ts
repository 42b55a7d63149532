import { createTally, type Tally } from '../engine/tally.js';
import { wrongType } from '../input/errors.js';
import { readCount } from '../input/options.js';
import { compileQuery } from '../search/compiled-needle.js';
import type { Query } from '../search/query.js';
import type { RangeOptions } from '../types.js';
import type { StreamRange } from './search-types.js';
import type { StreamOptions, WatchOptions } from './types.js';

/** The checked arguments of one search of a stream or a file. */
export interface Job extends WatchOptions {
  readonly query: Query;
  readonly tally: Tally;
}

export function readJob(needle: unknown, options: StreamOptions): Job {
  const { signal, onProgress } = options;
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw wrongType('signal', 'an AbortSignal', signal);
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw wrongType('onProgress', 'a function', onProgress);
  }
  const query = compileQuery(needle, options);
  // A needle that cannot be encoded is refused now, and not at the first chunk.
  query.matcherForBytes();
  return { query, tally: createTally(options), signal, onProgress };
}

export function readStreamRange({ start, end }: RangeOptions): StreamRange {
  return {
    start: readCount(start, 'start', 0),
    stop: Infinity,
    end: readCount(end, 'end', Infinity),
  };
}
