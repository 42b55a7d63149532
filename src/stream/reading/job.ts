import { wrongType } from '../../input/errors.js';
import { compileQuery } from '../../search/compile-query.js';
import type { Query } from '../../search/query.js';
import type { CompileOptions } from '../../types.js';
import type { WatchOptions } from '../types.js';

/** The checked arguments that every search of a stream or a file has. */
export interface Job extends WatchOptions {
  readonly query: Query;
}

export function readJob(needle: unknown, options: CompileOptions & WatchOptions): Job {
  const { signal, onProgress } = options;
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw wrongType('signal', 'an AbortSignal', signal);
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw wrongType('onProgress', 'a function', onProgress);
  }
  return { query: compileQuery(needle, options), signal, onProgress };
}
