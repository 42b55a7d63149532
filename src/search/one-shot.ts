// Each `Searcher` method as a function that compiles its needle for one search. All of them throw
// a `TypeError` or `RangeError` for an argument that they cannot take.

import { readOptions } from '../input/arguments.js';
import { indexOfUncompiled } from '../needle/uncompiled.js';
import type {
  Bytes,
  BytesReplacer,
  Checked,
  CompileOptions,
  CutOptions,
  Haystack,
  Needle,
  RangeOptions,
  Replacement,
  ReplaceOptions,
  ResultBytes,
  ResultOffsets,
  Searcher,
  SearchOptions,
  StringReplacer,
  UnsharedBytes,
} from '../types.js';
import { compile } from './searcher.js';

type Finding = SearchOptions & Checked<CompileOptions>;
type Cutting = CutOptions & Checked<CompileOptions>;
type Replacing = ReplaceOptions & Checked<CompileOptions>;
type RangeOrIndex = (RangeOptions & Checked<CompileOptions>) | number;

/**
 * The offset of the first match, or -1.
 * @example indexOf(bytes, 'needle', { start: 1024, ignoreCase: true })
 */
export function indexOf(haystack: Haystack, needle: Needle, options?: RangeOrIndex): number {
  const found = options === undefined ? indexOfUncompiled(haystack, needle) : undefined;
  return found ?? compileFor(needle, options).indexOf(haystack, options);
}

/**
 * The offset of the last match, or -1.
 * @example lastIndexOf('a-go-go', 'go') // 5
 */
export function lastIndexOf(haystack: Haystack, needle: Needle, options?: RangeOrIndex): number {
  return compileFor(needle, options).lastIndexOf(haystack, options);
}

/**
 * Whether there is a match.
 * @example includes(bytes, '89504e47', { encoding: 'hex' })
 */
export function includes(haystack: Haystack, needle: Needle, options?: RangeOrIndex): boolean {
  return indexOf(haystack, needle, options) >= 0;
}

/**
 * The number of matches, without storing them.
 * @example count(bytes, 0x0a) // line feeds
 */
export function count(haystack: Haystack, needle: Needle, options?: Finding): number {
  return compile(needle, options).count(haystack, options);
}

/**
 * The offsets of the matches, ascending.
 * @example findAll('abababa', 'aba') // Float64Array [0, 2, 4]
 */
export function findAll(haystack: Haystack, needle: Needle, options?: Finding): ResultOffsets {
  return compile(needle, options).findAll(haystack, options);
}

/**
 * The same offsets as `findAll`, found as they are asked for.
 * @example for (const offset of matches(bytes, 'needle')) console.log(offset);
 */
export function matches(
  haystack: Haystack,
  needle: Needle,
  options?: Finding,
): IterableIterator<number> {
  return compile(needle, options).matches(haystack, options);
}

/**
 * The pieces between matches: strings, or views of the haystack's bytes.
 * @example split('a;b', ';') // ['a', 'b']
 */
export function split(haystack: string, needle: Needle, options?: Cutting): string[];
export function split(haystack: UnsharedBytes, needle: Needle, options?: Cutting): ResultBytes[];
export function split(haystack: Bytes, needle: Needle, options?: Cutting): Uint8Array[];
export function split(
  haystack: Haystack,
  needle: Needle,
  options?: Cutting,
): string[] | Uint8Array[];
export function split(
  haystack: Haystack,
  needle: Needle,
  options?: Cutting,
): string[] | Uint8Array[] {
  return compile(needle, options).split(haystack, options);
}

/**
 * A copy with each match replaced. The replacement is literal: `$&` stays text.
 * @example replaceAll('a-b-c', '-', '+') // 'a+b+c'
 */
export function replaceAll(
  haystack: string,
  needle: Needle,
  replacement: string | StringReplacer,
  options?: Replacing,
): string;
export function replaceAll(
  haystack: Bytes,
  needle: Needle,
  replacement: Replacement | BytesReplacer,
  options?: Replacing,
): ResultBytes;
export function replaceAll(
  haystack: Haystack,
  needle: Needle,
  replacement: Replacement,
  options?: Replacing,
): string | ResultBytes;
export function replaceAll(
  haystack: Haystack,
  needle: Needle,
  replacement: unknown,
  options?: Replacing,
): string | Uint8Array {
  return compile(needle, options).replaceAll(haystack, replacement as Replacement, options);
}

function compileFor(needle: Needle, options: RangeOrIndex | undefined): Searcher {
  if (typeof options === 'number') return compile(needle);
  return compile(needle, readOptions(options, 'an object or a number'));
}
