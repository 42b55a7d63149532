// The tables of Cormen, Leiserson and Rivest, Introduction to Algorithms, first edition, section
// 34.5. Positions are 1-based, as in the book: P[j] is `P[j - 1]` here.

import { buildPrefixFunction } from '../pattern/prefix-function.js';
import type { Bytes, Needle } from '../types.js';
import { readSymbols } from './symbols.js';

/**
 * λ: the rightmost position of each symbol in the needle. A symbol that is not in the map has 0.
 * @example lastOccurrence('abca') // Map { 'a' => 4, 'b' => 2, 'c' => 3 }
 */
export function lastOccurrence(needle: string): Map<string, number>;
export function lastOccurrence(needle: Bytes | number): Map<number, number>;
export function lastOccurrence(needle: Needle): Map<string | number, number>;
export function lastOccurrence(needle: Needle): Map<string | number, number> {
  const P = readSymbols(needle);
  const lambda = new Map<string | number, number>();
  for (let j = 1; j <= P.length; j++) lambda.set(P[j - 1], j);
  return lambda;
}

/**
 * π[0..m]: π[q] is the length of the longest proper prefix of P that is a suffix of P[1..q].
 * @example prefixFunction('abab') // [0, 0, 0, 1, 2]
 */
export function prefixFunction(needle: Needle): number[] {
  return Array.from(buildPrefixFunction(readSymbols(needle)));
}

/**
 * γ[0..m]: γ[j] is the least shift that keeps the good suffix P[j+1..m] matched.
 * @example goodSuffix('abacaba') // [4, 4, 4, 4, 4, 4, 2, 1]
 */
export function goodSuffix(needle: Needle): number[] {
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
