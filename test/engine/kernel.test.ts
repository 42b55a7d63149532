import { beforeEach, expect, test } from 'vitest';
import { allocate, compile, count, findAll } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { utf8 } from '../support/data.js';
import { calls, memories } from '../support/watch-kernel.js';

beforeEach(() => {
  calls.length = 0;
});

const haystack = utf8(`${'hay '.repeat(5000)}needle`);

test("importing and engine 'js' never touch WebAssembly", () => {
  expect(findAll(haystack, 'needle', { engine: 'js' })).toEqual(Float64Array.of(20_000));
  expect(compile('needle', { engine: 'js' }).engine).toBe('js');
  expect(memories).toEqual([]);
});

test('a few bytes do not load the kernel, and more do', () => {
  expect(findAll(utf8('a needle'), 'needle')).toEqual(Float64Array.of(2));
  expect(memories).toEqual([]);
  expect(count(haystack, 'needle')).toBe(1);
  expect(memories.length).toBe(1);
});

test.each([
  ['short bytes', utf8('a needle'), {}, 2],
  ['long bytes', haystack, {}, 20_000],
  ['bytes, ignoring case', haystack, { ignoreCase: true }, 20_000],
  ['a string, ignoring case', 'a NEEDLE', { ignoreCase: true }, 2],
])('%s enter the kernel, in both directions', (_, text, options, offset) => {
  for (const engine of text === haystack ? ['wasm', 'auto'] : ['wasm']) {
    for (const method of ['indexOf', 'lastIndexOf']) {
      const searcher = compile('needle', { ...options, engine });
      expect(searcher.engine).toBe('wasm');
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

test('allocated bytes and their views are searched where they lie', () => {
  const bytes = allocate(haystack.length);
  bytes.set(haystack);
  expect(count(bytes, 'needle')).toBe(1);
  expect(findAll(new DataView(bytes.buffer, 100, bytes.length - 100), 'needle')[0]).toBe(19_900);
  expect(new Set(calls.map((memory) => memory.buffer === bytes.buffer))).toEqual(new Set([true]));
});

test('a set searches allocated bytes where they lie, whatever was written beside them', () => {
  const bytes = allocate(haystack.length);
  const set = compileSet(['needle', 'thread', 'button', 'thimble', 'pin']);
  for (const junk of [0, 255]) {
    new Uint8Array(bytes.buffer).fill(junk).set(haystack);
    expect([...set.findAll(bytes).offsets]).toEqual([20_000]);
  }
  expect(new Set(calls.map((memory) => memory.buffer === bytes.buffer))).toEqual(new Set([true]));
});

test.each([0, 100])('a copy of bytes at %i in a page lies there in its own page', (offset) => {
  const bytes = new Uint8Array(new WebAssembly.Memory({ initial: 1 }).buffer, offset);
  bytes.set([255, 254, 253, offset]);
  expect(count(bytes.subarray(0, 9000), 'needle', { engine: 'wasm' })).toBe(0);
  expect([...new Uint8Array(calls[0].buffer, offset, 4)]).toEqual([255, 254, 253, offset]);
});
