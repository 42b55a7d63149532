// Matching lines, against `readline` and against our own plain search.

import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { searchFileLines } from 'boyer-moore-wasm/node';
import { type MatchingLine, searchLines } from 'boyer-moore-wasm/stream';
import { logLines } from '../logs.js';
import { raceAlike } from '../race.js';
import { printJob, printJobHeader } from '../report.js';
import { withTemporaryFile } from '../temporary-file.js';
import {
  cut,
  fillWith,
  HAYSTACK_SIZE,
  type Source,
  type Workload,
  wordWithCount,
} from '../workload.js';

const READLINE = '`readline` and `includes`';
const ROUNDS = 9;

export async function lines({ sources, seed }: Workload): Promise<void> {
  const source = sources.find(({ isText }: Source): boolean => isText);
  if (source === undefined) return console.log('This group needs a source of UTF-8 text.');
  printJobHeader();
  await denseLines(seed);
  const part = fillWith(Buffer.alloc(HAYSTACK_SIZE), source);
  const [rare, common] = [30_000, 3_000_000].map((perGiB: number) => wordWithCount(source, perGiB));
  await withTemporaryFile(part, 1, (path: string) => rareLines(path, rare));
  await withTemporaryFile(part, 2 ** 30 / HAYSTACK_SIZE, (path: string) => lastLines(path, common));
}

async function byReadline(input: Readable, isWanted: (text: string) => boolean): Promise<number> {
  let [line, sum] = [0, 0];
  for await (const text of createInterface({ input, crlfDelay: Infinity })) {
    line++;
    if (isWanted(text)) sum += line + text.length;
  }
  return sum;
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

async function denseLines(seed: number): Promise<void> {
  let count = 0;
  const log = logLines(seed).replaceAll('http:', (scheme: string) =>
    count++ % 100 === 0 ? 'file:' : scheme,
  );
  const chunks = cut(Buffer.from(log), 64 * 1024);
  const stream = (): Readable => Readable.from(chunks);
  const { theirs, singly, batches } = await raceAlike(
    {
      theirs: () => byReadline(stream(), (text: string) => text.includes('http:')),
      singly: () => sumOfLines(searchLines(stream(), 'http:')),
      batches: () => sumOfBatches(searchLines(stream(), 'http:', { batch: true })),
    },
    ROUNDS,
  );
  printJob('`searchLines` where 99% of JSON lines match, one at a time', READLINE, {
    ours: singly,
    theirs,
  });
  printJob('`searchLines` where 99% of JSON lines match, in batches', READLINE, {
    ours: batches,
    theirs,
  });
  const inverted = {
    theirs: () => byReadline(stream(), (text: string) => !text.includes('timeout')),
    ours: () => sumOfBatches(searchLines(stream(), 'timeout', { invert: true, batch: true })),
  };
  printJob(
    '`searchLines` with `invert` and a rare word, in batches',
    READLINE,
    await raceAlike(inverted, ROUNDS),
  );
}

async function rareLines(path: string, word: string): Promise<void> {
  const { theirs, plain, detailed } = await raceAlike(
    {
      theirs: () => byReadline(createReadStream(path), (text: string) => text.includes(word)),
      plain: () => sumOfLines(searchFileLines(path, word)),
      detailed: () =>
        sumOfLines(searchFileLines(path, word, { before: 2, after: 2, details: true })),
    },
    ROUNDS,
  );
  printJob('`searchFileLines`, a rare word in 64 MiB', READLINE, { ours: plain, theirs });
  printJob('the same with 2 lines of context and `details`', 'our plain search', {
    ours: detailed,
    theirs: plain,
  });
}

async function lastLines(path: string, word: string): Promise<void> {
  const sumOfOffsets = (records: MatchingLine[]): number =>
    records.reduce((sum: number, { offset }: MatchingLine) => sum + offset, 0);
  const seconds = await raceAlike(
    {
      async theirs(): Promise<number> {
        let last: MatchingLine[] = [];
        for await (const records of searchFileLines(path, word, { batch: true }))
          last = last.concat(records).slice(-100);
        return sumOfOffsets(last);
      },
      async ours(): Promise<number> {
        let sum = 0;
        for await (const { offset } of searchFileLines(path, word, { reverse: true, limit: 100 }))
          sum += offset;
        return sum;
      },
    },
    3,
  );
  printJob(
    'the last 100 lines with a common word in 1 GiB, by `reverse`',
    'our forward search',
    seconds,
  );
}
