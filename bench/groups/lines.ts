// Matching lines, against `readline` and against our own plain search.

import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import type { MatchingLine } from 'boyer-moore-wasm/stream';
import type { Build } from '../build.js';
import { writeInput } from '../input-file.js';
import type { Job, Peer } from '../job.js';
import { logLines } from '../logs.js';
import { type Run, sumOf } from '../race.js';
import {
  cut,
  fillWith,
  firstTexts,
  HAYSTACK_SIZE,
  pageAround,
  rareAndCommon,
  type Workload,
} from '../workload.js';

const SMALL_FILE_CALLS = 200;

export function* lines(workload: Workload, folder: string): Iterable<Job> {
  yield* denseLines(workload.seed);
  for (const source of firstTexts(workload, 1)) {
    const part = fillWith(Buffer.alloc(HAYSTACK_SIZE), source);
    const [rare, common] = rareAndCommon(source);
    yield* linesOfFile(writeInput(folder, 'part', part), rare, common);
    yield linesOfSmallFile(writeInput(folder, 'small', pageAround(part, rare)), rare);
    yield lastLines(writeInput(folder, 'large', part, 2 ** 30 / HAYSTACK_SIZE), common);
  }
}

function byReadline(open: () => Readable, isWanted: (text: string) => boolean): () => Peer[] {
  const run = async (): Promise<number> => {
    let [line, sum] = [0, 0];
    for await (const text of createInterface({ input: open(), crlfDelay: Infinity })) {
      line++;
      if (isWanted(text)) sum += line + text.length;
    }
    return sum;
  };
  return (): Peer[] => [{ name: '`readline` and `includes`', run }];
}

async function sumOfLines(
  records: AsyncIterable<MatchingLine & { isContext?: boolean }>,
): Promise<number> {
  let sum = 0;
  for await (const { line, text, isContext } of records) if (!isContext) sum += line + text.length;
  return sum;
}

async function sumOfBatches(batches: AsyncIterable<MatchingLine[]>): Promise<number> {
  let sum = 0;
  for await (const records of batches)
    for (const { line, text } of records) sum += line + text.length;
  return sum;
}

function* denseLines(seed: number): Iterable<Job> {
  let count = 0;
  const log = logLines(seed).replaceAll('http:', (scheme: string): string =>
    count++ % 100 === 0 ? 'file:' : scheme,
  );
  const chunks = cut(Buffer.from(log), 64 * 1024);
  const open = (): Readable => Readable.from(chunks);
  const hasUrl = (text: string): boolean => text.includes('http:');
  yield {
    name: '`searchLines` where 99% of JSON lines match, one at a time',
    ours:
      ({ searchLines }: Build): Run =>
      () =>
        sumOfLines(searchLines(open(), 'http:')),
    peers: byReadline(open, hasUrl),
  };
  yield {
    name: '`searchLines` where 99% of JSON lines match, in batches',
    ours:
      ({ searchLines }: Build): Run =>
      () =>
        sumOfBatches(searchLines(open(), 'http:', { batch: true })),
    peers: byReadline(open, hasUrl),
  };
  yield {
    name: '`searchLines` with `invert` and a rare word, in batches',
    ours:
      ({ searchLines }: Build): Run =>
      () =>
        sumOfBatches(searchLines(open(), 'timeout', { invert: true, batch: true })),
    peers: byReadline(open, (text: string): boolean => !text.includes('timeout')),
  };
}

function* linesOfFile(path: string, rare: string, common: string): Iterable<Job> {
  const open = (): Readable => createReadStream(path);
  const plain =
    ({ searchFileLines }: Build, word: string): Run =>
    () =>
      sumOfLines(searchFileLines(path, word));
  yield {
    name: '`searchFileLines`, a common word in 64 MiB',
    ours: (build: Build): Run => plain(build, common),
    peers: byReadline(open, (text: string): boolean => text.includes(common)),
  };
  yield {
    name: '`searchFileLines`, a rare word in 64 MiB',
    ours: (build: Build): Run => plain(build, rare),
    peers: byReadline(open, (text: string): boolean => text.includes(rare)),
  };
  yield {
    name: '`searchFileLines`, a rare word with 2 lines of context and `details`',
    ours:
      ({ searchFileLines }: Build): Run =>
      () =>
        sumOfLines(searchFileLines(path, rare, { before: 2, after: 2, details: true })),
    peers: (build: Build): Peer[] => [{ name: 'our plain search', run: plain(build, rare) }],
  };
}

function linesOfSmallFile(path: string, word: string): Job {
  const repeat =
    (run: Run): Run =>
    async (): Promise<number> => {
      let sum = 0;
      for (let call = 0; call < SMALL_FILE_CALLS; call++) sum += (await run()) as number;
      return sum;
    };
  const [peer] = byReadline(
    () => createReadStream(path),
    (text: string): boolean => text.includes(word),
  )();
  return {
    name: '`searchFileLines`, a rare word in 4 KiB',
    calls: SMALL_FILE_CALLS,
    ours: ({ searchFileLines }: Build): Run =>
      repeat(() => sumOfLines(searchFileLines(path, word))),
    peers: (): Peer[] => [{ ...peer, run: repeat(peer.run) }],
  };
}

function lastLines(path: string, word: string): Job {
  return {
    name: 'the last 100 lines with a common word in 1 GiB, by `reverse`',
    ours:
      ({ searchFileLines }: Build): Run =>
      async (): Promise<number> => {
        let sum = 0;
        for await (const { offset } of searchFileLines(path, word, { reverse: true, limit: 100 }))
          sum += offset;
        return sum;
      },
    peers: ({ searchFileLines }: Build): Peer[] => [
      {
        name: 'our forward search',
        async run(): Promise<number> {
          let last: MatchingLine[] = [];
          for await (const records of searchFileLines(path, word, { batch: true }))
            last = last.concat(records).slice(-100);
          return sumOf(last, ({ offset }: MatchingLine): number => offset);
        },
      },
    ],
  };
}
