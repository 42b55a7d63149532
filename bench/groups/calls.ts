// The calls for one needle on which a search tuned for large buffers could fall behind.

import type { Searcher } from 'boyer-moore-wasm';
import type { Build } from '../build.js';
import { countByIndexOf, indexOfLoop } from '../by-hand.js';
import type { Job, Peer } from '../job.js';
import { logLines } from '../logs.js';
import { checksum, type Run, sumOf } from '../race.js';
import {
  cut,
  cutNeedle,
  fillWith,
  firstTexts,
  HAYSTACK_SIZE,
  type Source,
  seededRandom,
  type Workload,
  wordsByFrequency,
} from '../workload.js';

const CALLS = 100_000;
/** Calls cycle through this many haystacks and needles, so that no cache of the last one helps. */
const VARIETY = 16;
/** No UTF-8 text holds these bytes. */
const ABSENT = [0xff, 0xfe];
const INDEX_OF = '`Buffer#indexOf`';

export function* calls(workload: Workload): Iterable<Job> {
  const { seed } = workload;
  for (const source of firstTexts(workload, 1)) {
    for (const size of [28, 64, 256, 1024]) yield* shortHaystacks(source, size, seed);
    for (const size of [32, 128, 1024]) yield* wordsInPieces(source, size);
    yield* includesOnLines(seed);
    yield* oneShotCounts(source, seed);
    yield* indexOfLoops(source, seed);
    const haystack = fillWith(Buffer.alloc(HAYSTACK_SIZE), source);
    yield* tinyNeedles(haystack);
    yield* backward(haystack, source, seed);
    yield* lastIndexOfLoops(source, seed);
  }
}

function* shortHaystacks(source: Source, size: number, seed: number): Iterable<Job> {
  const haystacks = Array.from(
    { length: VARIETY },
    (_: unknown, index: number): Buffer => Buffer.from(cutNeedle(source, size, seed + index)),
  );
  const cutNeedles = (length: number): Buffer[] =>
    haystacks.map((bytes: Buffer): Buffer => Buffer.from(bytes.subarray(-4 - length, -4)));
  const repeat = (call: (index: number) => number) => (): number => {
    let sum = 0;
    for (let index = 0; index < CALLS; index++) sum += call(index % VARIETY);
    return sum;
  };
  const compiling = (needles: (Buffer | string)[], { compile }: Build): Searcher[] =>
    needles.map((needle: Buffer | string): Searcher => compile(needle));
  const kinds: Record<string, (Buffer | string)[]> = {
    '2 bytes': cutNeedles(2),
    '8 bytes': cutNeedles(8),
    'a string of 8': cutNeedles(8).map(String),
  };
  for (const [name, needles] of Object.entries(kinds)) {
    const cell = {
      name,
      column: `${size} B`,
      calls: CALLS,
      peers: (): Peer[] => [
        { name: INDEX_OF, run: repeat((at: number) => haystacks[at].indexOf(needles[at])) },
      ],
    };
    yield {
      ...cell,
      series: 'a compiled `indexOf`',
      ours(build: Build): Run {
        const searchers = compiling(needles, build);
        return repeat((at: number) => searchers[at].indexOf(haystacks[at]));
      },
    };
    yield {
      ...cell,
      series: 'a one-shot `indexOf`',
      ours: ({ indexOf }: Build): Run =>
        repeat((at: number) => indexOf(haystacks[at], needles[at])),
    };
  }
  const needles = kinds['8 bytes'];
  yield {
    series: 'compiled `matches`',
    name: '8 bytes',
    column: `${size} B`,
    calls: CALLS,
    ours(build: Build): Run {
      const searchers = compiling(needles, build);
      return repeat((at: number) => [...searchers[at].matches(haystacks[at])].length);
    },
    peers: (): Peer[] => [
      {
        name: INDEX_OF,
        run: repeat((at: number) => indexOfLoop(haystacks[at], needles[at]).length),
      },
    ],
  };
}

/** Unlike the short haystacks above, these are too many for the processor to learn their branches. */
function* wordsInPieces(source: Source, size: number): Iterable<Job> {
  const pieces = cut(fillWith(Buffer.alloc(1024 * 1024), source), size);
  const words = wordsByFrequency(source);
  for (const [label, word] of Object.entries({ common: words[0], rare: words[400] })) {
    const needle = Buffer.from(word);
    const byHand = {
      count: (piece: Buffer): number => countByIndexOf(piece, needle),
      indexOf: (piece: Buffer): number => piece.indexOf(needle),
    };
    for (const method of ['count', 'indexOf'] as const)
      for (const isCore of [false, true])
        yield {
          series: `a word in pieces of text, from ${isCore ? '`/bytes`' : 'the main entry'}`,
          name: `\`${method}\` of a ${label} word`,
          column: `${size} B`,
          calls: pieces.length,
          ours(build: Build): Run {
            const searcher = (isCore ? build.core : build).compile(word);
            return method === 'count'
              ? () => sumOf(pieces, (piece: Buffer) => searcher.count(piece))
              : () => sumOf(pieces, (piece: Buffer) => searcher.indexOf(piece));
          },
          peers: (): Peer[] => [{ name: INDEX_OF, run: () => sumOf(pieces, byHand[method]) }],
        };
  }
}

function* includesOnLines(seed: number): Iterable<Job> {
  const lines = logLines(seed).split('\n');
  for (const needle of ['"error"', 'timeout'])
    yield {
      name: `\`includes\` of ${needle} on each line of a log`,
      calls: lines.length,
      ours({ compile }: Build): Run {
        const searcher = compile(needle);
        return () => lines.filter((line: string): boolean => searcher.includes(line)).length;
      },
      peers: (): Peer[] => [
        {
          name: '`String#includes`',
          run: () => lines.filter((line: string): boolean => line.includes(needle)).length,
        },
      ],
    };
}

