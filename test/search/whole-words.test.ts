import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, findAll } from '../../src/index.js';
import { Scanner } from '../../src/stream/index.js';
import { chunkSizes, cut } from '../support/chunks.js';
import { CHOICES, concat, scaled, utf8 } from '../support/data.js';
import { expectMatches, expectSame } from '../support/oracle.js';
import { compileOptions, searchOptions, setCases } from '../support/set-cases.js';
import { ENCODERS, naiveSet } from '../support/set-oracle.js';

describe.each(CHOICES)('%s engine', (engine) => {
  const options = { wholeWord: true, engine };

  test('agrees with the naive search in memory, and however a stream is cut', () => {
    fc.assert(
      fc.property(
        setCases(1, 80),
        compileOptions,
        searchOptions,
        chunkSizes,
        ({ text, needles }, chosen, range, sizes) => {
          const all = { ...chosen, ...options, ignoreAccents: false };
          const offsets = (more) =>
            naiveSet(text, needles, { ...all, ...more, merge: false }).map(([offset]) => offset);
          const encode = ENCODERS[chosen.encoding];
          const searcher = compile(needles[0], all);
          expectMatches(searcher, text, offsets({ encoding: undefined }), needles[0].length);
          expectMatches(searcher, encode(text), offsets(), encode(needles[0]).length);
          expectSame(searcher.findAll(encode(text), range), offsets(range));
          const scanner = new Scanner(searcher, range);
          const pushed = Array.from(cut(encode(text), sizes), (chunk) => [...scanner.push(chunk)]);
          expectSame([...pushed.flat(), ...scanner.end()], offsets(range));
        },
      ),
      { numRuns: scaled(200) },
    );
  });

  test.each([
    ['cat', 'cat_ cat1 écat cat\u0301 𐐀cat cat٣ (cat) 😀cat', [32, 39]],
    ['cat', '⚠️cat ❤️cat 1️⃣cat cat\ufe0f', [2, 8, 15, 19]],
    ['a a', 'ba a a', [3]],
    ['-', 'a-b - c', [4]],
  ])('%s in %s', (needle, text, offsets) => {
    expect([...findAll(text, needle, { ...options, overlapping: false })]).toEqual(offsets);
  });

  test('bytes that are no character are no word character', () => {
    const broken = [
      [0xff],
      [0xd0],
      [0xa0],
      [0xc1, 0x81],
      [0xe0, 0x81, 0x81],
      [0xed, 0xa0, 0x80],
      [0xd0, 0xb0, 0xb0],
    ];
    for (const bytes of broken)
      expect([...findAll(concat([bytes, utf8('a')]), 'a', options)]).toEqual([bytes.length]);
    for (const bytes of broken.slice(0, -1))
      expect([...findAll(concat([utf8('a'), bytes]), 'a', options)]).toEqual([0]);
    expect([...findAll(Uint8Array.of(0xe9, 97), 'a', { ...options, encoding: 'latin1' })]).toEqual(
      [],
    );
    expect([...findAll(Uint8Array.of(0xe9, 97), 'a', { ...options, encoding: 'ascii' })]).toEqual([
      1,
    ]);
  });

  test('far into a text, from either end', () => {
    const text = `${'words '.repeat(60_000)}word ${'sword '.repeat(60_000)}`;
    expectMatches(compile('word', options), utf8(text), [360_000], 4);
  });
});

test('a stream waits for the next character, and no longer', () => {
  const scanner = new Scanner('a', { wholeWord: true });
  const given = [[97], [0xe2, 0x80], [0x94], [97]].map((bytes) => [
    ...scanner.push(Uint8Array.from(bytes)),
  ]);
  expect([...given, [...scanner.end()]]).toEqual([[], [], [0], [], [4]]);
  expect([...new Scanner('a').end()]).toEqual([]);
});
