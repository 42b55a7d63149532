// The jobs that people bring for one needle. They run in one program, one after another, so that
// each meets code that other searches have already shaped.

import { compile, count, findAll } from 'boyer-moore-wasm';
import StreamSearch from 'boyer-moore-wasm/streamsearch';
import { logLines } from '../logs.js';
import { countWith, TheirStreamSearch } from '../peers.js';
import { checksum, raceAlike } from '../race.js';
import { printJob } from '../report.js';
import { randomBytes } from '../sources.js';
import {
  cut,
  cutNeedle,
  fillWith,
  HAYSTACK_SIZE,
  indexOfLoop,
  type Source,
  seededRandom,
  wordsByFrequency,
} from '../workload.js';

const CALLS = 200_000;
/** Calls cycle through this many haystacks and needles, so that no cache of the last one helps. */
const VARIETY = 16;
/** As Chromium and curl write them. */
export const BOUNDARIES = [
  '----WebKitFormBoundary7MA4YWxkTrZu0gW',
  '------------------------Xq3bTz81KfLw0aVn5cRd2y',
];

export async function smallCalls(source: Source, seed: number): Promise<void> {
  for (const [size, length] of [
    [28, 3],
    [28, 8],
    [64, 2],
    [64, 8],
  ]) {
    const haystacks = Array.from(
      { length: VARIETY },
      (_: unknown, index: number): Buffer => Buffer.from(cutNeedle(source, size, seed + index)),
    );
    const needles = haystacks.map(
      (haystack: Buffer): Buffer => Buffer.from(haystack.subarray(size - 4 - length, size - 4)),
    );
    const searchers = needles.map((needle: Buffer) => compile(needle));
    const seconds = await raceAlike({
      theirs(): number {
        let sum = 0;
        for (let call = 0; call < CALLS; call++)
          sum += haystacks[call % VARIETY].indexOf(needles[call % VARIETY]);
        return sum;
      },
      ours(): number {
        let sum = 0;
        for (let call = 0; call < CALLS; call++)
          sum += searchers[call % VARIETY].indexOf(haystacks[call % VARIETY]);
        return sum;
      },
    });
    printJob(`a compiled call on ${size} bytes, for ${length}`, '`Buffer#indexOf`', seconds);
  }
}

export async function includesOnLines(seed: number): Promise<void> {
  const lines = logLines(seed).split('\n');
  for (const needle of ['"error"', 'timeout']) {
    const searcher = compile(needle);
    const seconds = await raceAlike(
      {
        theirs: () => lines.filter((line: string): boolean => line.includes(needle)).length,
        ours: () => lines.filter((line: string): boolean => searcher.includes(line)).length,
      },
      15,
    );
    printJob(`\`includes\` of ${needle} on 100,000 log lines`, '`String#includes`', seconds);
  }
}

export async function indexOfInALoop(source: Source, seed: number): Promise<void> {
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
    const searcher = compile(needle);
    const seconds = await raceAlike(
      {
        theirs: () => checksum(indexOfLoop(haystack, needle)),
        ours(): number {
          const offsets: number[] = [];
          for (let at = -1; (at = searcher.indexOf(haystack, at + 1)) >= 0; ) offsets.push(at);
          return checksum(offsets);
        },
      },
      9,
    );
    printJob(`an \`indexOf\` loop, ${label} every 700 bytes`, '`Buffer#indexOf`', seconds);
  }
}

export async function oneShotCounts(source: Source, seed: number): Promise<void> {
  for (const size of [150_000, 1_600_000]) {
    const haystack = fillWith(Buffer.alloc(size), source);
    const needles = [1, 3, 4, 6, 8, 11, 16, 32, 150].map((length: number) =>
      cutNeedle(source, length, seed),
    );
    const searchers = needles.map((needle: Uint8Array) => compile(needle));
    const sum = (counts: number[]): number => counts.reduce((a: number, b: number) => a + b);
    const seconds = await raceAlike(
      {
        theirs: () => sum(searchers.map((searcher): number => searcher.count(haystack))),
        ours: () => sum(needles.map((needle: Uint8Array): number => count(haystack, needle))),
      },
      301,
    );
    printJob(`one-shot \`count\`s on ${size / 1e6} MB`, 'our compiled searchers', seconds);
  }
}

export async function ignoreCaseOnBytes(source: Source): Promise<void> {
  const haystack = fillWith(Buffer.alloc(HAYSTACK_SIZE), source);
  const words = wordsByFrequency(source);
  for (const [label, word] of Object.entries({ common: words[3], rare: words[words.length - 1] })) {
    const exact = (): number => findAll(haystack, word).length;
    const folded = (): number => findAll(haystack, word, { ignoreCase: true }).length;
    const counts = [exact(), haystack.toString().match(new RegExp(word, 'giu'))?.length ?? 0];
    const seconds = await raceAlike(
      { theirs: () => exact() - counts[0], ours: () => folded() - counts[1] },
      9,
    );
    printJob(
      `\`ignoreCase\` on ${source.name} bytes, a ${label} word`,
      'our exact search',
      seconds,
    );
  }
}

export async function smallChunks(): Promise<void> {
  const upload = fillWith(Buffer.alloc(HAYSTACK_SIZE / 4), randomBytes());
  for (const [index, size] of [1024, 1460].entries()) {
    const needle = Buffer.from(`\r\n--${BOUNDARIES[index]}`);
    upload.set(needle, upload.length >> 1);
    const chunks = cut(upload, size);
    const seconds = await raceAlike(
      {
        theirs: () => countWith(TheirStreamSearch, chunks, needle),
        ours: () => countWith(StreamSearch, chunks, needle),
      },
      15,
    );
    printJob(`our \`streamsearch\` class on chunks of ${size} bytes`, '`streamsearch`', seconds);
  }
}