function* oneShotCounts(source: Source, seed: number): Iterable<Job> {
  const needles = [1, 3, 4, 6, 8, 11, 16, 32, 150].map(
    (length: number): Uint8Array => cutNeedle(source, length, seed),
  );
  for (const size of [150_000, 1_600_000]) {
    const haystack = fillWith(Buffer.alloc(size), source);
    yield {
      name: `one-shot \`count\`s on ${size / 1e6} MB`,
      calls: needles.length,
      rounds: 301,
      ours:
        ({ count }: Build): Run =>
        () =>
          sumOf(needles, (needle: Uint8Array) => count(haystack, needle)),
      peers({ compile }: Build): Peer[] {
        const searchers = needles.map((needle: Uint8Array): Searcher => compile(needle));
        const run = (): number =>
          sumOf(searchers, (searcher: Searcher) => searcher.count(haystack));
        return [{ name: 'our compiled searchers', run }];
      },
    };
  }
}

function* indexOfLoops(source: Source, seed: number): Iterable<Job> {
  const haystack = Buffer.alloc(HAYSTACK_SIZE / 4);
  const needles = {
    'a common word': Buffer.from(wordsByFrequency(source)[8]),
    'a phrase': Buffer.from(cutNeedle(source, 12, seed)),
    'a rare first byte': Buffer.from('\x01boundary'),
  };
  for (const [label, needle] of Object.entries(needles)) {
    const random = seededRandom(seed);
    fillWith(haystack, source);
    for (let at = 0; at < haystack.length - 2048; at += 200 + random(1000))
      haystack.set(needle, at);
    yield {
      name: `an \`indexOf\` loop, ${label} every 700 bytes`,
      bytes: haystack.length,
      ours({ compile }: Build): Run {
        const searcher = compile(needle);
        return (): number => {
          const offsets: number[] = [];
          for (let at = -1; (at = searcher.indexOf(haystack, at + 1)) >= 0; ) offsets.push(at);
          return checksum(offsets);
        };
      },
      peers: (): Peer[] => [{ name: INDEX_OF, run: () => checksum(indexOfLoop(haystack, needle)) }],
    };
  }
}

function* tinyNeedles(haystack: Buffer): Iterable<Job> {
  const needles: Record<string, Buffer> = {
    '1 byte, absent': Buffer.from(ABSENT.slice(0, 1)),
    '2 bytes, absent': Buffer.from(ABSENT),
    '2 bytes, absent though each occurs': Buffer.from('\n.'),
    '1 byte, dense (line feed)': Buffer.from('\n'),
    '2 bytes, dense (full stop, line feed)': Buffer.from('.\n'),
  };
  for (const [label, needle] of Object.entries(needles)) {
    const theirs = needle.length === 1 ? needle[0] : needle;
    yield {
      name: `\`findAll\` of ${label}`,
      bytes: haystack.length,
      ours:
        ({ findAll }: Build): Run =>
        () =>
          checksum(findAll(haystack, needle)),
      peers: (): Peer[] => [{ name: INDEX_OF, run: () => checksum(indexOfLoop(haystack, theirs)) }],
    };
  }
}

function* backward(haystack: Buffer, source: Source, seed: number): Iterable<Job> {
  for (const length of [4, 16, 256]) {
    // Common bytes in an order that the text does not have.
    let needle = cutNeedle(source, length, seed);
    for (let next = 1; haystack.includes(Buffer.from(needle)); next++)
      needle = cutNeedle(source, length, seed + next).reverse();
    yield {
      name: `\`lastIndexOf\` of ${length} bytes, with no match`,
      bytes: haystack.length,
      expected: (): number => -1,
      ours:
        ({ lastIndexOf }: Build): Run =>
        () =>
          lastIndexOf(haystack, needle),
      peers: ({ indexOf }: Build): Peer[] => [
        { name: 'our `indexOf`', run: () => indexOf(haystack, needle) },
      ],
    };
  }
}

function* lastIndexOfLoops(source: Source, seed: number): Iterable<Job> {
  const haystack = Buffer.alloc(HAYSTACK_SIZE / 4);
  const needles = {
    'a phrase': Buffer.from(cutNeedle(source, 12, seed)),
    'a rare first byte': Buffer.from('\x01boundary'),
    '256 bytes': Buffer.from(cutNeedle(source, 256, seed)),
  };
  const sumOffsets = (findBefore: (at: number) => number) => (): number => {
    let sum = 0;
    for (let at = haystack.length; at > 0 && (at = findBefore(at)) >= 0; ) sum += at;
    return sum;
  };
  for (const [name, needle] of Object.entries(needles))
    for (const distance of [1000, 100_000]) {
      const random = seededRandom(seed);
      fillWith(haystack, source);
      for (let at = 0; at < haystack.length - needle.length; at += distance / 2 + random(distance))
        haystack.set(needle, at);
      yield {
        series: 'a `lastIndexOf` loop',
        name,
        column: `every ${distance / 1000} kB`,
        bytes: haystack.length,
        ours({ compile }: Build): Run {
          const searcher = compile(needle);
          return sumOffsets((at: number) => searcher.lastIndexOf(haystack, at - 1));
        },
        peers: (): Peer[] => [
          {
            name: '`Buffer#lastIndexOf`',
            run: sumOffsets((at: number) => haystack.lastIndexOf(needle, at - 1)),
          },
        ],
      };
    }
}
