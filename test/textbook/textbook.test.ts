import { expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { goodSuffix, lastOccurrence, prefixFunction, trace } from '../../src/textbook/index.js';
import { utf8, wordsUpTo } from '../support/data.js';
import { expectSame, naive } from '../support/oracle.js';

const upTo = (last) => Array.from({ length: last + 1 }, (_, index) => index);

test('the worked examples', () => {
  expect(goodSuffix('reminiscence')).toEqual([12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 3, 3, 1]);
  expect(goodSuffix(utf8('abacaba'))).toEqual([4, 4, 4, 4, 4, 4, 2, 1]);
  expect([...trace('.........ice', 'reminiscence')]).toEqual([
    {
      shift: 0,
      comparisons: 3,
      matched: false,
      badCharacterShift: 4,
      goodSuffixShift: 3,
      advance: 4,
    },
  ]);
});

test('λ is keyed by code unit for strings and by value for bytes', () => {
  expect(lastOccurrence('abca')).toEqual(
    new Map([
      ['a', 4],
      ['b', 2],
      ['c', 3],
    ]),
  );
  expect(lastOccurrence(Int8Array.of(-1, 5))).toEqual(
    new Map([
      [255, 1],
      [5, 2],
    ]),
  );
  expect([...lastOccurrence('😀').keys()]).toEqual(['\ud83d', '\ude00']);
});

test('π and γ meet their definitions for every needle up to 7 letters over 3', () => {
  for (const P of wordsUpTo(7, 'abc')) {
    const m = P.length;
    if (m === 0) continue;
    const pi = upTo(m).map(
      (q) => upTo(q - 1).findLast((k) => P.slice(0, q).endsWith(P.slice(0, k))) ?? 0,
    );
    const similar = (Q, R) => Q.endsWith(R) || R.endsWith(Q);
    const gamma = upTo(m).map(
      (j) => m - upTo(m - 1).findLast((k) => similar(P.slice(j), P.slice(0, k))),
    );
    expectSame(prefixFunction(P), pi, () => P);
    expectSame(goodSuffix(P), gamma, () => P);
  }
});

test('the trace finds every occurrence', () => {
  for (const P of wordsUpTo(4)) {
    for (const T of wordsUpTo(8)) {
      const found = [...trace(T, P)].filter((step) => step.matched).map((step) => step.shift);
      expectSame(found, naive(T, P), () => `${P} in ${T}`);
    }
  }
});

test('the best and worst cases', () => {
  const comparisons = (T, P) => [...trace(T, P)].reduce((sum, step) => sum + step.comparisons, 0);
  expect(comparisons('b'.repeat(100), 'aaaaa')).toBe(20);
  expect(comparisons('a'.repeat(100), 'aaaaa')).toBe(96 * 5);
});

test('a bad-character proposal can be negative, and is null on a match', () => {
  expect([...trace('bbab', 'ab')].map((step) => step.badCharacterShift)).toEqual([-1, null]);
});

test('a string or a searcher is encoded beside bytes', () => {
  expect([...trace(utf8('яя'), 'я')].map((step) => step.matched && step.shift)).toEqual([0, 2]);
  expect(goodSuffix(compile('abacaba'))).toEqual(goodSuffix('abacaba'));
});

test('bad input is refused at the call', () => {
  expect(() => trace('abc', utf8('a'))).toThrow(/needle must be text/);
  expect(() => trace(5, 'a')).toThrow(/haystack must be/);
  expect(() => goodSuffix(null)).toThrow(TypeError);
  expect(() => trace('a', compile('a', { ignoreCase: true }))).toThrow(/ignoreCase/);
});
