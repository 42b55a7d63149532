// The jobs on which a search tuned for large buffers could fall behind.

import { compile, findAll, indexOf, lastIndexOf } from 'boyer-moore-wasm';
import { checksum, raceAlike } from '../race.js';
import { compared, printHeader, printRow, times } from '../report.js';
import {
  cutNeedle,
  fillWith,
  HAYSTACK_SIZE,
  indexOfLoop,
  type Source,
  type Workload,
} from '../workload.js';

/** No UTF-8 text holds these bytes. */
const ABSENT = [0xff, 0xfe];
const CALLS = 200_000;
/** Calls cycle through this many haystacks and needles, so that no cache of the last one helps. */
const VARIETY = 16;

export async function cliffs({ sources, seed }: Workload): Promise<void> {
  const source = sources.find(({ isText }: Source): boolean => isText);
  if (source === undefined) return console.log('This group needs a source of UTF-8 text.');
  const haystack = fillWith(Buffer.alloc(HAYSTACK_SIZE), source);
  printHeader(`${source.name}, GB/s`, 'ours', 'Buffer#indexOf', 'ratio');
  await tinyNeedles(haystack);
  printHeader('no match, GB/s', 'lastIndexOf', 'indexOf', 'ratio');
  await backward(haystack, source, seed);
  printHeader(
    'one call, ns',
    'compiled',
    'one-shot',
    'Buffer#indexOf',
    'compiled ratio',
    'one-shot ratio',
  );
  for (const size of [64, 256, 1024]) await shortHaystacks(source, size, seed);
}

function printPair(label: string, { ours, theirs }: Record<'ours' | 'theirs', number>): void {
  printRow(label, ...compared(HAYSTACK_SIZE, ours, theirs));
}

async function tinyNeedles(haystack: Buffer): Promise<void> {
  const needles: Record<string, number[]> = {
    '1 byte, absent': ABSENT.slice(0, 1),
    '2 bytes, absent': ABSENT,
    '2 bytes, absent though each occurs': [...Buffer.from('\n.')],
    '1 byte, dense (line feed)': [10],
    '2 bytes, dense (full stop, line feed)': [...Buffer.from('.\n')],
  };
  for (const [label, bytes] of Object.entries(needles)) {
    const needle = Buffer.from(bytes);
    const theirNeedle = bytes.length === 1 ? bytes[0] : needle;
    const theirs = (): number => checksum(indexOfLoop(haystack, theirNeedle));
    printPair(label, await raceAlike({ theirs, ours: () => checksum(findAll(haystack, needle)) }));
  }
}

async function backward(haystack: Buffer, source: Source, seed: number): Promise<void> {
  for (const length of [4, 16, 256]) {
    // Common bytes in an order that the text does not have.
    let needle = cutNeedle(source, length, seed);
    for (let next = 1; haystack.includes(Buffer.from(needle)); next++)
      needle = cutNeedle(source, length, seed + next).reverse();
    const seconds = await raceAlike(
      { theirs: () => indexOf(haystack, needle), ours: () => lastIndexOf(haystack, needle) },
      9,
    );
    printPair(`${length} bytes`, seconds);
  }
}

async function shortHaystacks(source: Source, size: number, seed: number): Promise<void> {
  const haystacks = Array.from(
    { length: VARIETY },
    (_: unknown, index: number): Buffer => Buffer.from(cutNeedle(source, size, seed + index)),
  );
  const needles = haystacks.map(
    (haystack: Buffer): Buffer => Buffer.from(haystack.subarray(size - 12, size - 4)),
  );
  const texts = needles.map((needle: Buffer): string => needle.toString());
  for (const [kind, list] of Object.entries({ bytes: needles, string: texts })) {
    const searchers = list.map((needle: Buffer | string) => compile(needle));
    const repeat = (call: (index: number) => number) => (): number => {
      let sum = 0;
      for (let index = 0; index < CALLS; index++) sum += call(index % VARIETY);
      return sum;
    };
    const { theirs, compiled, oneShot } = await raceAlike({
      theirs: repeat((index: number) => haystacks[index].indexOf(list[index])),
      compiled: repeat((index: number) => searchers[index].indexOf(haystacks[index])),
      oneShot: repeat((index: number) => indexOf(haystacks[index], list[index])),
    });
    const nanoseconds = [compiled, oneShot, theirs].map(
      (seconds: number) => (seconds / CALLS) * 1e9,
    );
    printRow(
      `${size} B, needle as ${kind}`,
      ...nanoseconds,
      times(theirs / compiled),
      times(theirs / oneShot),
    );
  }
}
