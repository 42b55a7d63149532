import { compileNeedle } from '../compiled-needle.js';
import type { Plan } from '../engine/engine.js';
import { createTally, type Tally } from '../engine/tally.js';
import { wrongType } from '../input/errors.js';
import { readCount } from '../input/options.js';
import type { Range } from '../input/range.js';
import type { CompileOptions, RangeOptions } from '../types.js';
import type { StreamOptions } from './types.js';

/** The checked arguments of one search of a stream or a file. */
export interface Job {
  readonly plan: Plan;
  readonly tally: Tally;
  readonly signal: AbortSignal | undefined;
  readonly onProgress: ((bytesRead: number) => void) | undefined;
}

export function readJob(needle: unknown, options: StreamOptions): Job {
  const { signal, onProgress } = options;
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw wrongType('signal', 'an AbortSignal', signal);
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw wrongType('onProgress', 'a function', onProgress);
  }
  return { plan: readPlan(needle, options), tally: createTally(options), signal, onProgress };
}

export function readPlan(needle: unknown, options: CompileOptions): Plan {
  return compileNeedle(needle, options).refuseEmpty().planForBytes();
}

export function readStreamRange({ start, end }: RangeOptions): Range {
  return { start: readCount(start, 'start', 0), end: readCount(end, 'end', Infinity) };
}
