import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allocate, compile } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { countStream, Scanner, searchStream } from '../../src/stream/index.js';
import { chunkSizes, collect, cut } from '../support/chunks.js';
import { CHOICES, randomBytes, scaled, seededRandom, utf8, utf16 } from '../support/data.js';
import { expectSame, naive } from '../support/oracle.js';
import { compileOptions, searchOptions, setCases } from '../support/set-cases.js';
import { ENCODERS, naiveSet, rowOf, rows } from '../support/set-oracle.js';

/** Enough other needles that a list is not sought by a finder for each. */
const OTHERS = ['~1', '~2', '~3', '~4', '~5'];

function expectEveryWay(set, haystack, expected, options) {
  expectSame(rows(set.findAll(haystack, options)).flat(), expected.flat());
  expectSame([...set.matches(haystack, options)].flatMap(rowOf), expected.flat());
  expectSame([set.count(haystack, options)], [expected.length]);
  if (options?.limit === 0 || options?.merge) return;
  const first = set.find(haystack, options);
  expectSame(first ? rowOf(first) : [], expected[0] ?? []);
  expectSame([set.includes(haystack, options)], [expected.length > 0]);
}

describe.each(CHOICES)('%s engine', (engine) => {
  test('every option agrees with the naive search, on bytes and strings', () => {
    fc.assert(
      fc.property(
        setCases(30, 80),
        compileOptions,
        searchOptions,
        ({ text, needles }, chosen, range) => {
          const set = compileSet(needles, { ...chosen, engine });
          expectEveryWay(
            set,
            ENCODERS[chosen.encoding](text),
            naiveSet(text, needles, { ...chosen, ...range }),
            range,
          );
          expectEveryWay(
            set,
            text,
            naiveSet(text, needles, { ...chosen, ...range, encoding: undefined }),
            range,
          );
        },
      ),
      { numRuns: scaled(250) },
    );
  });

  test('needles that mean something in a RegExp stay text, however often a set is used', () => {
    const needles = [...'^$\\.*+?()[]{}|/-', '[a-z]', 'a|b', '\\d', '😀', '\n', 'K', 'ka'];
    const text = 'x[a-z] a|b \\d \u212aA 😀\n(?:^$){}';
    for (const ignoreCase of [false, true]) {
      const set = compileSet(needles, { ignoreCase, engine });
      const expected = naiveSet(text, needles, { ignoreCase });
      for (let use = 0; use < 20; use++) expectEveryWay(set, text, expected, undefined);
    }
  });

  test('long text, across stretches and slices, copied and in place', () => {
    const resident = allocate(700_000);
    fc.assert(
      fc.property(
        setCases(150, 200),
        compileOptions,
        fc.boolean(),
        ({ text, needles }, chosen, overlapping) => {
          const bytes = ENCODERS[chosen.encoding](`\n${text}`.padEnd(4093, '\n'));
          const once = naiveSet(`\n${text}`, needles, { ...chosen, overlapping });
          const copies = Math.floor(300_000 / bytes.length);
          const view = resident.subarray(6, 6 + copies * bytes.length);
          const expected = [];
          for (let at = 0; at < view.length; at += bytes.length) {
            view.set(bytes, at);
            for (const [offset] of once) expected.push(at + offset);
          }
          const set = compileSet(needles, { ...chosen, engine });
          for (const haystack of [view, view.slice()])
            expectSame(set.findAll(haystack, { overlapping }).offsets, expected);
        },
      ),
      { numRuns: scaled(15) },
    );
  });

  test('any cutting of a stream gives the result in memory, as soon as the longest needle allows', () => {
    fc.assert(
      fc.property(
        setCases(12, 80),
        compileOptions,
        searchOptions,
        chunkSizes,
        ({ text, needles }, chosen, range, sizes) => {
          const encode = ENCODERS[chosen.encoding];
          const scanner = new Scanner(compileSet(needles, { ...chosen, engine }), range);
          const expected = naiveSet(text, needles, { ...chosen, ...range });
          const longest = Math.max(...needles.map((needle) => encode(needle).length));
          const found = [];
          let position = 0;
          for (const chunk of cut(encode(text), sizes)) {
            found.push(...rows(scanner.push(chunk)));
            position += chunk.length;
            const hasOwnLength = range.merge || chosen.ignoreAccents;
            if (!hasOwnLength && expected[found.length]?.[0] + longest + 4 <= position)
              expect.fail(`${expected[found.length]} is held back`);
          }
          expectSame([...found, ...rows(scanner.end())].flat(), expected.flat());
        },
      ),
      { numRuns: scaled(400) },
    );
  });

  test.each([10, 3000])('%i binary needles of mixed lengths, each at its own place', (count) => {
    const random = seededRandom(count);
    const haystack = randomBytes(random, 40_000);
    const needles = Array.from({ length: count }, (_, index) =>
      haystack.slice(13 * index, 13 * index + 2 + random(40)),
    );
    const { offsets, indexes } = compileSet(needles, { engine }).findAll(haystack);
    for (let index = 0; index < count; index += Math.ceil(count / 40)) {
      const first = needles.findIndex((other) => `${other}` === `${needles[index]}`);
      expectSame(
        offsets.filter((_, place) => indexes[place] === first),
        naive(haystack, needles[index]),
      );
    }
  });

  describe.each([[[]], [OTHERS]])('among %j', (others) => {
    const all = (needles, haystack, options) =>
      rows(compileSet([...needles, ...others], { engine, ...options }).findAll(haystack));

    test('matches come by offset, the longest first, and equal needles are one', () => {
      expect(all(['he', 'she', 'hers'], 'ushers')).toEqual([
        [1, 3, 1],
        [2, 4, 2],
        [2, 2, 0],
      ]);
      expect(all(['b', 'a', utf8('a'), 97], utf8('a'))).toEqual([[0, 1, 1]]);
      expect(all([utf8('A'), 'a', 'Я', 'я'], utf8('aя'), { ignoreCase: true })).toEqual([
        [0, 1, 0],
        [1, 2, 2],
      ]);
    });

    test('each needle reads the text as it would alone', () => {
      expect(all(['яx', utf8('Я')], utf8('ЯX я'), { ignoreCase: true })).toEqual([
        [0, 3, 0],
        [0, 2, 1],
      ]);
      const mixed = ['\u6200', Uint8Array.of(0, 0x62)];
      expect(all(mixed, utf16('ab\u6200'), { encoding: 'utf-16le' })).toEqual([
        [1, 2, 1],
        [4, 2, 0],
      ]);
      expect(all(['\udc00', '𐐨'], '𐐀𐐨', { ignoreCase: true })).toEqual([
        [0, 2, 1],
        [1, 1, 0],
        [2, 2, 1],
      ]);
      expect(all(['kiss'], '\u212aiſS', { ignoreCase: true })).toEqual([[0, 4, 0]]);
    });

    test('a code page, and broken UTF-8 beside a letter', () => {
      const options = { encoding: 'windows-1251', ignoreCase: true, wholeWord: true };
      expect(all(['да'], Uint8Array.of(0xc4, 0xe0, 0x20, 0xe4, 0xe0, 0xff), options)).toEqual([
        [0, 2, 0],
      ]);
      expect(
        all(['xр', 'xa'], Uint8Array.of(0x58, 0xd0, 0x58, 0xd0, 0xa0), { ignoreCase: true }),
      ).toEqual([[2, 3, 0]]);
    });

    test('a stream gives a match as soon as nothing can come before it', () => {
      const scanner = new Scanner(
        compileSet(['ready', 'a much longer needle', 'go', 'gone', ...others], { engine }),
      );
      expect([
        rows(scanner.push(utf8('ready'))),
        rows(scanner.push(utf8(' go'))),
        rows(scanner.end()),
      ]).toEqual([[[0, 5, 0]], [], [[6, 2, 2]]]);
    });
  });

  test('sets take turns with each other and with a needle', () => {
    const sets = Array.from({ length: 300 }, (_, index) =>
      compileSet([`<${index}>`, ...OTHERS], { engine }),
    );
    const text = utf8(sets.map((_, index) => `<${index}>`).join(''));
    const searcher = compile('<7>', { engine });
    for (const set of [...sets, ...sets])
      expectSame([set.count(text), searcher.count(text)], [1, 1]);
  });
});

