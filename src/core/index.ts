// The entry `/bytes`: the core on its own, for one exact needle in bytes. Each function throws a `TypeError` or
// `RangeError` for an argument that it cannot take.

import type {
  Bytes,
  BytesNeedle,
  EngineOption,
  RangeOptions,
  ResultOffsets,
  SearchOptions,
} from '../types.js';
import { findEvery, findFirst, findLast, patternOf } from './find.js';

export type {
  Bytes,
  BytesNeedle,
  BytesSearcher,
  EngineName,
  EngineOption,
  MatchOptions,
  RangeOptions,
  SearchOptions,
} from '../types.js';
export { compile } from './searcher.js';
export { useWasmModule } from './use-wasm-module.js';

type Finding = SearchOptions & EngineOption;
type RangeOrIndex = (RangeOptions & EngineOption) | number;

/**
 * The offset of the first match, or -1. A number means what it does to `Buffer#indexOf`.
 * @example indexOf(bytes, 'needle', { start: 1024 })
 */
export function indexOf(haystack: Bytes, needle: BytesNeedle, options?: RangeOrIndex): number {
  return findFirst(patternOf(needle, options), haystack, options);
}

/** The offset of the last match, or -1. A number means what it does to `Buffer#lastIndexOf`. */
export function lastIndexOf(haystack: Bytes, needle: BytesNeedle, options?: RangeOrIndex): number {
  return findLast(patternOf(needle, options), haystack, options);
}

/** Whether there is a match. */
export function includes(haystack: Bytes, needle: BytesNeedle, options?: RangeOrIndex): boolean {
  return indexOf(haystack, needle, options) >= 0;
}

/**
 * The number of matches, without storing them.
 * @example count(bytes, 0x0a) // line feeds
 */
export function count(haystack: Bytes, needle: BytesNeedle, options?: Finding): number {
  return findEvery(patternOf(needle, options), haystack, options, false).count;
}

/** The offsets of the matches, ascending. */
export function findAll(haystack: Bytes, needle: BytesNeedle, options?: Finding): ResultOffsets {
  return findEvery(patternOf(needle, options), haystack, options, true).takeOffsets();
}
