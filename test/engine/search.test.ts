import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allocate, compile } from '../../src/index.js';
import {
  CHOICES,
  ENGINES,
  patchwork,
  placesAround,
  randomBytes,
  STEP,
  scaled,
  seededRandom,
  textOf,
  utf8,
  wordsUpTo,
} from '../support/data.js';
import { expectMatches, expectSame, naive } from '../support/oracle.js';

const DOT = 46;
/** The kernel hands its matches over this many at a time. */
const BATCH_CAPACITY = 2048;

describe.each(ENGINES)('%s engine', (engine) => {
  const check = (searcher, haystack, needle, label = () => '') =>
    expectMatches(searcher, haystack, naive(haystack, needle), needle.length, label);

  test('every needle up to 6 letters in every short haystack, over two letters', () => {
    const haystacks = [...wordsUpTo(Math.floor(Math.log2(scaled(2047))))].map(utf8);
    for (const word of wordsUpTo(6)) {
      const [searcher, needle] = [compile(word, { engine }), utf8(word)];
      for (const haystack of haystacks)
        check(searcher, haystack, needle, () => `${word} in ${haystack}`);
    }
  });

  test('small alphabets, with ranges and limits', () => {
    const options = fc.record({
      start: fc.nat(150),
      end: fc.nat(600),
      overlapping: fc.boolean(),
      limit: fc.nat(40),
    });
    fc.assert(
      fc.property(textOf('ab', 600, 600), textOf('ab', 1, 9), options, (text, word, range) => {
        const [haystack, searcher] = [utf8(text), compile(word, { engine })];
        const all = naive(text, word, { start: range.start, end: range.end });
        expectSame(searcher.findAll(haystack, range), naive(text, word, range));
        expectSame([...searcher.matches(haystack, range)], naive(text, word, range));
        expect(searcher.count(haystack, range)).toBe(naive(text, word, range).length);
        expect(searcher.indexOf(haystack, range)).toBe(all[0] ?? -1);
        expect(searcher.lastIndexOf(haystack, range)).toBe(all.at(-1) ?? -1);
      }),
      { numRuns: scaled(1000) },
    );
  });

  test('periodic text with flaws', () => {
    const flaws = fc.array(fc.nat(5999), { maxLength: 8 });
    fc.assert(
      fc.property(
        textOf('abc', 1, 7),
        flaws,
        fc.nat(5600),
        fc.integer({ min: 1, max: 300 }),
        (period, at, start, length) => {
          const haystack = utf8(period.repeat(6000).slice(0, 6000));
          for (const index of at) haystack[index] ^= 3;
          const needle = haystack.slice(start, start + length);
          check(compile(needle, { engine }), haystack, needle);
        },
      ),
      { numRuns: scaled(300) },
    );
  });

  test.each([1, 2, 3, 4, 5, 7, 8, 12, 16, 17, 31, 32, 47, 48, 64, 128, 300, 3000])(
    'a needle of %i bytes in long mixed text, copied and in place',
    (length) => {
      const random = seededRandom(length);
      const resident = allocate(300_100);
      for (const alphabetSize of [2, 4, 256]) {
        const needle = randomBytes(random, length, alphabetSize);
        const searcher = compile(needle, { engine });
        for (let round = 0; round < 2; round++) {
          const haystack = patchwork(random, needle, scaled(300_000));
          const view = resident.subarray(random(100)).subarray(0, haystack.length);
          view.set(haystack);
          const all = naive(haystack, needle);
          expectMatches(searcher, haystack, all, length);
          expectMatches(searcher, view, all, length);
        }
      }
    },
  );

  test.each([1, 2, 3, 5, 16, 17, 33])(
    '%i bytes at each place around vector edges, over stale matches',
    (length) => {
      const needle = utf8('abcdefghijklmnopqrstuvwxyzABCDEFG').slice(0, length);
      const stale = new Uint8Array(600).map((_, index) => needle[index % length]);
      const searcher = compile(needle, { engine });
      for (let before = 0; before < 270; before += STEP) {
        for (const after of [0, 1, 15, 16, 63, 64, 65, 127, 128, 129]) {
          const haystack = new Uint8Array(before + length + after).fill(DOT);
          haystack.set(needle, before);
          searcher.count(stale);
          expectMatches(searcher, haystack, [before], length);
          // The match's last byte is now the stale one just past the end.
          expectMatches(searcher, haystack.subarray(0, before + length - 1), [], length);
        }
      }
    },
  );

  test.each([2, 5, 20, 70])('%i bytes at each place around window edges', (length) => {
    const needle = randomBytes(seededRandom(length), length, 20);
    const haystack = new Uint8Array(400_000).fill(DOT);
    // Windows double from 1 KiB to 128 KiB, from either end.
    for (const kibibytes of [1, 3, 7, 15, 31, 63, 127, 128, 255, 256, 383]) {
      const edge = kibibytes * 1024;
      for (const at of placesAround([edge - length, edge], edge - length - 2, edge + 11)) {
        const offsets = [at, haystack.length - length - at].sort((a, b) => a - b);
        for (const offset of offsets) haystack.set(needle, offset);
        const fresh = () => compile(needle, { engine });
        expectSame(fresh().findAll(haystack), offsets);
        expect(fresh().indexOf(haystack)).toBe(offsets[0]);
        expect(fresh().lastIndexOf(haystack)).toBe(offsets[1]);
        for (const offset of offsets) haystack.fill(DOT, offset, offset + length);
      }
    }
  });

  test.each([1, 8, 16, 33, 48, 130])('%i bytes at each place in a stride, once tuned', (length) => {
    const needle = randomBytes(seededRandom(length), length, 20);
    const searcher = compile(needle, { engine });
    searcher.count(new Uint8Array(200_000).fill(DOT));
    for (const haystack of [new Uint8Array(9000), allocate(9000)]) {
      const last = haystack.length - length;
      for (let distance = 0; distance < 5 * length + 10; distance += STEP) {
        for (const at of [distance, last - distance]) {
          haystack.fill(DOT).set(needle, at);
          expectMatches(searcher, haystack, [at], length);
        }
      }
    }
  });

  test.each([1, 3, 9])('runs of %i equal bytes around batch edges', (length) => {
    const searcher = compile('a'.repeat(length), { engine });
    const run = new Uint8Array(5 * BATCH_CAPACITY).fill(97);
    searcher.count(run);
    for (const edge of [BATCH_CAPACITY, 2 * BATCH_CAPACITY, 3 * BATCH_CAPACITY]) {
      for (const count of placesAround([edge], edge - 70, edge + 70)) {
        const expected = Array.from({ length: count }, (_, index) => index);
        expectSame(searcher.findAll(run.subarray(0, count + length - 1)), expected);
        expectSame(searcher.findAll(run, { limit: count }), expected);
        expect(searcher.count(run, { limit: count })).toBe(count);
      }
    }
  });

  test('a needle larger than the window, then a small one', () => {
    const needle = randomBytes(seededRandom(1), 700_000);
    for (const haystack of [new Uint8Array(4_000_000), allocate(4_000_000)]) {
      for (const at of [5, 1_400_003, 3_300_000]) haystack.set(needle, at);
      expectMatches(
        compile(needle, { engine }),
        haystack,
        [5, 1_400_003, 3_300_000],
        needle.length,
      );
      check(compile(needle.slice(0, 2), { engine }), haystack, needle.slice(0, 2));
    }
  });
});

