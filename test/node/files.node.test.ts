import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { findAll } from '../../src/index.js';
import { collect } from '../support/chunks.js';
import { ENGINES, randomBytes, scaled, seededRandom, utf16 } from '../support/data.js';
import { expectSame, naive } from '../support/oracle.js';
import { succeed, temporaryFolder } from '../support/processes.js';
import { reads } from '../support/watch-reads.js';

const { countFile, searchFile } = await import('../../src/node/index.js');
afterEach(() => Object.assign(reads, { maxLength: Infinity, failFrom: Infinity }));

const MIB = 2 ** 20;
const { folder, write } = temporaryFolder();
const bytes = randomBytes(seededRandom(1), 6 * MIB + 777, 3);
for (let edge = 1; edge <= 6; edge++) bytes.set(Buffer.from('abcabcabcabc'), edge * MIB - edge);
const path = write('text', bytes);
const NEEDLE = 'abcabcabc';
const ALL = naive(bytes, Buffer.from(NEEDLE));
const isLinux = existsSync('/proc/self/fd');

function makePipe(name) {
  succeed('mkfifo', [join(folder, name)]);
  return join(folder, name);
}

describe.each(ENGINES)('%s engine', (engine) => {
  test('any range, limit and overlap gives what the search in memory gives', async () => {
    const index = fc.oneof(
      fc.integer({ min: -7 * MIB, max: 7 * MIB }),
      fc.constantFrom(0, MIB, -1, 2.5, Infinity),
    );
    const options = fc.record(
      { start: index, end: index, overlapping: fc.boolean(), limit: fc.nat(400) },
      { requiredKeys: [] },
    );
    await fc.assert(
      fc.asyncProperty(options, async (chosen) => {
        const expected = findAll(bytes, NEEDLE, chosen);
        expectSame(await collect(searchFile(path, NEEDLE, { ...chosen, engine })), expected);
        expect(await countFile(path, NEEDLE, { ...chosen, engine })).toBe(expected.length);
      }),
      { numRuns: scaled(40) },
    );
  });

  test('UTF-16 matches at even offsets of the file, whatever the start', async () => {
    const file = write('utf16', utf16('xyX\u7800\0'));
    const options = { encoding: 'utf-16le', ignoreCase: true, start: 1, engine };
    expect(await collect(searchFile(file, 'x', options))).toEqual([4]);
  });
});

test.each([2, 7, 48])('%i shards lose and double no match', async (shards) => {
  const size = Math.ceil(bytes.length / shards) - 3;
  const parts = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    collect(
      searchFile(path, NEEDLE, {
        start: index * size,
        end: (index + 1) * size + NEEDLE.length - 1,
      }),
    ),
  );
  expectSame((await Promise.all(parts)).flat(), ALL);
});

test('short reads, and a path as a URL or a Buffer', async () => {
  reads.maxLength = 30_001;
  expectSame(await collect(searchFile(pathToFileURL(path), NEEDLE)), ALL);
  expect(await countFile(Buffer.from(path), NEEDLE)).toBe(ALL.length);
});

test('an empty file, and progress', async () => {
  expect(await countFile(write('empty', ''), 'a', { start: -1 })).toBe(0);
  const heard = [];
  await countFile(path, 'a', { start: 5 * MIB, onProgress: (bytesRead) => heard.push(bytesRead) });
  expect(heard).toEqual([MIB, MIB + 777]);
});

test('the event loop turns while dense matches are handed out', async () => {
  let turns = 0;
  const turn = () => (immediate = setImmediate(turn, turns++));
  let immediate = setImmediate(turn);
  const seenAt = new Set();
  for await (const _ of searchFile(write('dense', 'a'.repeat(200_000)), 'a')) seenAt.add(turns);
  clearImmediate(immediate);
  expect(seenAt.size).toBeGreaterThan(10);
});

test('a small file takes memory in proportion, and one that grows is read to its end', async () => {
  const small = write('small', 'a needle');
  reads.targets.clear();
  const counts = await Promise.all(Array.from({ length: 200 }, () => countFile(small, 'needle')));
  expect([
    new Set(counts),
    Math.max(...[...reads.targets].map(({ byteLength }) => byteLength)),
  ]).toEqual([new Set([1]), 9]);
  const offsets = searchFile(small, 'needle');
  reads.onNext = () => appendFileSync(small, `${'.'.repeat(2 * MIB)}needle`);
  expect(await collect(offsets)).toEqual([2, 2 * MIB + 8]);
});

test('neighbours outside the range still count', async () => {
  const file = write('words', 'éab ab abé');
  const options = { wholeWord: true, start: 2, end: 10 };
  expect(await collect(searchFile(file, 'ab', options))).toEqual([5]);
});

test('with text, a file is decoded and offsets count code units', async () => {
  const text = `${'я😀'.repeat(200_000)}да, да`;
  for (const [encoding, encode] of [
    ['utf-8', Buffer.from],
    ['utf-16le', utf16],
  ]) {
    const file = write('decoded', encode(`\ufeff${text}`));
    const options = { text: true, encoding, threads: 2 };
    expect(await collect(searchFile(file, 'да', options))).toEqual([600_000, 600_004]);
    expect(await countFile(file, 'да', { ...options, start: 600_001 })).toBe(1);
  }
  expect(() => searchFile(path, 'a', { text: true, start: -1 })).toThrow(/start must be/);
  expect(() => searchFile(path, 'a', { text: 1 })).toThrow(/text must be true or false/);
});

