import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { CHOICES, decode, textOf, utf8 } from '../support/data.js';

const {
  allocate,
  compile,
  count,
  findAll,
  includes,
  indexOf,
  lastIndexOf,
  matches,
  replaceAll,
  split,
} = library;

test('the main entry exports its interface and nothing more', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'allocate compile count findAll includes indexOf lastIndexOf matches replaceAll split useWasmModule',
  );
});

describe.each(CHOICES)('%s engine', (engine) => {
  const all = (text, needle, options) => [...findAll(utf8(text), needle, { engine, ...options })];

  test('cases that other libraries got wrong', () => {
    expect(all('xyzzz', 'zzz')).toEqual([2]);
    expect(all('TCCTCTCCTCCTC', 'TCCTC')).toEqual([0, 5, 8]);
    expect(all('TCCTCTCCTCCTC', 'TCCTC', { overlapping: false })).toEqual([0, 5]);
    expect(all('mmmn', 'mmn')).toEqual([1]);
    expect(all('red apple', 'apple', { end: 8 })).toEqual([]);
    expect(all('red apple', 'apple', { end: 9 })).toEqual([4]);
    expect(lastIndexOf(utf8('a-go-go'), 'go', { encoding: 'utf-8', engine })).toBe(5);
  });

  test.each([255, 256, 257, 65_536])('a needle of %i bytes after 1,000 dots', (length) => {
    const needle = `${'x'.repeat(length - 1)}y`;
    expect(all('.'.repeat(1000) + needle, needle)).toEqual([1000]);
  });

  test('the empty needle matches at every offset of the range', () => {
    const empty = compile('', { engine });
    for (const kiwi of [utf8('kiwi'), 'kiwi']) {
      expect([empty.indexOf(kiwi), empty.indexOf(kiwi, 9), empty.lastIndexOf(kiwi)]).toEqual([
        0, 4, 4,
      ]);
      expect([...empty.findAll(kiwi, { start: 1, end: 3, overlapping: false })]).toEqual([1, 2, 3]);
      expect([...empty.matches(kiwi, { limit: 2 })]).toEqual([0, 1]);
      expect([
        empty.count(kiwi),
        empty.count(kiwi, { limit: 0 }),
        empty.count(kiwi, { start: 3, end: 1 }),
      ]).toEqual([5, 0, 0]);
      expect(() => empty.split(kiwi)).toThrow(RangeError);
      expect(() => empty.replaceAll(kiwi, 'x')).toThrow(RangeError);
    }
    expect([...empty.matches(new Uint8Array(20_000), { overlapping: false })].length).toBe(20_001);
  });

  test('a range is read as subarray reads it', () => {
    const haystack = utf8('aaaaaa');
    const indexes = [undefined, -Infinity, -9, -2, -0.5, 0, 1.9, 4, 9, Infinity, Number.NaN];
    for (const start of indexes) {
      for (const end of indexes) {
        const view = haystack.subarray(start, end);
        const expected = Array.from(view, (_, index) => view.byteOffset + index);
        expect([...findAll(haystack, 'a', { start, end, engine })]).toEqual(expected);
      }
    }
  });

  test('every kind of bytes serves as haystack and needle, from the start of its view', () => {
    const kinds = (...values) => {
      const { buffer } = Uint8Array.of(9, ...values, 9);
      const views = [Uint8Array, Int8Array, Uint8ClampedArray, DataView].map(
        (Kind) => new Kind(buffer, 1, values.length),
      );
      return [...views, buffer.slice(1, -1)];
    };
    for (const haystack of kinds(4, 200, 6)) {
      for (const needle of [...kinds(200, 6), 200])
        expect(indexOf(haystack, needle, { engine })).toBe(1);
      expect(includes(haystack, 9, { engine })).toBe(false);
    }
  });

  test('the needle is copied', () => {
    const needle = utf8('ab');
    const searcher = compile(needle, { engine });
    needle.fill(0);
    expect(searcher.indexOf(utf8('cab'))).toBe(1);
  });

  test('split and replaceAll agree with the string methods', () => {
    fc.assert(
      fc.property(
        textOf('aaab', 0, 300),
        textOf('ab', 1, 5),
        textOf('xя$&', 0, 60),
        (text, needle, replacement) => {
          const pieces = text.split(needle);
          expect(split(text, needle, { engine })).toEqual(pieces);
          expect(split(utf8(text), needle, { engine }).map(decode)).toEqual(pieces);
          expect(replaceAll(text, needle, replacement, { engine })).toBe(pieces.join(replacement));
          expect(decode(replaceAll(utf8(text), needle, replacement, { engine }))).toBe(
            pieces.join(replacement),
          );
        },
      ),
    );
  });

  test('split gives views, and replaceAll new bytes', () => {
    const haystack = utf8('a;b');
    expect(split(haystack, ';', { engine })[1].buffer).toBe(haystack.buffer);
    expect(replaceAll(haystack, 'x', 'y', { engine }).buffer).not.toBe(haystack.buffer);
    expect(replaceAll(haystack, 59, 44, { engine })).toEqual(utf8('a,b'));
  });

  test('half-read iterators and other searches interleave', () => {
    const haystack = utf8('ab'.repeat(10_000));
    const [first, second] = ['aba', 'b'].map((needle) => matches(haystack, needle, { engine }));
    for (let index = 0; index < 9999; index++) {
      if (first.next().value !== 2 * index || second.next().value !== 2 * index + 1)
        expect.fail(`at ${index}`);
      if (index % 500 === 0) expect(count(haystack, 'bab', { engine })).toBe(9999);
    }
    expect([...first, ...second]).toEqual([19_999]);
  });

  test('an iterator is lazy, and ends if its buffer is taken away', () => {
    const haystack = new Uint8Array(1_000_000).fill(1, 0, 1);
    const iterator = matches(haystack, 1, { engine });
    expect(iterator.next().value).toBe(0);
    haystack[50_000] = haystack[999_999] = 1;
    expect(iterator.next().value).toBe(50_000);
    structuredClone(haystack.buffer, { transfer: [haystack.buffer] });
    expect([...iterator]).toEqual([]);
  });
});

