// Inputs on which a search that is not linear takes ten times as long for a needle ten times as long.

import { count } from 'boyer-moore-wasm';
import { race } from '../race.js';
import { gigabytesPerSecond, printHeader, printRow, times } from '../report.js';
import { indexOfLoop } from '../workload.js';

const SIZE = 16 * 1024 * 1024;
/** `Buffer#indexOf` gets only this much, or it would take minutes. */
const PEER_SIZE = 128 * 1024;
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

export async function repetitive(): Promise<void> {
  printHeader(
    'GB/s',
    'engine',
    `m = ${LONG / 10}`,
    `m = ${LONG}`,
    'time ratio',
    `Buffer#indexOf, m = ${LONG}`,
  );
  for (const [name, [createText, createNeedle]] of Object.entries(FAMILIES)) {
    const haystack = Buffer.from(createText());
    const [short, long] = [LONG / 10, LONG].map((length: number) =>
      Buffer.from(createNeedle(length)),
    );
    const head = haystack.subarray(0, PEER_SIZE);
    for (const engine of ['wasm', 'js'] as const) {
      const otherEngine = engine === 'js' ? 'wasm' : 'js';
      const ours = (needle: Buffer) => ({
        run: (): number => count(haystack, needle, { engine }),
        expected: count(haystack, needle, { engine: otherEngine }),
      });
      const peer = {
        run: () => indexOfLoop(head, long).length,
        expected: count(head, long, { engine }),
      };
      const seconds = await race({ short: ours(short), long: ours(long), peer }, 3);
      const speeds = [seconds.short, seconds.long].map((time: number) =>
        gigabytesPerSecond(SIZE, time),
      );
      printRow(
        name,
        engine,
        ...speeds,
        times(seconds.long / seconds.short),
        gigabytesPerSecond(PEER_SIZE, seconds.peer),
      );
    }
  }
}

function fibonacciWord(length: number): string {
  let [previous, word] = ['a', 'ab'];
  while (word.length < length) [previous, word] = [word, word + previous];
  return word.slice(0, length);
}
