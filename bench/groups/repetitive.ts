// Inputs on which a search that is not linear takes ten times as long for a needle ten times as long.

import type { Build } from '../build.js';
import { indexOfLoop } from '../by-hand.js';
import type { Job, Peer } from '../job.js';
import type { Run } from '../race.js';

const SIZE = 16 * 1024 * 1024;
/** `Buffer#indexOf` gets only this part of the text, or it would take minutes. */
const PEER_SHARE = 1 / 128;
const LONG = 1000;

type Family = [text: () => string, needle: (length: number) => string];

const a = (length: number): string => 'a'.repeat(length);
const FAMILIES: Record<string, Family> = {
  'a^m': [() => a(SIZE), a],
  'ab·a^m': [() => a(SIZE), (length: number) => `ab${a(length)}`],
  'a^m·b·a^m': [() => a(SIZE), (length: number) => `${a(length / 2)}b${a(length / 2)}`],
  '(ab)^m': [() => 'ab'.repeat(SIZE / 2), (length: number) => 'ab'.repeat(length / 2)],
  'Fibonacci words': [() => fibonacciWord(SIZE), fibonacciWord],
};

export function* repetitive(): Iterable<Job> {
  for (const [name, [createText, createNeedle]] of Object.entries(FAMILIES)) {
    const haystack = Buffer.from(createText());
    const [short, long] = [LONG / 10, LONG].map(
      (length: number): Buffer => Buffer.from(createNeedle(length)),
    );
    const head = haystack.subarray(0, PEER_SHARE * SIZE);
    for (const [engine, otherEngine] of [
      ['wasm', 'js'],
      ['js', 'wasm'],
    ] as const)
      yield {
        series: `m = ${LONG}`,
        name,
        column: engine,
        bytes: SIZE,
        rounds: 5,
        expected: ({ count }: Build): number => count(haystack, long, { engine: otherEngine }),
        ours:
          ({ count }: Build): Run =>
          () =>
            count(haystack, long, { engine }),
        peers: ({ count }: Build): Peer[] => [
          {
            name: `our search for m = ${LONG / 10}`,
            run: () => count(haystack, short, { engine }),
            expected: count(haystack, short, { engine: otherEngine }),
          },
          {
            name: '`Buffer#indexOf`',
            run: () => indexOfLoop(head, long).length,
            expected: count(head, long, { engine }),
            share: PEER_SHARE,
          },
        ],
      };
  }
}

function fibonacciWord(length: number): string {
  let [previous, word] = ['a', 'ab'];
  while (word.length < length) [previous, word] = [word, word + previous];
  return word.slice(0, length);
}
