// Splitting and replacing, on JSON log lines.

import { createRequire } from 'node:module';
import { Readable, type Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { replaceAll, split } from 'boyer-moore-wasm';
import { ReplaceStream, SplitStream } from 'boyer-moore-wasm/stream';
import { raceAlike } from '../race.js';
import { printJob } from '../report.js';
import { logLines } from '../sources.js';
import { cut, indexOfLoop } from '../workload.js';

const require = createRequire(import.meta.url);
const split2: () => Transform = require('split2');
const replacestream: (needle: string, replacement: string) => Transform = require('replacestream');

const ROUNDS = 11;
const REPLACEMENTS = {
  'a URL in each line': ['http://', 'https://'],
  'a rare word': ['timeout', 'timed out'],
  'every quote': ['"', "'"],
};

export async function splittingAndReplacing(seed: number): Promise<void> {
  const text = logLines(seed);
  const bytes = Buffer.from(text);
  await inStreams(cut(bytes, 64 * 1024));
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

async function inStreams(chunks: Buffer[]): Promise<void> {
  const through = async (
    transform: unknown,
    measure: (piece: { length: number }) => number,
  ): Promise<number> => {
    let total = 0;
    const sink = new Writable({
      objectMode: true,
      write(piece: { length: number }, _: string, done: () => void): void {
        total += measure(piece);
        done();
      },
    });
    await pipeline(Readable.from(chunks), transform as Transform, sink);
    return total;
  };
  const lengthOf = ({ length }: { length: number }): number => length;
  for (const [label, [needle, replacement]] of Object.entries(REPLACEMENTS).slice(0, 2)) {
    const replacing = {
      theirs: () => through(replacestream(needle, replacement), lengthOf),
      ours: () => through(new ReplaceStream(needle, replacement), lengthOf),
    };
    printJob(`\`ReplaceStream\`, ${label}`, '`replacestream`', await raceAlike(replacing, ROUNDS));
  }
  const { theirs, batches, records } = await raceAlike({
    theirs: () => through(split2(), () => 1),
    batches: () => through(new SplitStream('\n', { batch: true, dropEmptyLast: true }), lengthOf),
    records: () => through(new SplitStream('\n', { dropEmptyLast: true }), () => 1),
  });
  printJob('`SplitStream` of lines, in batches', '`split2`', { ours: batches, theirs });
  printJob('`SplitStream` of lines, one at a time', '`split2`', { ours: records, theirs });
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
