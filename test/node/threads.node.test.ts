// Through the built package, since a worker's program is a file of the build.

import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { afterEach, expect, test } from 'vitest';
import { collect } from '../support/chunks.js';
import { randomBytes, seededRandom } from '../support/data.js';
import { expectSame } from '../support/oracle.js';
import { node, repository, temporaryFolder } from '../support/processes.js';

const require = createRequire(import.meta.url);
const [{ compile }, { compileSet }, { countFile, searchFile }] = ['index', 'set', 'node'].map(
  (name) => require(repository(`dist/cjs/${name}.js`)),
);
const { write } = temporaryFolder();
const bytes = Buffer.from(randomBytes(seededRandom(1), 6 * 2 ** 20 + 77, 4)).fill(
  'a',
  3_000_001,
  4_400_000,
);
for (let at = 0; at < bytes.length; at += 5) if (bytes[at] === 100) bytes[at] = 32;
for (let at = 11; at < 3_000_000; at += 97) bytes.write(at % 2 ? 'á' : '\u0301', at);
const path = write('text', bytes);

const workers = [];
process.on('worker', (worker) => {
  const watch = { worker, answers: -1, hasExited: false };
  workers.push(watch);
  worker.on('message', () => watch.answers++).on('exit', () => (watch.hasExited = true));
});
afterEach(() => {
  expect(workers.splice(0).filter(({ hasExited }) => !hasExited)).toEqual([]);
});

/** Stops after the first match until both workers are there, so that they do the later parts. */
async function begin(needle, options, file = path) {
  const iterator = searchFile(file, needle, { ...options, threads: 2 });
  const first = await iterator.next();
  await expect
    .poll(() => workers.filter(({ answers }) => answers >= 0).length, { timeout: 60_000 })
    .toBe(2);
  return { iterator, first: first.value };
}

const WORDS = ['abcab', 'abcabc', 'ccccc', 'dbdbd', 'a'.repeat(1001), 'bb', 'dcb'];

test.each([
  ['a needle', () => compile('abcabca'), {}],
  [
    'a needle that overlaps itself',
    () => compile('a'.repeat(9)),
    { overlapping: false, start: 7, end: -9 },
  ],
  [
    'dense matches, in parts that stop early',
    () => compile('aaaaaaaa'),
    { start: 1_500_000, end: 3_400_000 + 2e5 },
  ],
  [
    'whole words, ignoring case',
    () => compile('ABCA', { wholeWord: true, ignoreCase: true, engine: 'js' }),
    {},
  ],
  ['wildcards', () => compile('61 ?? 63 6? 62 ??', { encoding: 'hex' }), { overlapping: false }],
  ['accents ignored', () => compileSet(['ábcab', 'ccccc'], { ignoreAccents: true }), {}],
  [
    'nested needles, in parts that stop among them',
    () => compileSet([9, 10, 11, 12, 13].map((length) => 'a'.repeat(length))),
    { start: 2_000_000, end: 3_080_000 },
  ],
  ['words of chosen characters', () => compileSet(['abca', ' bb'], { wholeWord: /[aá]/g }), {}],
  ['a set', () => compileSet(WORDS.slice(0, 5)), { overlapping: false }],
  ['a set of whole words', () => compileSet([...WORDS, 'abca'], { wholeWord: true }), {}],
])('%s: the result in memory, in order', async (_, create, options) => {
  const sought = create();
  const found = sought.findAll(bytes, options);
  const { iterator, first } = await begin(sought, options);
  const all = [first, ...(await collect(iterator))];
  expectSame(
    all.map((match) => match.offset ?? match),
    found.offsets ?? found,
  );
  if (found.indexes)
    expectSame(
      all.map(({ index }) => index),
      found.indexes,
    );
  expect(workers.some(({ answers }) => answers > 0)).toBe(true);
  expect(await countFile(path, sought, { ...options, threads: 3 })).toBe(all.length);
});

test.each([
  ['none starts', `<${'-'.repeat(997)}>`],
  ['others start', '-'.repeat(999)],
])("a match lies across each part's start, and %s under it", async (_, needle) => {
  const file = write('chain', needle.repeat(6000));
  const { iterator, first } = await begin(needle, { overlapping: false }, file);
  expectSame(
    [first, ...(await collect(iterator))],
    Array.from({ length: 6000 }, (_, place) => 999 * place),
  );
  expect(workers.some(({ answers }) => answers > 0)).toBe(true);
});

