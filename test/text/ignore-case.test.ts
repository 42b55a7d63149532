import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allocate, compile, findAll, indexOf } from '../../src/index.js';
import {
  concat,
  ENGINES,
  STEP,
  scaled,
  seededRandom,
  textOf,
  utf8,
  utf16,
} from '../support/data.js';
import { expectMatches, expectSame, regExpMatches } from '../support/oracle.js';

/** In each set, partners are equally long in UTF-8, and mixing their bytes gives other letters. */
const ALPHABETS = ['aAbB[{@`', 'рРРрѠЀаАёЁ', 'σςΣ𐐀𐐨🐀🐨', 'ǄǅǆⰀⰰⴀႠ a'].map((letters) => [
  ...letters,
]);

function byteOffsets(text) {
  const offsets = [];
  let offset = 0;
  for (const character of text) {
    offsets.push(...new Array(character.length).fill(offset));
    const codePoint = character.codePointAt(0);
    offset += 1 + (codePoint > 0x7f) + (codePoint > 0x7ff) + (codePoint > 0xffff);
  }
  return offsets;
}

const CASED = [];
for (let codePoint = 0; codePoint < 0x110000; codePoint++) {
  const character = String.fromCodePoint(codePoint);
  if (/[\p{Cased}\p{CWCF}\p{CWCM}]/u.test(character)) CASED.push(character);
}

describe.each(ENGINES)('%s engine, ignoring case', (engine) => {
  const options = { engine, ignoreCase: true };

  function expectEveryEncoding(text, needle) {
    const all = regExpMatches(text, needle);
    const offsets = byteOffsets(text);
    const searcher = compile(needle, options);
    expectMatches(searcher, text, all, needle.length);
    expectMatches(
      searcher,
      utf8(text),
      all.map((index) => offsets[index]),
      utf8(needle).length,
    );
    for (const encoding of ['utf-16le', 'utf-16be']) {
      const bytes = utf16(text, encoding === 'utf-16le');
      expectMatches(
        compile(needle, { ...options, encoding }),
        bytes,
        all.map((index) => 2 * index),
        2 * needle.length,
      );
    }
  }

  test.each([
    ['warn', 'xxWARN', 2],
    ['[', '{', -1],
    ['ok', 'İz OK', 4],
    ['ОШИБКА', 'ошибка', 0],
    ['Σ', 'ς', 0],
    ['ς', 'σ', 0],
    ['р', 'ѠЀР', 4],
    ['k', '\u212a', -1],
    ['ß', 'ẞ ss', -1],
    ['i', 'İı', -1],
    ['é', 'E\u0301', -1],
  ])('%s in UTF-8 %s', (needle, text, offset) => {
    expect(indexOf(utf8(text), needle, options)).toBe(offset);
  });

  test('in a string, partners of any UTF-8 length match and offsets do not move', () => {
    expect(indexOf('İz OK', 'ok', options)).toBe(3);
    expect(indexOf('\u212aẞ', 'kß', options)).toBe(0);
  });

  test('bytes and hex fold ASCII letters only', () => {
    expect([...findAll(utf8('Aя aЯ'), utf8('aя'), options)]).toEqual([0]);
    expect([
      ...findAll(Uint8Array.of(0x41, 0xe0, 0x41, 0xc0), '61e0', { ...options, encoding: 'hex' }),
    ]).toEqual([0]);
  });

  test.each(ALPHABETS.map((letters) => [letters.join(''), letters]))(
    'agrees with RegExp over %s',
    (_, letters) => {
      fc.assert(fc.property(textOf(letters, 0, 200), textOf(letters, 1, 4), expectEveryEncoding), {
        numRuns: scaled(150),
      });
    },
  );

  test.each([1, 2, 4, 9, 20, 80, 400])('%i letters in long text, across windows', (length) => {
    const random = seededRandom(length);
    for (const letters of ALPHABETS) {
      const pick = (count) =>
        Array.from({ length: count }, () => letters[random(letters.length)]).join('');
      const needle = pick(length);
      const recase = () =>
        [...needle]
          .map((letter) => (random(2) ? letter.toUpperCase() : letter.toLowerCase()))
          .join('');
      const parts = Array.from(
        { length: scaled(30) },
        () => '.'.repeat(random(6000)) + pick(random(600)) + recase() + needle,
      );
      expectEveryEncoding(parts.join(''), needle);
    }
  });

  test('one other letter anywhere in a long run of equal bytes', () => {
    const cases = fc
      .constantFrom(...ALPHABETS)
      .chain((letters) => fc.tuple(textOf(letters, 12, 24), fc.constantFrom(...letters)));
    fc.assert(
      fc.property(cases, ([word, other]) => {
        const letters = [...word.toLowerCase()];
        const copies = letters.map((_, place) => letters.with(place, other).join(''));
        expectEveryEncoding(copies.join('.'), word);
      }),
      { numRuns: scaled(60) },
    );
  });

  test('every cased code point matches what RegExp matches', () => {
    // WebKit's RegExp would take U+FB17 and the next letter for a surrogate pair.
    const text = CASED.join('').replace('\ufb17', '$& ');
    const [bytes, offsets] = [utf8(text), byteOffsets(text)];
    expect(CASED.length).toBeGreaterThan(4000);
    for (const letter of CASED.filter((_, place) => place % STEP === 0)) {
      const all = [...text.matchAll(new RegExp(letter, 'giu'))];
      const sameLength = all.filter(([partner]) => utf8(partner).length === utf8(letter).length);
      const searcher = compile(letter, options);
      expectSame(
        searcher.findAll(text),
        all.map(({ index }) => index),
        () => letter,
      );
      expectSame(
        searcher.findAll(bytes),
        sameLength.map(({ index }) => offsets[index]),
        () => letter,
      );
    }
    expect(indexOf(`.${text}`, text, options)).toBe(1);
  });

  test('letters from U+F800 on are no surrogates', () => {
    expect([...findAll('\ufb17\uff21\uff41', '\uff41', options)]).toEqual([1, 2]);
    expect([...findAll('\ufb17\uff21', '\ufb17', options)]).toEqual([0]);
  });

  test('broken UTF-8 around a match neither hides nor makes one', () => {
    const haystack = concat([[0xd0], utf8('Р'), [0xa0, 0x80, 0xe0], utf8('р'), [0xf0, 0xd0]]);
    expectMatches(compile('р', options), haystack, [1, 6], 2);
  });

  test('lone surrogates match as they are', () => {
    expect([...findAll('𐐀A \udc00a 𐐨a', '\udc00a', options)]).toEqual([1, 4]);
    expect([...findAll('A𐐀 a\ud801', 'a\ud801', options)]).toEqual([0, 4]);
    expect(() => findAll('𐐀𐐨', '\udc00𐐨', options)).toThrow(/half of a case/);
  });

  test("the caller's bytes stay as they were, allocated ones too", () => {
    const original = utf8('ОШИБКА Error '.repeat(2000));
    const bytes = allocate(original.length);
    bytes.set(original);
    expect(compile('ошибка error', options).count(bytes)).toBe(2000);
    expectSame(bytes, original);
  });
});
