import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { compile, findAll, indexOf } from '../src/index.js';
import { UTF8 } from '../src/pattern/encodings.js';
import { foldNeedle } from '../src/pattern/folder.js';
import { buildShiftTables } from '../src/pattern/shift-tables.js';
import { CHOICES } from './support/data.js';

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

  test('a needle of exactly 16 MiB', () => {
    const haystack = Buffer.alloc(2 ** 24 + 3, 'ab');
    expect([...findAll(haystack, haystack.subarray(0, 2 ** 24), { engine })]).toEqual([0, 2]);
  });
});

test('building tables leaves a Buffer as it was', () => {
  const needle = Buffer.from('Needle');
  buildShiftTables(needle, 1, 1);
  foldNeedle(needle, undefined, UTF8);
  expect(String(needle)).toBe('Needle');
});

test('an empty result can be transferred', () => {
  const none = findAll('hay', 'needle');
  structuredClone(none, { transfer: [none.buffer] });
  expect([...findAll('hay', 'needle')]).toEqual([]);
});
