import { describe, expect, test } from 'vitest';
import { ENGINES, fibonacciWord, scaled, utf8 } from '../support/data.js';
import { finderOf, lastMatchOf, matchesOf } from '../support/engine.js';

/** Comparisons, probes and copies for each byte of haystack and needle. O(nm) would be 50 or more. */
const MAX_WORK_PER_BYTE = 12;
const N = scaled(600_000);

const a = (length) => 'a'.repeat(length);
const FAMILIES = {
  'a^m in a^n': (m) => [a(N), a(m)],
  'ab·a^m in a^n': (m) => [a(N), `ab${a(m)}`],
  'b·a^m in a^n': (m) => [a(N), `b${a(m)}`],
  'a^m·b in a^n': (m) => [a(N), `${a(m)}b`],
  'a^m·b·a^m in a^n': (m) => [a(N), `${a(m / 2)}b${a(m / 2 + 7)}`],
  'a^m in runs just too short': (m) => [`${a(m - 1)}b`.repeat(N / m), a(m)],
  'a^m in runs just long enough': (m) => [`${a(m + 1)}b`.repeat(N / m), a(m)],
  "Cole's worst case": (m) => [`${a(m / 2 + 1)}b`.repeat((2 * N) / m), `${a(m / 2)}b${a(m / 2)}`],
  '(ab)^m in (ab)^n': (m) => ['ab'.repeat(N / 2), 'ab'.repeat(m / 2)],
  '(ab)^m with a flaw': (m) => ['ab'.repeat(N / 2), `abbb${'ab'.repeat(m / 2)}`],
  'Fibonacci words': (m) => [fibonacciWord(N), fibonacciWord(m)],
};

const VARIANTS = {
  bytes: (text, needle) => [utf8(text), needle, {}],
  'bytes, ignoring case': (text, needle) => [
    utf8(text.split('a').join('Я')),
    needle.split('a').join('я'),
    { ignoreCase: true },
  ],
  strings: (text, needle) => [text, needle, {}],
};

describe.each(ENGINES)('%s engine does linear work', (engine) => {
  describe.each(Object.keys(VARIANTS))('on %s', (variant) => {
    test.each(Object.keys(FAMILIES))('%s', (family) => {
      // Below 128 code units a string may go to the host, whose own steps cannot be counted.
      for (const m of [140, 3000, Math.floor(N / 8) * 2]) {
        const [text, needle, options] = VARIANTS[variant](...FAMILIES[family](m));
        const open = () => finderOf(needle, { ...options, engine }, text);
        const size = (typeof text === 'string' ? 2 : 1) * text.length + open().maxLength;
        const [all, last] = [matchesOf(open(), text), lastMatchOf(open(), text)];
        for (const { work } of [all, last]) {
          expect(work).toBeGreaterThan(0);
          expect(work / size).toBeLessThan(MAX_WORK_PER_BYTE);
        }
        expect(last.last).toBe(all.last);
      }
    });
  });

  test.each([0, 1, 2000, 3999])('4,000 zeros with a one at %i, in 2 MiB of zeros', (at) => {
    const needle = new Uint8Array(4000).fill(48).fill(49, at, at + 1);
    const text = new Uint8Array(2 << 20).fill(48);
    for (const search of [matchesOf, lastMatchOf]) {
      const found = search(finderOf(needle, { engine }), text, { limit: 1 });
      expect(found.last).toBe(-1);
      expect(found.work / text.length).toBeLessThan(MAX_WORK_PER_BYTE);
    }
  });
});
