import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { COMMAND, found, setUp } from '../cli/command.js';
import { collect } from '../support/chunks.js';
import { writeSparse } from '../support/files.js';
import { evaluate, node, run } from '../support/processes.js';
import { reads } from '../support/watch-reads.js';

const { searchFile } = await import('../../src/node/index.js');
const MIB = 2 ** 20;
const { folder, write, spawned } = setUp();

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
  expect(spawned(['END', 'long'])).toEqual(found('4294967301:END\n'));
});

test('a hint is found in the part of a file that threads have searched', () => {
  writeSparse(join(folder, 'decomposed'), 'cafe\u0301', [2 ** 32]);
  const preload = write(
    'many-cores.cjs',
    `require('os').availableParallelism = () => 4;
    // As under jsdom. The first thread searches parts too, and waits a turn before each.
    delete globalThis.setImmediate;
    let replies = 0;
    process.on('worker', (worker) => worker.on('message', () => replies++));
    if (require('worker_threads').isMainThread) process.on('exit', () => console.log(replies > 3));`,
  );
  expect(
    spawned(['-c', 'café', 'decomposed'], '', { NODE_OPTIONS: `--require ${preload}` }),
  ).toEqual({
    status: 1,
    stdout: '0\ntrue\n',
    stderr: expect.stringMatching(/has this text with decomposed accents/),
  });
});

test('a limit on a needle is checked in time, and in bytes', () => {
  const needle = Buffer.alloc(9e6, 'needle');
  write('needle', needle);
  write('digits', needle.toString('hex').replace(/.{64}/g, '$&\n'));
  expect(spawned(['--hex', '-c', '--needle-file', 'digits', 'needle'])).toEqual(found('1\n'));
  const small = { NODE_OPTIONS: '--max-old-space-size=48' };
  expect(spawned(['--trace', '--needle-file', 'needle'], 'a', small).stderr).toMatch(
    /needle is too long for --trace/,
  );
});

test('-n with a needle of 8 MiB of short lines, from a pipe', () => {
  const lines = 'ab\n'.repeat(2 ** 23 / 3);
  write('lines', lines);
  expect(spawned(['-n', '--needle-file', 'lines'], `one\n${lines}`)).toEqual(found('2:ab\n'));
});

test.each([
  ['-o', 'ab,', 1e8, 'ab\n'.length * 33_333_333],
  ['--lines --color=always', 'ab,', 3e7, 1e7 * 20 + 1],
  ['-ov -A1', 'ab,', 3e7, 0],
  ['-B100000', 'a line without it\n', 1e8, 0],
])('bmsearch %s on much of %j takes little memory', (flags, unit, size, printed) => {
  write('much', Buffer.alloc(size, unit));
  const preload = write(
    'peak.cjs',
    "process.on('exit', () => console.error(process.resourceUsage().maxRSS / 1000));",
  );
  // In one busy run of ten, V8 guesses that short-lived objects will last, and collects them late.
  const script = `"$0" --no-allocation-site-pretenuring --require "$1" "$2" ${flags} ab much | wc -c`;
  const { stdout, stderr } = run('sh', ['-c', script, process.execPath, preload, COMMAND], {
    cwd: folder,
  });
  expect(Number(stdout)).toBe(printed);
  expect(Number(stderr)).toBeLessThan(250);
});

test('a line of a gigabyte takes no memory', () => {
  writeSparse(join(folder, 'line'), 'END', [2 ** 29, 2 ** 30]);
  const script = `import { searchFileLines } from 'boyer-moore-wasm/node';
    for await (const { text } of searchFileLines(${JSON.stringify(join(folder, 'line'))}, 'END')) console.log(text.length);
    console.log(process.memoryUsage.rss() < 200e6);`;
  expect(node(['--input-type=module', '-e', script]).stdout).toBe('259\ntrue\n');
});

/** Only root can make one, and only where the system has loop devices to spare. */
const device = (() => {
  write('disk', Buffer.alloc(4096).fill('needle', 700, 706));
  return spawnSync('losetup', ['--find', '--show', join(folder, 'disk')], {
    encoding: 'utf8',
  }).stdout?.trim();
})();
afterAll(() => void (device && spawnSync('losetup', ['--detach', device])));

