// What is decided after each chunk, and what holding back costs.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import {
  countStream,
  Replacer,
  Scanner,
  Splitter,
  searchLines,
  searchStream,
} from '../../src/stream/index.js';
import { chunkSizes, cut, pushAll, textChunks } from '../support/chunks.js';
import {
  concat,
  decode,
  ENGINES,
  STEP,
  scaled,
  seededRandom,
  textOf,
  utf8,
} from '../support/data.js';
import { matchesOfChunks, queryOf } from '../support/engine.js';
import { expectSame } from '../support/oracle.js';
import { compileOptions, searchOptions, setCases, wholeWords } from '../support/set-cases.js';
import { ENCODERS, naiveSet, rows } from '../support/set-oracle.js';

const a = (length) => 'a'.repeat(length);
const nested = (count) => Array.from({ length: count }, (_, index) => a(index + 1));

describe.each(ENGINES)('%s engine', (engine) => {
  test('a scanner of text gives the naive matches, and none before what it had decided', () => {
    fc.assert(
      fc.property(
        setCases(12, 60),
        compileOptions,
        searchOptions,
        chunkSizes,
        fc.nat(2),
        ({ text, needles }, chosen, range, sizes, kind) => {
          const scanner = new Scanner(compileSet(needles, { ...chosen, engine }), {
            ...range,
            text: true,
          });
          const found = [];
          const take = (give) => {
            const { decided } = scanner;
            const more = rows(give());
            expect([
              more.filter(([offset]) => offset < decided),
              scanner.decided >= decided,
            ]).toEqual([[], true]);
            found.push(...more.flat());
          };
          for (const chunk of textChunks(text, ENCODERS[chosen.encoding], sizes, kind))
            take(() => scanner.push(chunk));
          take(() => scanner.end());
          expectSame(
            found,
            naiveSet(text, needles, { ...chosen, ...range, encoding: undefined }).flat(),
          );
          expect(scanner.decided).toBe(text.length);
        },
      ),
      { numRuns: scaled(300) },
    );
  });

  test('exactly what may start a match is undecided', () => {
    const lists = fc.array(textOf('abc', 1, 5), { minLength: 1, maxLength: 12 });
    fc.assert(
      fc.property(
        textOf('abc', 0, 80),
        lists,
        chunkSizes,
        fc.boolean(),
        fc.boolean(),
        (text, needles, sizes, overlapping, isText) => {
          const scanner = new Scanner(compileSet(needles, { engine }), {
            overlapping,
            text: isText,
          });
          let [seen, open] = ['', 0];
          for (const chunk of cut(utf8(text), sizes)) {
            seen += decode(chunk);
            const [offset = 0, length = 0] = rows(scanner.push(chunk)).at(-1) ?? [];
            if (!overlapping) open = Math.max(open, offset + length);
            const goesOn = (needle) =>
              needle.length > seen.length - open && needle.startsWith(seen.slice(open));
            while (!needles.some(goesOn)) open++;
            expect(scanner.decided).toBe(open);
          }
        },
      ),
      { numRuns: scaled(500) },
    );
  });

  test.each([{}, { ignoreCase: true }, { ignoreCase: true, text: true }])(
    'long needles across any chunks, with %j',
    (options) => {
      const random = seededRandom(3);
      const word = (length) => Array.from({ length }, () => 'aя语'[random(3)]).join('');
      const long = [word(1500), `${a(1700)}я`, `${a(40)}${word(1500)}`];
      const parts = [
        ...long,
        ...long.map((needle) => needle.slice(0, -1)),
        a(2500),
        word(3000),
        'Я',
      ];
      const text = Array.from(
        { length: 9 + scaled(9) },
        (_, place) => parts[place < 9 ? place : random(parts.length)],
      ).join('');
      for (const needles of [
        [long[0]],
        [long[1]],
        [...long, 'aяя', 'я语a', 'aaя语', '语语语', '语aя'],
      ]) {
        const expected = naiveSet(text, needles, {
          ...options,
          encoding: options.text ? undefined : 'utf-8',
        });
        for (const sizes of [[STEP], [50, 3], [700], [5000, 1]]) {
          const found = pushAll(
            new Scanner(compileSet(needles, { engine }), options),
            cut(utf8(text), sizes),
          );
          expectSame(found.flatMap(rows).flat(), expected.flat());
        }
      }
    },
  );

  test('matches that wait for a long needle are not moved at each byte', () => {
    const { copyWithin } = Object.getPrototypeOf(Float64Array.prototype);
    let moved = 0;
    Float64Array.prototype.copyWithin = function (to, start, end) {
      moved += end - start;
      return copyWithin.call(this, to, start, end);
    };
    try {
      const scanner = new Scanner(compileSet(['a', `${a(5000)}b`], { engine }));
      const found = pushAll(scanner, cut(utf8(a(20_000)), [1]));
      expect([found.flatMap(rows).length, moved > 0, moved < 40_000]).toEqual([20_000, true, true]);
    } finally {
      delete Float64Array.prototype.copyWithin;
    }
  });

  test('nested needles come in bounded batches, and a count or a line does not visit each', async () => {
    const bytes = utf8(a(scaled(2 ** 20)));
    const set = compileSet(nested(300), { engine });
    const first = { offset: 0, length: 300, index: 299 };
    expect(set.matches(bytes).next().value).toEqual(first);
    for await (const match of searchStream([bytes], set)) {
      expect(match).toEqual(first);
      break;
    }
    expect((await searchLines([bytes], set, { limit: 1 }).next()).value.offset).toBe(0);
    for (const [wholeWord, count] of [
      [false, 300 * bytes.length - (299 * 300) / 2],
      [true, 0],
    ]) {
      const found = matchesOfChunks(queryOf(set, { wholeWord }), [bytes]);
      expect([found.count, found.work < 20 * bytes.length]).toEqual([count, true]);
    }
  });
});