test('a part that stops among the matches at one offset gives none of them twice', async () => {
  const count = 3_000_005;
  const dense = write('dense', Buffer.from('a😀  '.repeat(count)));
  const set = compileSet(['61', '61 ??'], { encoding: 'hex', wholeWord: true });
  let found = 0;
  for await (const _ of searchFile(dense, set, { threads: 2 })) found++;
  expect(found).toBe(2 * count);
});

test('a limit, and progress', async () => {
  const heard = [];
  const all = compile('abcabca').findAll(bytes);
  expectSame(
    await collect(searchFile(path, 'abcabca', { threads: 2, limit: 100 })),
    all.slice(0, 100),
  );
  await countFile(path, 'abcabca', { threads: 2, onProgress: (read) => heard.push(read) });
  expect([heard.length > 4, heard.at(-1), heard]).toEqual([
    true,
    bytes.length,
    heard.toSorted((a, b) => a - b),
  ]);
});

test('a slow consumer holds the threads back, and a break ends them', async () => {
  const { iterator } = await begin('abcab');
  await setTimeout(100);
  expect(workers[0].answers + workers[1].answers).toBeLessThanOrEqual(8);
  await iterator.return();
});

test('an abort ends every thread', async () => {
  const controller = new AbortController();
  const { iterator } = await begin('abcab', { signal: controller.signal });
  controller.abort('why');
  await expect(iterator.next()).rejects.toBe('why');
});

test('a dead worker is an error, and ends the other', async () => {
  const { iterator } = await begin('abcab');
  await workers[0].worker.terminate();
  await expect(collect(iterator)).rejects.toThrow(/a search thread ended/);
});

test('a search that is never finished does not keep the process alive', () => {
  const script = `import { searchFile } from 'boyer-moore-wasm/node';
    const offsets = searchFile(${JSON.stringify(path)}, 'abcab', { threads: 2 });
    let ready = 0;
    process.on('worker', (worker) => worker.once('message', () => ready++));
    console.log((await offsets.next()).value);
    while (ready < 2) await new Promise((resolve) => setTimeout(resolve, 20));`;
  expect(node(['--input-type=module', '-e', script])).toEqual({
    status: 0,
    stdout: `${bytes.indexOf('abcab')}\n`,
    stderr: '',
  });
});

test('a search that ends before threads could help starts none, however many are asked for', async () => {
  const counts = [];
  for (const threads of [2, 64])
    counts.push(await countFile(path, 'abcabca', { threads, end: 6e5 }));
  const count = compile('abcabca').count(bytes, { end: 6e5 });
  expect([counts, workers]).toEqual([[count, count], []]);
});

test('a wait starts no threads once the whole file has been read', async () => {
  const iterator = searchFile(write('short', bytes.subarray(0, 6e5)), 'abcab', { threads: 2 });
  await iterator.next();
  await setTimeout(300);
  await iterator.return();
  expect(workers).toEqual([]);
});

test('the wait before threads start does not keep the process alive either', () => {
  const script = `import { searchFile } from 'boyer-moore-wasm/node';
    await searchFile(${JSON.stringify(path)}, 'abcab', { threads: 2, end: 11e5 }).next();
    console.log(process.getActiveResourcesInfo().includes('Timeout'));`;
  expect(node(['--input-type=module', '-e', script]).stdout).toBe('false\n');
});

test("threads do without the global timers, which under jsdom are a browser's", () => {
  const script = `import { searchFile } from 'boyer-moore-wasm/node';
    import { setTimeout as pause } from 'node:timers/promises';
    globalThis.setInterval = globalThis.setTimeout = () => 1;
    delete globalThis.setImmediate;
    let [count, workers] = [0, 0];
    process.on('worker', () => workers++);
    for await (const _ of searchFile(${JSON.stringify(path)}, 'abcabca', { threads: 2 }))
      if (count++ === 0) await pause(300);
    console.log(count, workers);`;
  expect(node(['--input-type=module', '-e', script])).toEqual({
    status: 0,
    stdout: `${compile('abcabca').count(bytes)} 2\n`,
    stderr: '',
  });
});

test('no more threads start than there are cores', async () => {
  const iterator = searchFile(path, 'abcab', { threads: 1000 });
  await iterator.next();
  await expect.poll(() => workers.length).toBeGreaterThan(1);
  expect(workers.length).toBeLessThanOrEqual(availableParallelism());
  await iterator.return();
});

test("'auto' starts none for a small file, and bad values are named", async () => {
  expect([await countFile(path, 'abcabca', { threads: 'auto' }), workers]).toEqual([
    compile('abcabca').count(bytes),
    [],
  ]);
  for (const threads of [0, 1.5, Infinity, 'many', null])
    expect(() => searchFile(path, 'a', { threads })).toThrow(/threads must be/);
});
