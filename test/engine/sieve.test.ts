// The kernel's first pass reads long stretches in several lanes, out of order.

import { describe, expect, test } from 'vitest';
import { allocate, compile } from '../../src/index.js';
import { STEP, seededRandom, utf8, utf16 } from '../support/data.js';
import { expectMatches, naive } from '../support/oracle.js';

const DOT = 46;
const BLOCK = 64;

describe.each([
  ['one byte', utf8('x'), {}],
  ['bytes', utf8('a needle in it'), {}],
  ['UTF-16', utf16('игла'), { encoding: 'utf-16le' }],
])('the sieve, on %s', (_, needle, options) => {
  const step = options.encoding ? 2 : 1;
  const searcher = compile(options.encoding ? 'игла' : needle, { ...options, engine: 'wasm' });
  const expectAll = (haystack) =>
    expectMatches(searcher, haystack, naive(haystack, needle, { step }), needle.length);

  test('finds a lone match at every place, from either end', () => {
    const haystack = allocate(40_000).fill(DOT);
    const wrong = [];
    for (let at = 0; at + needle.length <= haystack.length; at += step * STEP) {
      haystack.set(needle, at);
      const found = [...searcher.findAll(haystack), searcher.lastIndexOf(haystack)];
      if (`${found}` !== `${at},${at}`) wrong.push({ at, found });
      haystack.fill(DOT, at, at + needle.length);
    }
    expect(wrong).toEqual([]);
  });

  test('finds a match in the shifts left over after it, whatever their number', () => {
    const bytes = allocate(21_000).fill(DOT);
    for (let length = 20_000; length < 20_000 + 9 * BLOCK; length += step) {
      const haystack = bytes.subarray(0, length).fill(DOT);
      haystack.set(needle, length - needle.length);
      expectAll(haystack);
      haystack.fill(DOT).set(needle);
      expectAll(haystack);
    }
  });

  test('loses nothing as it rests on dense stretches and resumes on sparse ones', () => {
    const random = seededRandom(needle.length);
    const haystack = allocate(3_000_000).fill(DOT);
    for (let at = 0; at + needle.length <= haystack.length; ) {
      haystack.set(needle, at);
      at += needle.length + random(at % 700_000 < 40_000 ? 100 : 9000);
    }
    expectAll(haystack);
    expectAll(haystack.slice());
  });
});
