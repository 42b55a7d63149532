// The entry `/bytes`. Its search is the main entry's, so these are about its own arguments and errors.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as bytesEntry from '../../src/core/index.js';
import * as mainEntry from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { Scanner } from '../../src/stream/index.js';
import { goodSuffix } from '../../src/textbook/index.js';
import {
  ENGINES,
  patchwork,
  randomBytes,
  scaled,
  seededRandom,
  textOf,
  utf8,
} from '../support/data.js';
import { expectSame, naive } from '../support/oracle.js';

const [bytes, main] = [{ ...bytesEntry }, { ...mainEntry }];
const SEARCHES = ['indexOf', 'lastIndexOf', 'includes', 'count', 'findAll'];
const HAY = utf8('a needle, and a needle');

const outcomeOf = (run) => {
  try {
    return run();
  } catch (error) {
    return `${error}`;
  }
};

test('it exports the core alone', () => {
  expect(Object.keys(bytes).sort()).toEqual([...SEARCHES, 'compile', 'useWasmModule'].sort());
  expect(bytes.useWasmModule).toBe(main.useWasmModule);
});

describe.each(['auto', ...ENGINES])('%s engine', (engine) => {
  test('every search agrees with the naive one, with every option', () => {
    const options = fc.record(
      { start: fc.nat(99), end: fc.nat(300), overlapping: fc.boolean(), limit: fc.nat(40) },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(textOf('ab', 0, 300), textOf('ab', 0, 12), options, (text, word, given) => {
        const [haystack, searcher] = [utf8(text), bytes.compile(word, { engine })];
        const chosen = naive(text, word, given);
        const all = naive(text, word, { start: given.start, end: given.end });
        const expected = [
          all[0] ?? -1,
          all.at(-1) ?? -1,
          all.length > 0,
          chosen.length,
          Float64Array.from(chosen),
        ];
        if (given.start > text.length) return;
        expect(SEARCHES.map((name) => searcher[name](haystack, given))).toEqual(expected);
        expect(
          SEARCHES.map((name) => bytes[name](haystack, utf8(word), { ...given, engine })),
        ).toEqual(expected);
      }),
      { numRuns: scaled(500) },
    );
  });

  test.each([1, 2, 7, 20, 48, 700])('%i bytes in a long text', (length) => {
    const random = seededRandom(length);
    const needle = randomBytes(random, length, 3);
    const haystack = patchwork(random, needle, 400_000);
    const all = naive(haystack, needle);
    expectSame(bytes.findAll(haystack, needle, { engine }), all);
    expect(bytes.lastIndexOf(haystack, needle, { engine })).toBe(all.at(-1));
  });
});

test('odd and bad arguments give what they give in the main entry', () => {
  const numbers = [-99, -3, -0.5, 0, 2.5, 16, 99, Number.NaN, Infinity, -Infinity];
  const objects = ['start', 'end', 'limit', 'overlapping', 'engine'].flatMap((name) =>
    [...numbers, null, 'x', false].map((value) => ({ [name]: value })),
  );
  const cases = [
    ...[...numbers, ...objects, null, 'x'].flatMap((options) => [
      [HAY, 'needle', options],
      [HAY, '', options],
    ]),
    ...[
      32,
      256,
      1.5,
      null,
      ['a'],
      '\ud800',
      'é',
      new Uint16Array(1),
      new Uint8Array(2 ** 24 + 1),
    ].map((needle) => [HAY, needle]),
    ...[HAY.buffer, new DataView(HAY.buffer, 2), new Int8Array(HAY)].map((hay) => [hay, 'e']),
  ];
  for (const name of SEARCHES)
    for (const args of cases)
      expect([name, args[2], outcomeOf(() => bytes[name](...args))]).toEqual([
        name,
        args[2],
        outcomeOf(() => main[name](...args)),
      ]);
});

test.each([
  { encoding: 'hex' },
  { ignoreCase: true },
  { ignoreAccents: true },
  { wholeWord: /\w/ },
  { merge: true },
  { keepDelimiter: true },
  { dropEmpty: true },
  { dropEmptyLast: true },
  { ignoreCase: 0 },
])('%o names the entry that has it', (options) => {
  const [name] = Object.keys(options);
  const searcher = bytes.compile('needle');
  const calls = SEARCHES.flatMap((search) => [
    () => bytes[search](HAY, 'needle', options),
    () => searcher[search](HAY, options),
  ]);
  for (const call of [...calls, () => bytes.compile('needle', options)])
    expect(outcomeOf(call)).toBe(
      `TypeError: ${name} is an option of the main entry, boyer-moore-wasm`,
    );
});

test('so does an option that a getter gives', () => {
  class Options {
    get ignoreCase() {
      return true;
    }
  }
  expect(() => bytes.count(HAY, 'needle', new Options())).toThrow(/ignoreCase is an option/);
});

test('an option of the main entry that is off is no error', () => {
  expect(
    bytes.count(HAY, 'needle', { ignoreCase: false, wholeWord: undefined, encoding: 'UTF-8' }),
  ).toBe(2);
});

test("it refuses a string as the haystack, the main entry's searcher, a set, and another engine for a method", () => {
  expect(() => bytes.count('a needle', 'needle')).toThrow(/For strings, use the main entry/);
  expect(() => bytes.count(HAY, main.compile('needle'))).toThrow(/searcher of the main entry/);
  expect(() => bytes.count(HAY, compileSet(['needle']))).toThrow(/but got a NeedleSet/);
  expect(() => bytes.compile('a').count(HAY, { engine: 'js' })).toThrow(
    /engine must be given to compile/,
  );
});

test('a searcher has its own copy of the needle, and is a needle in every entry', () => {
  const needle = utf8('needle');
  const [ofBytes, ofText] = [bytes.compile(needle, { engine: 'js' }), bytes.compile('needle')];
  needle.fill(0);
  for (const searcher of [ofBytes, ofText, bytes.compile(ofText)]) {
    expect([bytes.count(HAY, searcher), main.count(HAY, searcher)]).toEqual([2, 2]);
    expect([...new Scanner(searcher).push(HAY)]).toEqual([2, 16]);
    expect(goodSuffix(searcher)).toEqual(goodSuffix('needle'));
  }
  expect(main.count('NEEDLE', bytes.compile(ofText), { ignoreCase: true })).toBe(1);
  expect([bytes, main].map(({ compile }) => compile(ofBytes).engine)).toEqual(['js', 'js']);
  expect(bytes.compile(ofBytes, { engine: 'wasm' }).engine).toBe('wasm');
});
