// Each `Searcher` method as a function that compiles its needle for one search. All of them throw
// a `TypeError` or `RangeError` for an argument that they cannot take.

import { readOptions } from '../core/arguments.js';
import { findIn, readPattern } from '../core/find.js';
import { OPTIONS_OR_INDEX } from '../core/options.js';
import type { Text } from '../input/text.js';
import { compileNeedle, type Query } from '../query/query.js';
import type {
  Bytes,
  BytesReplacer,
  BytesSearcher,
  CompileOptions,
  CutOptions,
  Haystack,
  Needle,
  RangeOptions,
  Replacement,
  ReplaceOptions,
  ResultBytes,
  ResultOffsets,
  SearchOptions,
  StringReplacer,
  UnsharedBytes,
} from '../types.js';
import {
  allMatches,
  firstOffset,
  lastOffset,
  lazyMatches,
  replaceMatches,
  splitAtMatches,
  suitsCore,
} from './searches.js';

type Finding = SearchOptions & CompileOptions;
type Cutting = CutOptions & CompileOptions;
type Replacing = ReplaceOptions & CompileOptions;
type RangeOrIndex = (RangeOptions & CompileOptions) | number;

/**
 * The offset of the first match, or -1.
 * @example indexOf(bytes, 'needle', { start: 1024, ignoreCase: true })
 */
export function indexOf(
  haystack: Haystack,
  needle: Needle | BytesSearcher,
  options?: RangeOrIndex,
): number {
  // On a short haystack, making a query would take longer than the search. The core needs none.
  const isPlain = typeof needle === 'string' || needle instanceof Uint8Array;
  if (isPlain && options === undefined && suitsCore(haystack))
    return findIn(readPattern(needle, 'auto'), haystack, 0, haystack.length, 1, true, false).last;
  return firstOffset(queryForIndex(needle, options), haystack, options);
}

/**
 * The offset of the last match, or -1.
 * @example lastIndexOf('a-go-go', 'go') // 5
 */
export function lastIndexOf(
  haystack: Haystack,
  needle: Needle | BytesSearcher,
  options?: RangeOrIndex,
): number {
  return lastOffset(queryForIndex(needle, options), haystack, options);
}

/**
 * Whether there is a match.
 * @example includes(bytes, '89504e47', { encoding: 'hex' })
 */
export function includes(
  haystack: Haystack,
  needle: Needle | BytesSearcher,
  options?: RangeOrIndex,
): boolean {
  return indexOf(haystack, needle, options) >= 0;
}

/**
 * The number of matches, without storing them.
 * @example count(bytes, 0x0a) // line feeds
 */
export function count(
  haystack: Haystack,
  needle: Needle | BytesSearcher,
  options?: Finding,
): number {
  return allMatches(queryOf(needle, options), haystack, options, false).count;
}

/**
 * The offsets of the matches, ascending.
 * @example findAll('abababa', 'aba') // Float64Array [0, 2, 4]
 */
export function findAll(
  haystack: Haystack,
  needle: Needle | BytesSearcher,
  options?: Finding,
): ResultOffsets {
  return allMatches(queryOf(needle, options), haystack, options, true).takeOffsets();
}

/**
 * The same offsets as `findAll`, found as they are asked for.
 * @example for (const offset of matches(bytes, 'needle')) console.log(offset);
 */
export function matches(
  haystack: Haystack,
  needle: Needle | BytesSearcher,
  options?: Finding,
): IterableIterator<number> {
  return lazyMatches(queryOf(needle, options), haystack, options);
}

/**
 * The pieces between matches: strings, or views of the haystack's bytes.
 * @example split('a;b', ';') // ['a', 'b']
 */
export function split(
  haystack: string,
  needle: Needle | BytesSearcher,
  options?: Cutting,
): string[];
export function split(
  haystack: UnsharedBytes,
  needle: Needle | BytesSearcher,
  options?: Cutting,
): ResultBytes[];
export function split(
  haystack: Bytes,
  needle: Needle | BytesSearcher,
  options?: Cutting,
): Uint8Array[];
export function split(
  haystack: Haystack,
  needle: Needle | BytesSearcher,
  options?: Cutting,
): string[] | Uint8Array[];
export function split(
  haystack: Haystack,
  needle: Needle | BytesSearcher,
  options?: Cutting,
): Text[] {
  return splitAtMatches(queryOf(needle, options), haystack, options);
}

/**
 * A copy with each match replaced. The replacement is literal: `$&` stays text.
 * @example replaceAll('a-b-c', '-', '+') // 'a+b+c'
 */
export function replaceAll(
  haystack: string,
  needle: Needle | BytesSearcher,
  replacement: string | StringReplacer,
  options?: Replacing,
): string;
export function replaceAll(
  haystack: Bytes,
  needle: Needle | BytesSearcher,
  replacement: Replacement | BytesReplacer,
  options?: Replacing,
): ResultBytes;
export function replaceAll(
  haystack: Haystack,
  needle: Needle | BytesSearcher,
  replacement: Replacement,
  options?: Replacing,
): string | ResultBytes;
export function replaceAll(
  haystack: Haystack,
  needle: Needle | BytesSearcher,
  replacement: unknown,
  options?: Replacing,
): string | Uint8Array {
  return replaceMatches(queryOf(needle, options), haystack, replacement, options, needle);
}

function queryOf(
  needle: Needle | BytesSearcher,
  options: CompileOptions | undefined,
  accepted?: string,
): Query {
  return compileNeedle(needle, readOptions(options, accepted));
}

function queryForIndex(needle: Needle | BytesSearcher, options: RangeOrIndex | undefined): Query {
  return queryOf(needle, typeof options === 'number' ? undefined : options, OPTIONS_OR_INDEX);
}
