// Texts on which a search changes its route, or its probes, as it goes.

import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { matchesBySlice } from '../../src/finder/cursor.js';
import { EVERY_MATCH } from '../../src/finder/request.js';
import { allocate, compile } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { prefersSeparateFinders } from '../../src/set/set-finder.js';
import {
  ENGINES,
  patchwork,
  randomBytes,
  scaled,
  seededRandom,
  textOf,
  utf8,
} from '../support/data.js';
import { finderOf, lastMatchOf, matchesOf } from '../support/engine.js';
import { expectMatches, expectSame, naive } from '../support/oracle.js';

const MB = 2 ** 20;

describe.each(['auto', ...ENGINES])('%s engine', (engine) => {
  test('short text, with ranges and limits', () => {
    const options = fc.record({
      start: fc.nat(99),
      end: fc.nat(300),
      overlapping: fc.boolean(),
      limit: fc.nat(40),
    });
    fc.assert(
      fc.property(textOf('ab', 300, 300), textOf('ab', 1, 6), options, (text, word, range) => {
        const [haystack, searcher] = [utf8(text), compile(word, { engine })];
        const all = naive(text, word, { start: range.start, end: range.end });
        expectSame(searcher.findAll(haystack, range), naive(text, word, range));
        expectSame(
          [searcher.indexOf(haystack, range), searcher.lastIndexOf(haystack, range)],
          [all[0] ?? -1, all.at(-1) ?? -1],
        );
      }),
      { numRuns: scaled(300) },
    );
  });

  test.each([1, 2, 9, 64, 65, 300])(
    '%i bytes in long mixed text, where groups pay and then do not',
    (length) => {
      const random = seededRandom(length);
      const needle = randomBytes(random, length, length > 9 ? 4 : 256);
      const searcher = compile(needle, { engine });
      for (let round = 0; round < 2; round++) {
        searcher.count(new Uint8Array(1_200_000));
        const haystack = patchwork(random, needle, 60_000);
        expectMatches(searcher, haystack, naive(haystack, needle), length);
      }
    },
  );

  test.each([24, 41, 64])(
    '%i bytes at each place in a short text, with probes from a sample',
    (length) => {
      const needle = utf8('ab'.repeat(32).slice(0, length));
      const searcher = compile(needle, { engine });
      for (let at = 0; at + length + 2 <= 300; at++) {
        searcher.count(new Uint8Array(40_000));
        const haystack = new Uint8Array(300);
        for (const offset of [at, at + 2]) haystack.set(needle, offset);
        expectMatches(searcher, haystack, [at, at + 2], length);
      }
    },
  );

  test.each([
    ['a short needle', 'needle', {}],
    ['a long needle', 'ab'.repeat(128), {}],
    ['wildcards', '4d5a??5045', { encoding: 'hex' }],
  ])('an early match of %s costs little work, and no table', (_, needle, options) => {
    for (const [at, most] of [
      [100, 2000],
      [6000, 20_000],
    ]) {
      const finder = finderOf(needle, { ...options, engine });
      const text = new Uint8Array(MB);
      text.set(finder.pattern.bytes, at);
      const { last, work } = matchesOf(finder, text, { limit: 1 });
      expect([last, work < most]).toEqual([at, true]);
      if (at === 100) expect(finder.pattern.groups).toBeUndefined();
    }
  });

  test.each([65_536, 65_538])('a needle of %i bytes, at the limit of the kernel', (length) => {
    const random = seededRandom(length);
    const needle = randomBytes(random, length, 26);
    const haystack = patchwork(random, needle, 600_000);
    haystack.set(needle, 5001);
    for (const ignoreCase of [false, true])
      expectMatches(
        compile(needle, { engine, ignoreCase }),
        haystack,
        naive(haystack, needle),
        length,
      );
  });

  test.each([1, 3, 5, 30, 200])('%i code units whose bytes also match at odd offsets', (length) => {
    const random = seededRandom(length);
    const bytes = new Uint8Array(40_000).map(() => (random(8 * length) ? 0x61 : 0x62));
    const text = String.fromCharCode(...new Uint16Array(bytes.buffer));
    for (const needle of ['\u6161'.repeat(length), '\u6162'.padEnd(length, '\u6161')]) {
      const all = naive(text, needle);
      expectMatches(compile(needle, { engine }), text, all, length);
      const inUtf16 = compile(needle, { engine, encoding: 'utf-16le' });
      expectMatches(
        inUtf16,
        bytes,
        all.map((offset) => 2 * offset),
        2 * length,
      );
    }
  });

  test.each([10, 48])(
    '%i letters that ignore case, whose bytes repeat at odd offsets',
    (length) => {
      const [needle, text] = ['ā'.repeat(length), `${'ā'.repeat(60)}\x01`.repeat(1000)];
      expectMatches(
        compile(needle, { engine, ignoreCase: true }),
        text,
        naive(text, needle),
        length,
      );
    },
  );

  test('work stays linear when the text turns repetitive after a sample', () => {
    const text = utf8('.'.repeat(300_000) + 'a'.repeat(600_000) + '.'.repeat(300_000));
    const [all, last] = [matchesOf, lastMatchOf].map((search) =>
      search(finderOf('a'.repeat(500), { engine }), text),
    );
    expect([all.count, last.last]).toEqual([599_501, 899_500]);
    expect(Math.max(all.work, last.work) / text.length).toBeLessThan(12);
  });
});