describe.each(CHOICES)('%s engine, indexOf in a loop', (engine) => {
  // A Buffer, where there is one, also takes the path through the host's search for one byte.
  const wrap = (bytes) => globalThis.Buffer?.from(bytes.buffer) ?? bytes;

  test.each([1, 2, 9, 40, 300])('finds %i bytes at every spacing, as it adapts', (length) => {
    const random = seededRandom(length);
    const needle = randomBytes(random, length, 4).fill(1, length >> 1, (length >> 1) + 1);
    const spacingStep = scaled(2 ** 17);
    const haystack = wrap(randomBytes(random, 12 * spacingStep, 4));
    for (
      let at = 0;
      at + length <= haystack.length;
      at += 1 + random(2 ** (3 + Math.floor(at / spacingStep)))
    ) {
      haystack.set(needle, at);
      // Some are spoilt, so that the rare byte also occurs outside matches.
      if (random(4) === 0) haystack[at] = DOT;
    }
    const searcher = compile(needle, { engine });
    for (const end of [haystack.length, haystack.length - 20_000]) {
      const found = [];
      const next = (start) => searcher.indexOf(haystack, { start, end });
      for (let at = next(0); at >= 0; at = next(at + 1)) found.push(at);
      expectSame(found, naive(haystack, needle, { end }));
    }
  });
});

describe.each(ENGINES)('%s engine, on text made of pieces of the needle', (engine) => {
  // Groups and probes pass all the time here, so each skip loop has to rule on near misses.
  test.each([8, 9, 15, 16, 21, 24, 47, 48, 50, 70, 192, 300, 2100])('of %i bytes', (length) => {
    const random = seededRandom(length);
    const needle = randomBytes(random, length);
    const haystack = allocate(scaled(1_200_000)).fill(DOT);
    for (let at = 0; at + length <= haystack.length; at += length + random(2 ** random(16))) {
      const start = random(3) === 0 ? 0 : random(length);
      haystack.set(needle.subarray(start, random(2) === 0 ? length : start + random(length)), at);
    }
    const all = naive(haystack, needle);
    const searcher = compile(needle, { engine });
    for (const text of [haystack.slice(), haystack]) {
      expectMatches(searcher, text, all, length);
      expectSame(
        all.map((offset) => searcher.lastIndexOf(text, offset - 1)).slice(1),
        all.slice(0, -1),
      );
    }
  });
});
