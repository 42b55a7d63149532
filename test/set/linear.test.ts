import { describe, expect, test } from 'vitest';
import { compileSet } from '../../src/set/index.js';
import { cut } from '../support/chunks.js';
import { ENGINES, fibonacciWord, scaled, utf8 } from '../support/data.js';
import { finderOf, matchesOf, matchesOfChunks, queryOf } from '../support/engine.js';

/** Steps for each byte of haystack and each match. A check at each shift would take 100 or more. */
const MAX_WORK = 12;
const N = 3000 * scaled(50);

const a = (length) => 'a'.repeat(length);
const list = (count, create) => Array.from({ length: count }, (_, index) => create(index));
/** The text, the needles, and how often they occur, if that is easy to say. */
const FAMILIES = {
  'thousands with one prefix': () => [`${a(N)}7;`, list(2000, (index) => `${a(600)}${index};`), 1],
  'a branch at every byte': () => [`${a(N)}b`, list(500, (index) => `${a(index + 1)}b`), 500],
  'prefixes of each other': () => [
    `${a(299)}b`.repeat(N / 300),
    list(300, (index) => a(250 + index)),
    (N / 300) * 1275,
  ],
  'suffixes of each other': () => [
    `${a(999)}b`.repeat(N / 1000),
    list(900, (index) => `${a(index + 100)}b`),
    (N / 1000) * 900,
  ],
  'long ones that fail at their end': () => [
    'ab'.repeat(N / 2),
    list(40, (index) => `${'ab'.repeat(2000)}c${index}`),
    0,
  ],
  'Fibonacci words': () => [
    fibonacciWord(N),
    list(40, (index) => `${fibonacciWord(3000 + index)}c`).concat(fibonacciWord(999)),
  ],
};

describe.each(ENGINES)('%s engine does linear work', (engine) => {
  test.each(Object.keys(FAMILIES))('%s', (family) => {
    const [text, needles, known] = FAMILIES[family]();
    const bytes = utf8(text);
    const set = compileSet(needles, { engine });
    const searches = [
      matchesOf(finderOf(set, {}), bytes),
      matchesOf(finderOf(set, { ignoreCase: true }, text), text),
      ...[1, 5000].map((size) => matchesOfChunks(queryOf(set, {}), cut(bytes, [size]))),
    ];
    const count = known ?? compileSet([needles.at(-1)]).count(bytes);
    expect(searches.map((found) => found.count)).toEqual(Array(4).fill(count));
    for (const [place, { work }] of searches.entries()) {
      const size = (place === 1 ? 2 : 1) * text.length + count;
      expect(work / size).toBeGreaterThan(0.1);
      expect(work / size).toBeLessThan(MAX_WORK);
    }
    const apart = [bytes, text].map((haystack) => [
      ...set.findAll(haystack, { overlapping: false }).offsets,
    ]);
    expect(apart[0]).toEqual(apart[1]);
  });
});
