// Splitting and replacing, on JSON log lines.

import { createRequire } from 'node:module';
import type { Transform } from 'node:stream';
import { replaceAll, split } from 'boyer-moore-wasm';
import { createReplaceStream, createSplitStream } from 'boyer-moore-wasm/node';
import { ReplaceStream, SplitStream } from 'boyer-moore-wasm/stream';
import { firstPasses } from '../jobs/first-pass.js';
import { maskingSecrets, stopSequences } from '../jobs/small-chunks.js';
import { logLines } from '../logs.js';
import { raceAlike } from '../race.js';
import { printJob, printJobHeader } from '../report.js';
import { through } from '../streams.js';
import { cut, indexOfLoop, type Workload } from '../workload.js';

const require = createRequire(import.meta.url);
const split2: () => Transform = require('split2');
const replacestream: (needle: string, replacement: string) => Transform = require('replacestream');

const ROUNDS = 15;
const REPLACEMENTS = {
  'a URL in each line': ['http://', 'https://'],
  'a rare word': ['timeout', 'timed out'],
  'every quote': ['"', "'"],
};

export async function pieces({ sources, seed }: Workload): Promise<void> {
  const text = logLines(seed);
  const bytes = Buffer.from(text);
  printJobHeader();
  await firstPasses(bytes);
  await replacingInStreams(cut(bytes, 64 * 1024));
  await splittingStreams(cut(bytes, 64 * 1024));
  await maskingSecrets(text, seed);
  await stopSequences(sources[0]);
  await inMemory(text, bytes);
}

async function replacingInStreams(chunks: Buffer[]): Promise<void> {
  for (const [label, [needle, replacement]] of Object.entries(REPLACEMENTS).slice(0, 2)) {
    const { theirs, web, node } = await raceAlike(
      {
        theirs: () => through(chunks, replacestream(needle, replacement)),
        web: () => through(chunks, new ReplaceStream(needle, replacement)),
        node: () => through(chunks, createReplaceStream(needle, replacement)),
      },
      ROUNDS,
    );
    printJob(`\`createReplaceStream\`, ${label}`, '`replacestream`', { ours: node, theirs });
    printJob(`\`ReplaceStream\`, ${label}`, '`replacestream`', { ours: web, theirs });
  }
}

async function splittingStreams(chunks: Buffer[]): Promise<void> {
  const options = { dropEmptyLast: true };
  const one = (): number => 1;
  const { theirs, ...ours } = await raceAlike(
    {
      theirs: () => through(chunks, split2(), one),
      '`createSplitStream` of lines, with `text`': () =>
        through(chunks, createSplitStream('\n', { ...options, text: true }), one),
      '`createSplitStream` of lines, as `Buffer`s': () =>
        through(chunks, createSplitStream('\n', options), one),
      '`SplitStream` of lines, in batches': () =>
        through(chunks, new SplitStream('\n', { ...options, batch: true })),
      '`SplitStream` of lines, one at a time': () =>
        through(chunks, new SplitStream('\n', options), one),
    },
    ROUNDS,
  );
  for (const [job, seconds] of Object.entries(ours))
    printJob(job, '`split2`', { ours: seconds, theirs });
}

async function inMemory(text: string, bytes: Buffer): Promise<void> {
  for (const [label, needle] of Object.entries({ lines: '\n', 'a rare word': 'timeout' })) {
    const onString = {
      theirs: () => text.split(needle).length,
      ours: () => split(text, needle).length,
    };
    printJob(
      `\`split\` of a string at ${label}`,
      '`String#split`',
      await raceAlike(onString, ROUNDS),
    );
    const onBytes = {
      theirs: () => splitBuffer(bytes, needle).length,
      ours: () => split(bytes, needle).length,
    };
    printJob(
      `\`split\` of bytes at ${label}`,
      '`indexOf` and `subarray`',
      await raceAlike(onBytes, ROUNDS),
    );
  }
  for (const [label, [needle, replacement]] of Object.entries(REPLACEMENTS)) {
    const onString = {
      theirs: () => flatLength(text.replaceAll(needle, replacement)),
      ours: () => flatLength(replaceAll(text, needle, replacement)),
    };
    printJob(
      `\`replaceAll\` in a string, ${label}`,
      '`String#replaceAll`',
      await raceAlike(onString),
    );
    const onBytes = {
      theirs: () =>
        Buffer.from(bytes.toString('latin1').replaceAll(needle, replacement), 'latin1').length,
      ours: () => replaceAll(bytes, needle, replacement).length,
    };
    printJob(
      `\`replaceAll\` in bytes, ${label}`,
      'the same, through a string',
      await raceAlike(onBytes),
    );
  }
}

function splitBuffer(bytes: Buffer, needle: string): Buffer[] {
  const ends = [
    ...indexOfLoop(bytes, needle.length === 1 ? needle.charCodeAt(0) : Buffer.from(needle)),
    bytes.length,
  ];
  return ends.map(
    (end: number, place: number): Buffer =>
      bytes.subarray(place > 0 ? ends[place - 1] + needle.length : 0, end),
  );
}

/** Reading a character makes the host join a string that it has kept in pieces. */
function flatLength(text: string): number {
  return text.length + text.charCodeAt(text.length >> 1);
}
