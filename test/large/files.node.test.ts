import { join } from 'node:path';
import { expect, test } from 'vitest';
import { found, setUp } from '../cli/command.js';
import { collect } from '../support/chunks.js';
import { writeSparse } from '../support/files.js';
import { reads } from '../support/watch-reads.js';

const { searchFile } = await import('../../src/node/index.js');
const MIB = 2 ** 20;
const { folder, bmsearch } = setUp();

test('a sparse file past 4 GiB, in one small memory', async () => {
  const offsets = [2 ** 31 + 5, 2 ** 32 - 1, 2 ** 32 + 5];
  const sparse = writeSparse(join(folder, 'sparse'), 'END', offsets);
  reads.targets.clear();
  expect(await collect(searchFile(sparse, 'END'))).toEqual(offsets);
  expect([...reads.targets].map(({ byteLength }) => byteLength < 8 * MIB)).toEqual([true]);
  expect(await collect(searchFile(sparse, 'END', { start: 2 ** 32 }))).toEqual([4294967301]);
});

test('the command, on a sparse file past 4 GiB', () => {
  writeSparse(join(folder, 'long'), 'END', [2 ** 32 + 5]);
  expect(bmsearch(['END', 'long'])).toEqual(found('4294967301:END\n'));
});
