import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, count, findAll, indexOf, replaceAll } from '../../src/index.js';
import { CHOICES, concat, scaled, seededRandom, textOf, utf8, utf16 } from '../support/data.js';
import { expectMatches, expectSame, naive } from '../support/oracle.js';

/** Their bytes also match each other at odd offsets, and the surrogates stand alone and in pairs. */
const UNITS = ['a', '\u6100', '\u6161', '\0', '\ud83d', '\ude00'];

function hostMatches(text, needle) {
  const offsets = [];
  for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, at + 1)) offsets.push(at);
  return offsets;
}

describe.each(CHOICES)('%s engine', (engine) => {
  test('strings give the offsets of String#indexOf, and UTF-16 twice those', () => {
    const lengths = fc.constantFrom(1, 2, 3, 4, 5, 8, 15, 16, 17, 24, 70, 300);
    fc.assert(
      fc.property(
        textOf(UNITS, 1, 400),
        fc.constantFrom(1, 20, 500),
        fc.nat(),
        lengths,
        (piece, times, place, length) => {
          const text = `${piece}b`.repeat(times);
          const needle = text.substr(place % text.length, length);
          const all = hostMatches(text, needle);
          expectMatches(compile(needle, { engine }), text, all, needle.length);
          for (const encoding of ['utf-16le', 'utf-16be']) {
            const unaligned = concat([[0], utf16(text, encoding === 'utf-16le'), [97]]).subarray(1);
            expectMatches(
              compile(needle, { engine, encoding }),
              unaligned,
              all.map((offset) => 2 * offset),
              2 * needle.length,
            );
          }
        },
      ),
      { numRuns: scaled(200) },
    );
  });

  test('a surrogate pair cut by each window edge', () => {
    const text = '😀'.repeat(scaled(150_000));
    for (const needle of ['😀', '\ude00\ud83d', '\ude00', '😀'.repeat(20)]) {
      for (const haystack of [text, `x${text}`]) {
        expectMatches(
          compile(needle, { engine }),
          haystack,
          hostMatches(haystack, needle),
          needle.length,
        );
      }
    }
  });

  test('ranges in strings and in UTF-16, odd ones too', () => {
    const random = seededRandom(3);
    const text = Array.from({ length: 6000 }, () => UNITS[random(3)]).join('');
    for (let round = 0; round < scaled(200); round++) {
      const needle = text.substr(random(5000), 1 + random(20));
      const range = { start: random(1000), end: 6000 - random(1000) };
      for (const [haystack, symbols, step] of [
        [text, needle, 1],
        [utf16(text), utf16(needle), 2],
      ]) {
        const searcher = compile(needle, { engine, encoding: 'utf-16le' });
        const all = naive(haystack, symbols, { ...range, step });
        expectSame(searcher.findAll(haystack, range), all);
        expect(searcher.lastIndexOf(haystack, range)).toBe(all.at(-1) ?? -1);
      }
    }
  });

  test('an odd UTF-16 start is not rounded down', () => {
    expect(compile('x', { engine, encoding: 'utf-16le' }).indexOf(utf16('xyx'), 1)).toBe(4);
    expect([...findAll(new Uint8Array(5), '', { engine, encoding: 'utf-16le', start: 1 })]).toEqual(
      [2, 4],
    );
  });

  test.each([
    ['€', 'windows-1252', [0x35, 0x80], 1],
    ['€', 'CP1252', [0x35, 0x80], 1],
    ['\x80', 'latin1', [0x35, 0x80], 1],
    ['\x80', 'ISO-8859-1', [0x35, 0x80], 1],
    ['да', 'Windows-1251', [0x20, 0xe4, 0xe0], 1],
    ['да', 'win1251', [0x20, 0xe4, 0xe0], 1],
    ['да', 'KOI8-R', [0xc4, 0xc1], 0],
    ['\x1aд', 'cp866', [0x7f, 0xa4, 0x1a, 0xa4], 2],
    ['ș', 'iso-8859-16', [0xaa, 0xba], 1],
    ['a', 'UCS2', [0, 97, 97, 0], 2],
    ['a', 'utf16be', [97, 0, 0, 97], 2],
    ['5', 'us-ascii', [0xb5, 0x35], 1],
    ['dEaD', 'HEX', [0, 0xde, 0xad], 1],
    ['é', 'UTF8', [0xe9, 0xc3, 0xa9], 1],
  ])('%j as %s', (needle, encoding, bytes, offset) => {
    expect(indexOf(Uint8Array.from(bytes), needle, { engine, encoding })).toBe(offset);
  });

  test("a string replacement takes the needle's encoding", () => {
    expect(replaceAll(utf16('a-b'), '-', 'я', { engine, encoding: 'utf-16le' })).toEqual(
      utf16('aяb'),
    );
    expect(replaceAll(utf8('a-b'), '2d', '2b2b', { engine, encoding: 'hex' })).toEqual(
      utf8('a++b'),
    );
  });
});

test.each([
  ['aя', 'latin1', /"я" \(U\+044F\) at index 1, which latin1 cannot encode/],
  ['é', 'ascii', /U\+00E9/],
  ['😀', 'koi8-r', /U\+1F600/],
  ['\ufffd', 'windows-1253', /U\+FFFD/],
  ['a\ud800', 'utf-8', /a lone surrogate \(U\+D800\) at index 1/],
  ['abc', 'hex', /odd number of digits/],
  ['0x41', 'hex', /"x" at index 1 is not a hex digit/],
  ['a', 'Shift_JIS', /shift_jis is not supported/],
  ['a', 'gbk', /gbk is not supported/],
  ['a', 'iso-2022-jp', /not supported/],
  ['a', 'base64', /encoding must be .* "base64"/],
  ['a', 'constructor', /encoding must be/],
])('%j as %s is refused', (needle, encoding, message) => {
  const search = () => count(utf8('a?'), needle, { encoding });
  expect(search).toThrow(RangeError);
  expect(search).toThrow(message);
});

test('a replacement that cannot be encoded is refused, and so is hex in a string', () => {
  expect(() => replaceAll(utf8('a'), 'b', 'я', { encoding: 'latin1' })).toThrow(
    /replacement has "я"/,
  );
  expect(() => indexOf('61', '61', { encoding: 'hex' })).toThrow(TypeError);
});