test.runIf(globalThis.Buffer).each(['\n', '\r\n', '\n\n', '\r\n.', '\n'.padEnd(60, '.')])(
  '%j in a Buffer, far apart and close',
  (needle) => {
    const random = seededRandom(needle.length);
    const text = Buffer.alloc(MB, '.');
    for (let at = 0; at < MB; at += random([9, 900, 9000, 9000][random(4)]))
      text.write(['\r', '\n', '\r\n', '\n\n\n'][random(4)], at);
    const [searcher, all] = [compile(needle), naive(text, utf8(needle))];
    expectMatches(searcher, text, all, needle.length);
    for (let round = 0; round < scaled(200); round++) {
      const [start, end] = [random(MB), all[random(all.length)] + random(3)];
      const inRange = all.filter((offset) => offset >= start && offset + needle.length <= end);
      expectSame(searcher.findAll(text, { start, end }), inRange);
      expect(searcher.indexOf(text, { start, end })).toBe(inRange[0] ?? -1);
    }
  },
);

test.runIf(globalThis.Buffer).each([
  [64, [100_000]],
  [65, []],
])(
  'asked for the first match of %i bytes, a Buffer finds their first byte at %j',
  (length, hits) => {
    const needle = 'x'.padEnd(length, '-');
    const text = Buffer.alloc(MB, '.');
    for (const at of [100_000, 200_000]) text.write(needle, at);
    const seek = vi.spyOn(Buffer.prototype, 'indexOf');
    onTestFinished(() => seek.mockRestore());
    expect(compile(needle).indexOf(text)).toBe(100_000);
    expect(seek.mock.results.map(({ value }) => value)).toEqual(hits);
  },
);

test.runIf(globalThis.Buffer).each([
  ['я', 'Я', {}],
  ['a', 'A', {}],
  ['ÿ', Uint8Array.of(0x9f), { encoding: 'windows-1252' }],
  ['4?', 'A', { encoding: 'hex', ignoreCase: false }],
])(
  'a Buffer does not seek the first byte of %s, which has other spellings',
  (needle, other, options) => {
    const text = Buffer.concat([Buffer.alloc(2000, ' '), Buffer.from(other)]);
    expectMatches(
      compile(needle, { ignoreCase: true, ...options }),
      text,
      [2000],
      text.length - 2000,
    );
  },
);

test('the first probe is the rarest byte, and follows a text that changes', () => {
  const finder = finderOf(Uint8Array.of(1, 2, 3), { engine: 'wasm' });
  const rarest = [2, 0, 1].map((absent) => {
    const present = [1, 2, 3].filter((byte) => byte !== absent + 1);
    matchesOf(
      finder,
      new Uint8Array(3 * MB).map((_, at) => present[at & 1]),
    );
    return finder.pattern.probes[0];
  });
  expect(rarest).toEqual([2, 0, 1]);
});

test.each([
  ['one plain needle', () => finderOf('needle', {}), true],
  ['wildcards', () => finderOf('6e ?? 65', { encoding: 'hex' }), false],
  ['a set', () => finderOf(compileSet([...'abcde']), {}), false],
])('long steps in an allocated array are for one plain needle alone: %s', (_, create, isLong) => {
  const steps = [...matchesBySlice(create(), allocate(8 * MB), EVERY_MATCH)].length;
  expect(steps < 10).toBe(isLong);
});

test.each([
  [[6], true],
  [[6, 7], true],
  [[6, 7, 8, 9, 10], false],
  [Array(10).fill(1000), true],
  [Array(100).fill(100_000), false],
])('needles of lengths %j get a finder each: %s', (lengths, isSeparate) => {
  expect(prefersSeparateFinders(lengths)).toBe(isSeparate);
});
