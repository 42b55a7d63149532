// Watches the real WebAssembly API, to show what each engine does with it.

import { beforeEach, expect, test } from 'vitest';
import { utf8 } from '../support/data.js';

const calls = [];
const memories = [];
const { Instance } = WebAssembly;
WebAssembly.Instance = function WatchedInstance(module, imports) {
  const { exports } = new Instance(module, imports);
  const { memory } = imports.env;
  memories.push(memory);
  const search = (...args) => {
    calls.push(memory);
    return exports.search(...args);
  };
  return { exports: { ...exports, search } };
};
const { allocate, compile, count, findAll } = await import('../../src/index.js');

beforeEach(() => {
  calls.length = 0;
});

const haystack = utf8(`${'hay '.repeat(5000)}needle`);

test("importing and engine 'js' never touch WebAssembly", () => {
  expect(findAll(haystack, 'needle', { engine: 'js' })).toEqual(Float64Array.of(20_000));
  expect(compile('needle', { engine: 'js' }).engine).toBe('js');
  expect(memories).toEqual([]);
});

test.each([
  ['short bytes', utf8('a needle'), {}, 2],
  ['long bytes', haystack, {}, 20_000],
  ['bytes, ignoring case', haystack, { ignoreCase: true }, 20_000],
  ['a string, ignoring case', 'a NEEDLE', { ignoreCase: true }, 2],
])('%s enter the kernel, in both directions', (_, text, options, offset) => {
  for (const engine of ['wasm', 'auto']) {
    const searcher = compile('needle', { ...options, engine });
    expect(searcher.engine).toBe('wasm');
    for (const method of ['indexOf', 'lastIndexOf']) {
      calls.length = 0;
      expect(searcher[method](text)).toBe(offset);
      expect(calls.length).toBeGreaterThan(0);
    }
  }
});

test('5,000 live searchers share one memory', () => {
  const searchers = Array.from({ length: 5000 }, (_, index) => compile(`<${index}>`));
  const text = utf8(searchers.map((_, index) => `<${index}>`).join(''));
  expect(
    searchers.every((searcher) => searcher.engine === 'wasm' && searcher.count(text) === 1),
  ).toBe(true);
  expect(memories.length).toBe(1);
});

test('a 1 GiB haystack leaves the memory small', () => {
  const large = new Uint8Array(2 ** 30);
  large.set(utf8('needle'), 2 ** 30 - 6);
  expect(findAll(large, 'needle')).toEqual(Float64Array.of(2 ** 30 - 6));
  expect(memories[0].buffer.byteLength).toBeLessThan(2 ** 20);
});

test('allocated bytes and their views are searched where they lie', () => {
  const bytes = allocate(haystack.length);
  bytes.set(haystack);
  expect(count(bytes, 'needle')).toBe(1);
  expect(findAll(new DataView(bytes.buffer, 100, bytes.length - 100), 'needle')[0]).toBe(19_900);
  expect(new Set(calls.map((memory) => memory.buffer === bytes.buffer))).toEqual(new Set([true]));
});
