// The textbook trace of one text and needle, beside the work of a naive search.

import { goodSuffix, lastOccurrence, type TraceStep, trace } from 'boyer-moore-wasm/textbook';

export interface Step extends TraceStep {
  /** Comparisons to rule on every shift before the next one tried. */
  readonly total: number;
  readonly naiveTotal: number;
}

export interface Exercise {
  readonly text: readonly string[];
  readonly needle: readonly string[];
  readonly lambda: ReadonlyMap<string, number>;
  readonly gamma: readonly number[];
  readonly steps: readonly Step[];
}

export function solve(text: readonly string[], needle: readonly string[]): Exercise {
  // The library reads code units, so each character, an emoji too, is given one of its own.
  const alphabet = [...new Set([...needle, ...text])];
  const [T, P] = [text, needle].map((characters: readonly string[]): string =>
    String.fromCharCode(...characters.map((character: string) => alphabet.indexOf(character))),
  );
  const lambda = new Map<string, number>();
  for (const [unit, position] of lastOccurrence(P))
    lambda.set(alphabet[unit.charCodeAt(0)], position);
  let total = 0;
  const steps = Array.from(trace(T, P), (step: TraceStep): Step => {
    total += step.comparisons;
    return { ...step, total, naiveTotal: naiveComparisons(T, P, step.shift + step.advance) };
  });
  return { text, needle, lambda, gamma: goodSuffix(P), steps };
}

function naiveComparisons(text: string, needle: string, shifts: number): number {
  let comparisons = 0;
  for (let shift = 0; shift < shifts && shift + needle.length <= text.length; shift++) {
    let matched = 0;
    while (matched < needle.length && text[shift + matched] === needle[matched]) matched++;
    comparisons += Math.min(matched + 1, needle.length);
  }
  return comparisons;
}