test('a searcher stands for a needle, and options given with it override its own', () => {
  const searcher = compile('ab', { ignoreCase: true });
  expect(count('AB ab', searcher)).toBe(2);
  expect(count('AB ab', searcher, { ignoreCase: false })).toBe(1);
  expect(compile(searcher, { engine: 'js' }).count('AB ab')).toBe(2);
});

test('allocate gives zeroed bytes that no search changes or detaches', () => {
  const bytes = allocate(10_000);
  expect(bytes).toEqual(new Uint8Array(10_000));
  expect(count(bytes, new Uint8Array(3))).toBe(9998);
  expect(count(new Uint8Array(3_000_000), new Uint8Array(2_000_000))).toBe(1_000_001);
  expect(bytes).toEqual(new Uint8Array(10_000));
  expect(allocate(0).length).toBe(0);
});

test("writing all over an allocated array's buffer does not mislead a search", () => {
  const bytes = allocate(10_000);
  const searcher = compile('needle');
  expect(searcher.count(bytes)).toBe(0);
  new Uint8Array(bytes.buffer).fill(255).set(utf8('needle'), 7000);
  expect([...searcher.findAll(bytes)]).toEqual([7000]);
  expect(searcher.indexOf(bytes.buffer)).toBe(7000);
});

const bytes = Uint8Array.of(7, 44);
test.each([
  [() => indexOf(bytes, 300), RangeError, /needle must be an integer from 0 to 255, but got 300/],
  [() => indexOf(bytes, -1), RangeError, /got -1/],
  [() => indexOf(bytes, 1.5), RangeError, /got 1.5/],
  [() => indexOf(bytes, Number.NaN), RangeError, /got NaN/],
  [() => indexOf(bytes, /a/), TypeError, /needle must be a string, .* got a RegExp/],
  [() => indexOf(bytes, undefined), TypeError, /needle .* got undefined/],
  [() => indexOf(null, 'a'), TypeError, /haystack .* got null/],
  [() => indexOf([7], 'a'), TypeError, /haystack .* got an Array/],
  [() => indexOf(new Uint16Array(2), 'a'), TypeError, /Uint16Array.*new Uint8Array\(a.buffer/],
  [() => indexOf('a', bytes), TypeError, /needle must be text when the haystack is a string/],
  [() => indexOf(bytes, 'a', 'utf8'), TypeError, /options must be an object or a number/],
  [() => count(bytes, 'a', 3), TypeError, /options must be an object, but got 3/],
  [() => count(bytes, 'a', { start: '1' }), TypeError, /start must be a number/],
  [() => count(bytes, 'a', { limit: -1 }), RangeError, /limit must be an integer of 0 or more/],
  [() => matches(bytes, 'a', { limit: 0.5 }), RangeError, /limit/],
  [() => count(bytes, 'a', { overlapping: 0 }), TypeError, /overlapping must be true or false/],
  [() => compile('a', { engine: 'gpu' }), RangeError, /engine must be 'auto', 'wasm' or 'js'/],
  [() => compile('a', { engine: '\x1b\x9b' }), RangeError, /"\\u001b\\u009b"/],
  [
    () => compile('a').count(bytes, { ignoreCase: true }),
    TypeError,
    /ignoreCase must be given to compile/,
  ],
  [() => compile(new Uint8Array(2 ** 24 + 1)), RangeError, /16 MiB/],
  [() => compile('я'.repeat(2 ** 23 + 1)), RangeError, /16 MiB/],
  [() => replaceAll('a', 'a', bytes), TypeError, /replacement must be a string/],
  [() => replaceAll(bytes, 'a', {}), TypeError, /replacement .* got an Object/],
  [() => allocate(-1), RangeError, /byteLength/],
  [() => allocate(2 ** 60), RangeError, /byteLength/],
  [() => allocate('1'), TypeError, /byteLength/],
  [() => library.useWasmModule(bytes), TypeError, /module must be a WebAssembly.Module/],
  [
    () => library.useWasmModule(new WebAssembly.Module(utf8('\0asm\x01\0\0\0'))),
    TypeError,
    /kernel.wasm/,
  ],
])('bad input: %s', (call, kind, message) => {
  expect(call).toThrow(kind);
  expect(call).toThrow(message);
});

test('findAll gives millions of offsets in order, time after time', () => {
  const text = new Uint8Array(2_500_000).fill(97);
  for (const engine of ['wasm', 'js', 'wasm']) {
    const offsets = findAll(text, 'aa', { engine });
    expect(offsets.length).toBe(text.length - 1);
    expect(offsets.findIndex((offset, place) => offset !== place)).toBe(-1);
  }
});