test('streams give Matches, and options given with a set override its own', async () => {
  const set = compileSet(['he', 'she', 'hers']);
  expect(
    await collect(searchStream([utf8('ush'), utf8('ers')], set, { overlapping: false })),
  ).toEqual([{ offset: 1, length: 3, index: 1 }]);
  expect(await countStream([utf8('USHERS')], set, { ignoreCase: true })).toBe(3);
});

test('any iterable is a list, its bytes are copied, and an empty one matches nothing', async () => {
  const needle = utf8('ab');
  const set = compileSet(new Set([needle, 0x63]).values());
  needle.fill(0);
  expect([set.size, set.engine, set.count(utf8('abc'))]).toEqual([2, 'wasm', 2]);
  expect(compileSet(['6162', '63'], { encoding: 'hex' }).count(utf8('abc'))).toBe(2);
  const none = compileSet([]);
  expect([
    none.find('a'),
    none.split('a'),
    none.replaceAll('a', []),
    await countStream([utf8('a')], none),
  ]).toEqual([undefined, ['a'], 'a', 0]);
});

function* endless() {
  while (true) yield 'a';
}

test.each([
  [() => compileSet('abc'), TypeError, /needles must be an iterable.*the string "abc"/],
  [() => compileSet(7), TypeError, /needles must be an iterable/],
  [() => compileSet(['a', '']), RangeError, /index 1 must not be empty/],
  [() => compileSet(['a', 'b', null]), TypeError, /index 2 must be a string/],
  [() => compileSet([256]), RangeError, /index 0 must be an integer from 0 to 255/],
  [() => compileSet(['a', 'é'], { encoding: 'ascii' }), RangeError, /index 1 has "é"/],
  [() => compileSet(['61', '6'], { encoding: 'hex' }), RangeError, /index 1 is malformed hex/],
  [() => compileSet(['a', '\ud800']).count(utf8('a')), RangeError, /index 1 has a lone surrogate/],
  [() => compileSet(['a', 98]).count('a'), TypeError, /index 1 must be text/],
  [() => compileSet(endless()), RangeError, /at most 1000000 needles/],
  [() => compileSet(Array(129).fill(new Uint8Array(2 ** 20))), RangeError, /128 MiB.*index 128/],
  [
    () => compileSet(['a', new Uint8Array(2 ** 24 + 1)]),
    RangeError,
    /index 1 must be at most 16 MiB/,
  ],
  [
    () => compileSet(['a']).count('a', { wholeWord: true }),
    TypeError,
    /wholeWord must be given to compile/,
  ],
  [
    () => compileSet(['a', 'b']).replaceAll('a', ['x']),
    RangeError,
    /each of the 2 needles, but has 1/,
  ],
  [
    () => compileSet(['a', 'b']).replaceAll('a', ['x', 7]),
    TypeError,
    /replacement 1 must be a string/,
  ],
  [() => compile(compileSet(['a'])), TypeError, /needle must be .* got a NeedleSet/],
])('bad input: %s', (call, kind, message) => {
  expect(call).toThrow(kind);
  expect(call).toThrow(message);
});
