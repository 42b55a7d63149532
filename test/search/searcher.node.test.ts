import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { compile, findAll, indexOf } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { Replacer, Scanner, Splitter } from '../../src/stream/index.js';
import { CHOICES } from '../support/data.js';
import { expectMatches } from '../support/oracle.js';

describe.each(CHOICES)('%s engine', (engine) => {
  test("a number means what it means to the haystack's own method", () => {
    const indexes = [
      undefined,
      -Infinity,
      -99,
      -8,
      -7,
      -3,
      -1,
      -0.5,
      0,
      1,
      2.7,
      5,
      7,
      99,
      Infinity,
      Number.NaN,
    ];
    for (const haystack of [Buffer.from('abaabab'), 'abaabab', Buffer.alloc(0), '']) {
      for (const needle of ['', 'a', 'ab', 'abaabab', 'c']) {
        const searcher = compile(needle, { engine });
        for (const method of ['indexOf', 'lastIndexOf', 'includes']) {
          const ours = indexes.map((index) => searcher[method](haystack, index));
          expect(ours, `${method} ${needle}`).toEqual(
            indexes.map((index) => haystack[method](needle, index)),
          );
        }
      }
    }
  });

  test('bytes from another realm, and shared ones', () => {
    const [haystack, needle] = runInNewContext('[Uint8Array.of(4, 5, 6), Uint8Array.of(5, 6)]');
    expect(indexOf(haystack, needle, { engine })).toBe(1);
    expect(indexOf(haystack.buffer, needle.buffer, { engine })).toBe(1);
    const shared = new SharedArrayBuffer(300_000);
    new Uint8Array(shared).set([5, 6], 299_998);
    expect(indexOf(shared, needle, { engine })).toBe(299_998);
  });

  test('a Buffer needle is copied, and a Buffer splits into Buffers', () => {
    const needle = Buffer.from(';');
    const searcher = compile(needle, { engine });
    needle.fill(0);
    expect(searcher.split(Buffer.from('a;b')).map(String)).toEqual(['a', 'b']);
  });

  test('building tables leaves a Buffer as it was', () => {
    const needle = Buffer.from('Neeeeedle');
    for (const ignoreCase of [false, true]) {
      const haystack = Buffer.from(`${'Neeeeedl Neeeeedle '.repeat(999)}`);
      const searcher = compile(needle, { engine, ignoreCase });
      expect([searcher.count(haystack), searcher.lastIndexOf(haystack, 20)]).toEqual([999, 9]);
    }
    expect(String(needle)).toBe('Neeeeedle');
  });

  test('a needle of exactly 16 MiB', () => {
    const haystack = Buffer.alloc(2 ** 24 + 3, 'ab');
    expect([...findAll(haystack, haystack.subarray(0, 2 ** 24), { engine })]).toEqual([0, 2]);
  });

  test.each([{}, { ignoreAccents: true }, { wholeWord: true }])(
    '`findAll` keeps each of many matches, in order: %o',
    (options) => {
      const text = 'ab '.repeat(600_000);
      const searcher = compile('ab', { engine, ...options });
      const summary = (offsets) => [offsets.length, offsets.every((at, index) => at === 3 * index)];
      expect(summary(searcher.findAll(text))).toEqual([600_000, true]);
      expect(summary(searcher.findAll(Buffer.from(text), { limit: 550_000 }))).toEqual([
        550_000,
        true,
      ]);
      // A set fills the same list.
      expect(summary(compileSet(['ab', 'c'], { engine }).findAll(text).offsets)).toEqual([
        600_000,
        true,
      ]);
    },
  );
});

test("a Buffer's own methods are not trusted", () => {
  const haystack = Buffer.from(`${'.'.repeat(400_000)}needle.`);
  const lie = () => Buffer.alloc(0);
  Object.assign(haystack, { subarray: lie, slice: lie, indexOf: () => -1, lastIndexOf: () => -1 });
  const searcher = compile('needle');
  expectMatches(searcher, haystack, [400_000], 6);
  expectMatches(compile('n'), haystack, [400_000], 1);
  expect(searcher.split(haystack).map(({ length }) => length)).toEqual([400_000, 1]);
  expect(searcher.replaceAll(haystack, '').length).toBe(400_001);
});

test.each([
  () => [findAll('hay', 'needle')],
  () => [new Scanner('needle').end()],
  () => Object.values(compileSet(['needle']).findAll('hay')),
  () => Object.values(new Scanner(compileSet(['needle'])).end()),
  () => [compile('hay').replaceAll(Buffer.from('hay'), '')],
  () => [new Replacer('needle', '').end()],
  () => new Splitter('needle').end(),
])('an empty result can be transferred, and spoils no other: %s', (give) => {
  const [earlier, sent] = [give(), give()];
  structuredClone(sent, { transfer: sent.map(({ buffer }) => buffer) });
  expect([...earlier, ...give()].map((result) => [...result])).toEqual(
    Array(2 * sent.length).fill([]),
  );
});