test.runIf(device)('a block device on standard input', () => {
  const stdio = [openSync(device), 'pipe', 'pipe'];
  expect(node([COMMAND, 'needle'], { stdio })).toEqual(found('700:needle\n'));
  closeSync(stdio[0]);
});

test.each([
  [1000, 2 ** 29, 8, true],
  [1000, 2 ** 29, 2, false],
  [100_000, 2 ** 29, 8, false],
  [1_000_000, 2 ** 40, 8, false],
])(
  "'auto' weighs what %i needles cost each thread, on %i bytes and %i cores",
  (count, size, cores, takesThreads) => {
    const sparse = JSON.stringify(writeSparse(join(folder, `${count}`), 'needle0', [0, size]));
    const body = `let workers = 0;
    process.on('worker', () => workers++);
    (await import('node:os')).default.availableParallelism = () => ${cores};
    (await import('node:module')).syncBuiltinESMExports();
    const set = compileSet(Array.from({ length: ${count} }, (_, index) => 'needle' + index));
    for await (const _ of searchFile(${sparse}, set, { threads: 'auto' })) break;
    return workers > ${takesThreads ? 1 : 0};`;
    expect(evaluate(body)).toBe(takesThreads);
  },
);

test.runIf(process.platform === 'linux')('iterators that are dropped give all back', () => {
  const sparse = JSON.stringify(writeSparse(join(folder, 'dropped'), 'END\n', [0, 2 ** 25]));
  const body = `const { readdirSync } = await import('node:fs');
    const { createHook } = await import('node:async_hooks');
    const descriptors = () => readdirSync('/proc/self/fd').length;
    await countFile(${sparse}, 'END');
    const before = descriptors();
    // They are held until they are counted, since the collector may run at any time.
    const held = [];
    const open = async (search) => {
      // Both options lead back to the iterator.
      const iterator = search(${sparse}, 'END', { signal: new AbortController().signal, onProgress: () => iterator });
      held.push(iterator);
      await iterator.next();
    };
    for (const search of [searchFile, searchFileLines]) for (let count = 0; count < 4; count++) await open(search);
    const opened = descriptors() - before;
    held.length = 0;
    for (let tries = 0; tries < 50 && descriptors() > before; tries++) {
      gc();
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    const reading = new Set();
    let most = 0;
    createHook({
      init: (id, type) => type === 'FSREQCALLBACK' && (most = Math.max(most, reading.add(id).size)),
      before: (id) => reading.delete(id),
    }).enable();
    await countFile(${sparse}, 'END');
    return [opened, descriptors() - before, most > 1];`;
  expect(evaluate(body)).toEqual([8, 0, true]);
});

test.runIf(process.platform === 'linux')('iterators that are dropped stop their threads', () => {
  const sparse = JSON.stringify(writeSparse(join(folder, 'threaded'), 'END', [0, 2 ** 28]));
  const body = `let [started, running] = [0, 0];
    process.on('worker', (worker) => (started++, running++, worker.on('exit', () => running--)));
    const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
    const kept = [];
    const open = async () => {
      const iterator = searchFile(${sparse}, 'END', { threads: 2, onProgress: () => iterator });
      kept.push(iterator);
      await iterator.next();
    };
    for (let count = 0; count < 3; count++) await open();
    // They start only once a search has been kept waiting for a while.
    for (let tries = 0; tries < 500 && started < 6; tries++) await pause();
    kept.length = 0;
    for (let tries = 0; tries < 500 && running > 0; tries++) await pause(gc());
    return [started, running];`;
  expect(evaluate(body)).toEqual([6, 0]);
});

test.runIf(process.platform === 'linux').each([1_400_000, 4_000_000, 30_000_000])(
  'under ulimit -v %i, threads abort nothing',
  (limit) => {
    writeSparse(join(folder, 'limited'), 'needle', [5, 6e8]);
    const script = `ulimit -v ${limit}; "$0" -c needle limited && "$0" --threads 8 -c needle limited`;
    expect(run('bash', ['-c', script, COMMAND], { cwd: folder })).toEqual(found('2\n2\n'));
  },
);
