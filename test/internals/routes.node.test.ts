// The routes that only some hosts, or only a new process, take. The facts are set to lead there.

import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { getHost } from '../../src/kernel/host.js';
import { patchwork, randomBytes, scaled, seededRandom, textOf, utf8 } from '../support/data.js';
import { finderOf, lastMatchOf, matchesOf } from '../support/engine.js';
import { expectMatches, expectSame, naive } from '../support/oracle.js';

compile('a', { engine: 'wasm' });
const host = getHost();
const real = { ...host };
afterEach(() => Object.assign(host, real));

describe.each(
  Object.entries({
    'a new process': { kernel: 'unloaded', coldWork: -Infinity },
    'a host with memchr': {},
    'a host with memmem': { byteSearch: 'memmem' },
  }),
)('%s', (_, facts) => {
  test('short text, with ranges and limits', () => {
    Object.assign(host, facts);
    const options = fc.record({
      start: fc.nat(99),
      end: fc.nat(300),
      overlapping: fc.boolean(),
      limit: fc.nat(40),
    });
    fc.assert(
      fc.property(textOf('ab', 300, 300), textOf('ab', 1, 6), options, (text, word, range) => {
        const [haystack, searcher] = [Buffer.from(text), compile(word)];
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
    '%i bytes in long mixed text, as credit comes and goes',
    (length) => {
      Object.assign(host, facts);
      const random = seededRandom(length);
      const needle = randomBytes(random, length, length > 9 ? 4 : 256);
      const searcher = compile(needle);
      for (let round = 0; round < 2; round++) {
        searcher.count(new Uint8Array(1_200_000));
        const haystack = patchwork(random, needle, 60_000);
        expectMatches(searcher, haystack, naive(haystack, needle), length);
      }
    },
  );

  test.each([24, 41, 64])('%i bytes at each place in a short text, once tuned', (length) => {
    Object.assign(host, facts);
    const needle = utf8('ab'.repeat(32).slice(0, length));
    const searcher = compile(needle);
    for (let at = 0; at + length + 2 <= 300; at++) {
      searcher.count(new Uint8Array(2000));
      const haystack = new Uint8Array(300);
      for (const offset of [at, at + 2]) haystack.set(needle, offset);
      expectMatches(searcher, haystack, [at, at + 2], length);
    }
  });

  test('work stays linear when the text turns repetitive after a sample', () => {
    Object.assign(host, facts);
    const text = utf8('.'.repeat(300_000) + 'a'.repeat(600_000) + '.'.repeat(300_000));
    const [all, last] = [matchesOf, lastMatchOf].map((search) =>
      search(finderOf('a'.repeat(500), {}), text),
    );
    expect([all.count, last.last]).toEqual([599_501, 899_500]);
    expect(Math.max(all.work, last.work) / text.length).toBeLessThan(12);
  });
});
