// The tables and the matcher of Cormen, Leiserson and Rivest, Introduction to Algorithms, first edition, section
// 34.5. Positions are 1-based, as in the book: P[j] is `P[j - 1]` here. It compiles nothing, so that this entry
// bundles none of the engine.

import {
  checkLength,
  describedAt,
  NEEDLE_KEY,
  type RawNeedle,
  viewNeedle,
} from '../core/needle.js';
import { viewHaystack } from '../input/text.js';
import { buildPrefixFunction } from '../needle/prefix-function.js';
import { type Compiled, notTextForString } from '../query/needles.js';
import { UTF8 } from '../text/encodings.js';
import { isSignature } from '../text/hex.js';
import type { Bytes, BytesSearcher, Haystack, Needle } from '../types.js';

/**
 * λ: the rightmost position of each symbol in the needle. A symbol that is not in the map has 0.
 * @example lastOccurrence('abca') // Map { 'a' => 4, 'b' => 2, 'c' => 3 }
 */
export function lastOccurrence(needle: string): Map<string, number>;
export function lastOccurrence(needle: Bytes | number): Map<number, number>;
export function lastOccurrence(needle: Needle | BytesSearcher): Map<string | number, number>;
export function lastOccurrence(needle: Needle | BytesSearcher): Map<string | number, number> {
  const P = readSymbols(needle);
  const lambda = new Map<string | number, number>();
  for (let j = 1; j <= P.length; j++) lambda.set(P[j - 1], j);
  return lambda;
}

/**
 * π[0..m]: π[q] is the length of the longest proper prefix of P that is a suffix of P[1..q].
 * @example prefixFunction('abab') // [0, 0, 0, 1, 2]
 */
export function prefixFunction(needle: Needle | BytesSearcher): number[] {
  return Array.from(buildPrefixFunction(readSymbols(needle)));
}

/**
 * γ[0..m]: γ[j] is the least shift that keeps the good suffix P[j+1..m] matched.
 * @example goodSuffix('abacaba') // [4, 4, 4, 4, 4, 4, 2, 1]
 */
export function goodSuffix(needle: Needle | BytesSearcher): number[] {
  const P = readSymbols(needle);
  const m = P.length;
  // The definition has no k to offer for the empty needle, which matches at every shift.
  if (m === 0) return [1];
  const pi = buildPrefixFunction(P);
  const piReversed = buildPrefixFunction(Array.from<unknown>(P).reverse());
  const gamma = new Array<number>(m + 1).fill(m - pi[m]);
  for (let l = 1; l <= m; l++) {
    const j = m - piReversed[l];
    gamma[j] = Math.min(gamma[j], l - piReversed[l]);
  }
  return gamma;
}

/**
 * A needle as the book's P: a string's code units, or bytes. Beside a haystack of bytes, a string
 * is encoded. The book compares symbols exactly, so it cannot stand in for `ignoreCase`.
 */
function readSymbols(needle: unknown, haystack?: string | Uint8Array): string | Uint8Array {
  const compiled = describedAt<Compiled>(needle, NEEDLE_KEY);
  for (const option of ['ignoreCase', 'ignoreAccents', 'wholeWord'] as const)
    if (compiled?.[option]) throw new RangeError(`needle must be exact here, but has ${option}`);
  const source = (compiled?.source as RawNeedle | undefined) ?? viewNeedle(needle);
  const encoding = compiled?.encoding ?? UTF8;
  const isHex = encoding.name === 'hex';
  if (typeof haystack === 'string' && (isHex || typeof source !== 'string'))
    throw notTextForString('needle');
  if (!compiled) checkLength(source.length, 'needle');
  // A trace is lazy, and must not see later changes to the needle.
  if (typeof source !== 'string') return new Uint8Array(source);
  if (isHex && isSignature(source))
    throw new RangeError('needle must be exact here, but has wildcards');
  return isHex || typeof haystack === 'object' ? encoding.encode(source, 'needle') : source;
}

/** What happens at one shift. */
export interface TraceStep {
  /** s: how many symbols of the haystack lie before the needle. */
  shift: number;
  /** Symbols compared at this shift, from the right, the mismatch included. */
  comparisons: number;
  /** Whether the whole needle matched. */
  matched: boolean;
  /** j − λ[T[s+j]] for a mismatch at j, which can be negative; `null` on a match. */
  badCharacterShift: number | null;
  /** γ[j], or γ[0] on a match. */
  goodSuffixShift: number;
  /** The larger proposal, by which s grows. */
  advance: number;
}

/**
 * The book's Boyer–Moore matcher, with a step for each shift that it tries.
 * @example for (const { shift, matched } of trace('abababa', 'aba')) console.log(shift, matched);
 * @throws {TypeError} for a string haystack with a needle of bytes.
 */
export function trace(
  haystack: Haystack,
  needle: Needle | BytesSearcher,
): IterableIterator<TraceStep> {
  const T = viewHaystack(haystack);
  return boyerMooreMatcher(T, readSymbols(needle, T));
}

function* boyerMooreMatcher(
  T: string | Uint8Array,
  P: string | Uint8Array,
): IterableIterator<TraceStep> {
  const n = T.length;
  const m = P.length;
  const lambda = lastOccurrence(P);
  const gamma = goodSuffix(P);
  let s = 0;
  while (s <= n - m) {
    let j = m;
    while (j > 0 && P[j - 1] === T[s + j - 1]) j--;
    const matched = j === 0;
    const badCharacterShift = matched ? null : j - (lambda.get(T[s + j - 1]) ?? 0);
    const advance = Math.max(gamma[j], badCharacterShift ?? 0);
    const comparisons = matched ? m : m - j + 1;
    yield { shift: s, comparisons, matched, badCharacterShift, goodSuffixShift: gamma[j], advance };
    s += advance;
  }
}
