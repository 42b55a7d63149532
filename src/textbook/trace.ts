import { viewHaystack } from '../input/bytes.js';
import type { Haystack, Needle } from '../types.js';
import { goodSuffix, lastOccurrence, readSymbols } from './tables.js';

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
export function trace(haystack: Haystack, needle: Needle): IterableIterator<TraceStep> {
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