test('bad arguments and missing files are named', async () => {
  expect(() => searchFile(3, 'a')).toThrow(/path must be/);
  expect(() => searchFile(path, '')).toThrow(RangeError);
  expect(() => searchFile(path, 'a', { end: '9' })).toThrow(/end must be a number/);
  await expect(countFile(join(folder, 'missing'), 'a')).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(countFile(folder, 'a')).rejects.toMatchObject({ code: 'EISDIR' });
});

describe.runIf(isLinux)('on Linux', () => {
  test('a file that reports size 0, and an endless device', async () => {
    expect([await collect(searchFile('/proc/version', ' ', { start: 6 }))]).toEqual([
      naive(readFileSync('/proc/version'), [32], { start: 6 }),
    ]);
    expect(await countFile('/dev/zero', 0, { end: 3 * MIB + 1 })).toBe(3 * MIB + 1);
  });

  test.runIf(existsSync('/proc/self/pagemap'))('a file that takes only whole records', async () => {
    expect(await countFile('/proc/self/pagemap', 0, { end: 200_000 })).toBeGreaterThan(0);
  });

  test('a file under a write lease is read once that is given up', async () => {
    const file = write('leased', 'a needle');
    const [F_SETLEASE, F_WRLCK] = [1024, 1];
    const script = `open(F, '+<', shift) && fcntl(F, ${F_SETLEASE}, ${F_WRLCK}) or die $!; $| = 1; print 'held'; sleep 60`;
    // The signal that asks for the lease ends its holder.
    const holder = spawn('perl', ['-e', script, file], { stdio: ['ignore', 'pipe', 'inherit'] });
    await once(holder.stdout, 'data');
    const [count] = await Promise.all([countFile(file, 'needle'), once(holder, 'close')]);
    expect(count).toBe(1);
  });

  test('a size that is not true is not counted from', async () => {
    for (const file of ['/proc/self/limits', '/sys/devices/system/cpu/online'].filter(existsSync))
      await expect(countFile(file, '\n', { end: -1 })).rejects.toThrow(/end must not be negative/);
  });

  test('a pipe whose writer comes late', async () => {
    const pipe = makePipe('late');
    const searching = collect(searchFile(pipe, NEEDLE, { start: 1000 }));
    await new Promise((resolve) => setTimeout(resolve, 50));
    await writeFile(pipe, bytes);
    expectSame(
      await searching,
      ALL.filter((offset) => offset >= 1000),
    );
    await expect(countFile(pipe, 'a', { start: -5 })).rejects.toThrow(/start must not be negative/);
  });

  const fail = () => {
    throw new Error('in onProgress');
  };
  const WAYS_OUT = {
    'the end': () => countFile(path, 'a'),
    'a limit': () => collect(searchFile(path, NEEDLE, { limit: 150 })),
    'a limit of 0': () => countFile(path, 'a', { limit: 0 }),
    async 'a break'() {
      for await (const offset of searchFile(path, NEEDLE)) if (offset > 2 * MIB) break;
    },
    'an abort'() {
      const controller = new AbortController();
      const options = {
        signal: controller.signal,
        onProgress: (read) => read > MIB && controller.abort('stop'),
      };
      return expect(countFile(path, 'a', options)).rejects.toBe('stop');
    },
    async 'an abort on a silent pipe'() {
      const pipe = makePipe('silent');
      const writer = await open(pipe, 'r+');
      await expect(countFile(pipe, 'a', { signal: AbortSignal.timeout(20) })).rejects.toThrow(
        /timeout/,
      );
      await writer.close();
    },
    async 'aborts on more pipes without a writer than Node has threads'() {
      const signal = AbortSignal.timeout(20);
      const pipes = Array.from({ length: 9 }, (_, index) => makePipe(`unopened ${index}`));
      const outcomes = await Promise.allSettled(
        pipes.map((pipe) => countFile(pipe, 'a', { signal })),
      );
      expect(outcomes.map(({ reason }) => reason)).toEqual(Array(9).fill(signal.reason));
    },
    async 'a pipe whose writer leaves at once'() {
      const pipe = makePipe('empty pipe');
      expect(await Promise.all([countFile(pipe, 'a'), writeFile(pipe, '')])).toEqual([
        0,
        undefined,
      ]);
    },
    'a callback that throws': () =>
      expect(countFile(path, 'a', { onProgress: fail })).rejects.toThrow('in onProgress'),
    'a failed read'() {
      reads.failFrom = 2 * MIB;
      return expect(countFile(path, 'a')).rejects.toThrow('EIO');
    },
    'a directory': () => expect(countFile(folder, 'a')).rejects.toThrow(/directory/),
  };
  test.each(Object.keys(WAYS_OUT))('the file is closed after %s', async (way) => {
    const before = readdirSync('/proc/self/fd').length;
    await WAYS_OUT[way]();
    expect(readdirSync('/proc/self/fd').length).toBe(before);
  });
});
