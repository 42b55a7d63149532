// What no public call can reach or show.

import { describe, expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { stripNeedle } from '../../src/text/accents.js';
import { cut } from '../support/chunks.js';
import { ENGINES, patchwork, randomBytes, seededRandom } from '../support/data.js';
import { matchesOfChunks, queryOf } from '../support/engine.js';
import { expectSame, naive } from '../support/oracle.js';
import { withoutAccents } from '../support/set-oracle.js';

describe.each(ENGINES)('%s engine', (engine) => {
  test('the last match is found from wherever the search starts', () => {
    const random = seededRandom(5);
    for (const length of [1, 3, 9, 40, 200, 3000]) {
      const needle = randomBytes(random, length, 2);
      const haystack = patchwork(random, needle, 200_000);
      const all = naive(haystack, needle);
      const searcher = compile(needle, { engine });
      for (let round = 0; round < 200; round++) {
        const from = random(haystack.length);
        expect(searcher.lastIndexOf(haystack, from)).toBe(
          all.findLast((offset) => offset <= from) ?? -1,
        );
      }
    }
  });

  test('a needle longer than the chunks costs the other needles little', () => {
    const random = seededRandom(1);
    const words = Array.from({ length: 100 }, () => randomBytes(random, 9, 26));
    const text = randomBytes(random, 2 ** 20, 26);
    const [alone, beside] = [words, [...words, randomBytes(random, 70_000, 26)]].map((needles) => {
      const query = queryOf(compileSet(needles), { engine });
      const finder = query.finderForBytes();
      const prefixes = finder.createPrefixes();
      prefixes.createWalker = () => expect.fail('the text is walked a byte at a time');
      finder.createPrefixes = () => prefixes;
      return matchesOfChunks(query, cut(text, [65_536])).work;
    });
    expect(beside / alone).toBeLessThan(1.5);
  });
});

test('every code point loses what normalize says that it should', () => {
  let text = '';
  for (let code = 0xa0; code < 0x20000; code++)
    if (code < 0xd800 || code > 0xdfff) text += `${String.fromCodePoint(code)} `;
  expectSame(
    stripNeedle(text, () => 'needle'),
    withoutAccents(text).bare,
  );
});
