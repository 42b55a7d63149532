// The options that every entry has: the engine, and the range to search.

import type { EngineChoice, RangeOptions } from '../types.js';
import { outOfRange, readIndex, wrongType } from './arguments.js';
import { max, min } from './numbers.js';
import { resolveEngine } from './workspace.js';

/** In the haystack's own units. If `end` is below `start`, not even the empty needle matches. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export const OPTIONS_OR_INDEX = 'an object or a number';

/** `'wasm'` throws now where the kernel cannot load. */
export function readEngine(value: unknown = 'auto'): EngineChoice {
  if (value === 'wasm') resolveEngine(value);
  if (value === 'auto' || value === 'wasm' || value === 'js') return value;
  throw (typeof value === 'string' ? outOfRange : wrongType)(
    'engine',
    "'auto', 'wasm' or 'js'",
    value,
  );
}

export function readRange({ start, end }: RangeOptions, length: number): Range {
  return {
    start: readIndex(start, 'start', length, 0),
    end: readIndex(end, 'end', length, length),
  };
}

/** The last offset that `Buffer#lastIndexOf` would try from `fromIndex`, which may be negative. */
export function readLastIndex(fromIndex: number, length: number, isEmptyNeedle: boolean): number {
  const index = Math.trunc(fromIndex);
  // `NaN` fails each comparison, and so stands for the end.
  if (index < 0) return max(index + length, isEmptyNeedle ? 0 : -1);
  return min(index, length);
}

/** Ignoring such an option would quietly give other matches than were meant. */
export function onlyForCompile(option: string): TypeError {
  return new TypeError(`${option} must be given to compile, not to a searcher's method`);
}
