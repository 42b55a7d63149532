import { openAsBlob, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { searchFileLines } from '../../src/node/index.js';
import { searchLines } from '../../src/stream/index.js';
import { collect } from '../support/chunks.js';
import { seededRandom } from '../support/data.js';
import { naiveLines } from '../support/line-oracle.js';
import { expectSame } from '../support/oracle.js';
import { temporaryFolder } from '../support/processes.js';
import { ENCODERS } from '../support/set-oracle.js';

const { write } = temporaryFolder();
const random = seededRandom(1);
const parts = ['я', '\n', '\r\n', '\r', '.'.repeat(90), '.'.repeat(700)];
const text = `\ufeff${Array.from({ length: 2000 }, () => parts[random(parts.length)]).join('')}`;

test.each([
  ['utf-8', { reverse: true }],
  ['utf-8', { start: 50_001, end: 200_000, before: 2, details: true }],
  ['utf-16le', { reverse: true, start: 999, end: 400_001, invert: true, after: 1 }],
  ['utf-16be', { reverse: true, limit: 40, before: 3, after: 1, details: true, batch: true }],
])('a file in %s, by its path and as a Blob, with %j', async (encoding, chosen) => {
  const options = { maxLineLength: 1000, ...chosen };
  const path = write('lines', ENCODERS[encoding](text));
  const expected = naiveLines(text, ['я'], { ...options, encoding }).map((line) =>
    JSON.stringify(line),
  );
  expect(expected.length).toBeGreaterThan(30);
  for (const lines of [
    searchFileLines(path, 'я', options),
    searchLines(await openAsBlob(path), 'я', options),
  ])
    expectSame(
      (await collect(lines)).flat().map((line) => JSON.stringify(line)),
      expected,
    );
});

test('lines that begin before a chunk of a large file, by up to its headroom and by more', async () => {
  const bytes = Buffer.alloc(8 * 2 ** 20, '\n');
  const expected = [1, 70, 4095, 4096, 4097, 10_000, 3].map((held, place) => {
    const offset = (place + 1) * 2 ** 20 - held;
    const text = `ab${`${place}`.repeat(held + 9)}`;
    bytes.write(text, offset);
    return { offset, text };
  });
  expect(await collect(searchFileLines(write('large', bytes), 'ab'))).toMatchObject(expected);
});

test.each([0, 100_000, 650_000])(
  'a file that shrinks to %i bytes in reverse is an error',
  async (size) => {
    const path = write('shrinking', 'a line\n'.repeat(100_000));
    const read = async () => {
      for await (const { line, offset } of searchFileLines(path, 'a', { reverse: true })) {
        if (line === -1) truncateSync(path, size);
        if (offset !== 700_000 + 7 * line) expect.fail(`line ${line} is at ${offset}`);
      }
    };
    await expect(read()).rejects.toThrow(/the file has shrunk from 700000 bytes/);
  },
);
