import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { compile, findAll } from '../../src/index.js';
import { ENGINES } from '../support/data.js';
import { regExpMatches } from '../support/oracle.js';

const NAMES = [
  ...[
    'ibm866',
    'koi8-r',
    'koi8-u',
    'macintosh',
    'x-mac-cyrillic',
    'windows-874',
    'latin1',
    'ascii',
  ],
  ...[2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15, 16].map((part) => `iso-8859-${part}`),
  ...[0, 1, 2, 3, 4, 5, 6, 7, 8].map((digit) => `windows-125${digit}`),
];

/** Where iconv-lite keeps to an older table than the WHATWG's, by byte. */
const WHATWG = {
  'koi8-u': { 174: 'ў', 190: 'Ў' },
  macintosh: { 189: '\u03a9', 219: '€', 240: '\uf8ff' },
  'x-mac-cyrillic': { 162: 'Ґ', 182: 'ґ', 255: '€' },
};

const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

describe.each(ENGINES)('%s engine', (engine) => {
  test.each(NAMES)('%s agrees with iconv-lite, with and without case', (encoding) => {
    const characters = Object.assign(
      [...iconv.decode(ALL_BYTES, encoding.replace('x-mac-', 'mac'))],
      WHATWG[encoding],
    );
    characters.forEach((character, byte) => {
      if (character === '\ufffd') return;
      expect([...findAll(ALL_BYTES, character, { engine, encoding })]).toEqual([byte]);
      expect([...findAll(ALL_BYTES, character, { engine, encoding, ignoreCase: true })]).toEqual(
        regExpMatches(characters.join(''), character),
      );
    });
    expect(() => compile('漢', { encoding })).toThrow(RangeError);
  });

  test('a word in long windows-1251 text, ignoring case', () => {
    const text = 'Ошибка: ЁЖИК съел ОШИБКУ, а ёжик — ошибка. '.repeat(9000);
    for (const needle of ['ошибка', 'ёжик', 'ЁЖИК СЪЕЛ ошибку, А ЁЖИК — ОШИБКА.']) {
      const found = findAll(iconv.encode(text, 'cp1251'), needle, {
        engine,
        encoding: 'cp1251',
        ignoreCase: true,
      });
      expect([...found]).toEqual(regExpMatches(text, needle));
    }
  });
});
