// What Windows does otherwise, imitated. The command has not been run there.

import fs from 'node:fs';
import { win32 } from 'node:path';
import { expect, test } from 'vitest';
import { found, runInProcess, setUp } from './command.js';

const { folder, write } = setUp();
const runWith = (modules, ...args) => runInProcess(args, { cwd: folder, input: 'x', modules });

test.each([
  [1n, found('0:x\n')],
  [0n, { status: 2, stdout: '', stderr: expect.stringMatching(/is also the output/) }],
])("a file whose number is %s from the output's, past 2^53", async (distance, outcome) => {
  const path = write('innocent', 'x');
  function fstatSync(descriptor, options) {
    const ino = 2n ** 60n + (descriptor === 1 ? 0n : distance);
    return Object.assign(fs.statSync(path), { ino: options?.bigint ? ino : Number(ino) });
  }
  expect(await runWith({ 'node:fs': { fstatSync } }, 'x', 'innocent')).toEqual(outcome);
});

test.each(['EOF', 'ECONNRESET'])(
  'a closed pipe that is called %s ends it quietly',
  async (code) => {
    function writeSync() {
      throw Object.assign(new Error(code), { code });
    }
    expect(await runWith({ 'node:fs': { writeSync } }, 'x')).toEqual(found(''));
  },
);

test.runIf(process.platform !== 'win32')('a GLOB with / fits a path with \\', async () => {
  for (const name of ['app\\src\\a.js', 'app\\lib\\a.js']) write(name, 'x');
  const args = ['-l', '--include=src/*.js', 'x', 'app\\src\\a.js', 'app\\lib\\a.js'];
  expect(await runWith({ 'node:path': win32 }, ...args)).toEqual(found('app\\src\\a.js\n'));
});