test('a stop sequence holds back its possible start, and nothing else', () => {
  for (const options of [{}, { wholeWord: true }, { ignoreAccents: true }, { ignoreCase: true }]) {
    const scanner = new Scanner('STOP', { ...options, text: true });
    const decided = ['hello ', 'ST', 'ill '].map((token) => scanner.push(token) && scanner.decided);
    expect(decided).toEqual([6, 6, 12]);
  }
  const replacer = new Replacer(compile('STOP'), '.', { text: true });
  expect(pushAll(replacer, ['go ST', 'OP S', 'O\ud83d', '\ude00 S'])).toEqual([
    'go ',
    '. ',
    'SO',
    '😀 ',
    'S',
  ]);
});

test('a fixed replacement is given as soon as a merged match starts', () => {
  const replacer = new Replacer('aa', '*', { merge: true });
  expect(decode(replacer.push(utf8('.aa')))).toBe('.*');
  const chunk = utf8(a(4096));
  for (let count = 0; count < 100; count++) {
    expect(replacer.push(chunk).length).toBe(0);
  }
  expect(decode(concat([replacer.push(utf8('.')), replacer.end()]))).toBe('.');
});

test('what was certain before an error is given, and the error comes with the next call', () => {
  const splitter = new Splitter(';', { maxRecordLength: 3, text: true });
  expect(splitter.push('a;b;toolong;c;')).toEqual(['a', 'b']);
  for (const call of [() => splitter.push('d;'), () => splitter.end()])
    expect(call).toThrow('the record at offset 4 is longer than maxRecordLength (3 code units)');
  const replacer = new Replacer('x', (_, offset) => (offset < 3 ? 'y' : 7), { text: true });
  expect(replacer.push('ax bx c')).toBe('ay b');
  expect(() => replacer.end()).toThrow(/replacement's result must be a string/);
});

test('bytes that are no text, and a character that never ends, become U+FFFD however they are cut', () => {
  const bytes = Uint8Array.of(
    0xef,
    0xbb,
    0xbf,
    0xef,
    0xbb,
    0xbf,
    97,
    0xe2,
    0x80,
    59,
    0x80,
    0xf0,
    0x9f,
    0x98,
  );
  for (const size of [1, 2, 3, 20]) {
    const records = pushAll(new Splitter(';', { text: true }), cut(bytes, [size])).flat();
    expect(records).toEqual(['\ufeffa\ufffd', '\ufffd\ufffd']);
  }
  expect(
    pushAll(new Splitter(';', { text: true, encoding: 'windows-1251' }), [
      Uint8Array.of(0xff),
    ]).flat(),
  ).toEqual(['я']);
});

describe.each(ENGINES)(
  '%s engine, on text with a needle too long to hold as a string',
  (engine) => {
    const long = `${'aя'.repeat(2100)}😀`;
    const parts = [
      long,
      long.slice(0, -1),
      long.toUpperCase(),
      'aя'.repeat(900),
      ' ',
      'я',
      '😀',
      'b',
    ];
    const options = fc.record(
      {
        ignoreCase: fc.boolean(),
        wholeWord: wholeWords,
        merge: fc.boolean(),
        overlapping: fc.boolean(),
        start: fc.nat(3000),
        end: fc.nat(30_000),
        limit: fc.nat(9),
      },
      { requiredKeys: [] },
    );

    test('any cutting gives the results in memory', () =>
      fc.assert(
        fc.asyncProperty(
          textOf(parts, 0, 7),
          fc.constantFrom([], ['b', '😀'], ['яb', 'я😀', 'я😀a', 'я a', 'b b']),
          options,
          fc.constantFrom([1, 37], [300], [9000, 2], [99_999]),
          async (text, others, chosen, sizes) => {
            const set = compileSet([long, ...others], { ...chosen, engine });
            const all = { ...chosen, text: true };
            const chunks = [...textChunks(text, undefined, sizes, 0)];
            const mark = (match, offset) => `<${match.length}@${offset}>`;
            const expected = rows(set.findAll(text, chosen));
            expectSame(
              pushAll(new Scanner(set, all), chunks).flatMap(rows).flat(),
              expected.flat(),
            );
            expect(await countStream(chunks, set, all)).toBe(expected.length);
            expectSame(pushAll(new Splitter(set, all), chunks).flat(), set.split(text, chosen));
            expect(pushAll(new Replacer(set, mark, all), chunks).join('')).toBe(
              set.replaceAll(text, mark, chosen),
            );
          },
        ),
        { numRuns: scaled(60) },
      ));

    test('exactly what may start it is undecided', () => {
      const scanner = new Scanner(long, { engine, text: true });
      const steps = [`b${long.slice(0, 4000)}`, 'aя'.repeat(200), 'a', 'b', 'aя'];
      expect(steps.map((chunk) => scanner.push(chunk) && scanner.decided)).toEqual([
        1, 201, 203, 4403, 4403,
      ]);
    });
  },
);

test.each(['', '\ude00', 'b'])(
  'half of a pair that ends the range can end a match, before %j',
  (next) => {
    const options = { ignoreAccents: true, text: true, end: 2 };
    const replacer = new Replacer('a\ud83d', 'X', options);
    expect(replacer.push('a\ud83d') + replacer.push(next) + replacer.end()).toBe(`X${next}`);
  },
);

test('ignoring accents loses no match near the end of the range', () => {
  const text = utf8('cafe\u0301 café\n'.repeat(14));
  const searcher = compile('café', { ignoreAccents: true });
  for (let end = 100; end <= text.length; end++) {
    const scanner = new Scanner(searcher, { end });
    const found = [];
    for (const chunk of cut(text, [1, 2])) found.push(...scanner.push(chunk));
    expect([...found, ...scanner.end()]).toEqual([...searcher.findAll(text, { end })]);
  }
});
