import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, includes, replaceAll } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { Scanner } from '../../src/stream/index.js';
import { chunkSizes, cut, pushAll } from '../support/chunks.js';
import { ENGINES, scaled, textOf, utf8 } from '../support/data.js';
import { finderOf, matchesOf } from '../support/engine.js';
import { expectSame } from '../support/oracle.js';
import { wholeWords } from '../support/set-cases.js';
import { ENCODERS, naiveSet, rows, withoutAccents } from '../support/set-oracle.js';

const ACCENTS = { ignoreAccents: true };
const MARK = '\u0301';
/** A text, words to find in it, and a code page that has it. */
const LANGUAGES = {
  Vietnamese: [
    'Tiếng Việt được viết bằng chữ Quốc ngữ. ',
    ['viet', 'duoc', 'chữ quoc'],
    'windows-1258',
  ],
  Polish: ['Zażółć gęślą jaźń w Łodzi. ', ['zazolc', 'lodzi', 'jażn'], 'windows-1250'],
  Greek: ['Καλημέρα, ἀγαπητέ Όμηρε. ', ['καλημερα', 'αγαπητε', 'ομηρε'], 'windows-1253'],
  Russian: ['Ёжик шёл за́мком, мой ёж. ', ['ежик', 'замком', 'мои еж'], 'windows-1251'],
  Hebrew: ['שָׁלוֹם עֲלֵיכֶם, בֵּית־סֵפֶר. ', ['שלום', 'עליכם', 'בית־ספר'], 'windows-1255'],
  Arabic: ['قَالَ أَحْمَدُ: هٰذَا سُؤَالٌ. ', ['احمد', 'هذا', 'سوال'], 'windows-1256'],
  Turkish: ['Diyarbakır ılık, İzmir sıcak. ', ['diyarbakir', 'ILIK', 'izmir'], 'windows-1254'],
};

describe.each(ENGINES)('%s engine', (engine) => {
  const options = { ...ACCENTS, engine };

  test.each(Object.keys(LANGUAGES))('%s, composed and not, over many blocks', (language) => {
    const [sentence, words, codePage] = LANGUAGES[language];
    const text = (sentence + sentence.normalize('NFD')).repeat(scaled(900));
    const decoder = new TextDecoder(codePage);
    const byteOf = new Map(
      Array.from({ length: 256 }, (_, byte) => [decoder.decode(Uint8Array.of(byte)), byte]),
    );
    const held = [...text].filter((character) => byteOf.has(character)).join('');
    const cases = [
      [undefined, text, text],
      ...Object.entries(ENCODERS).map(([encoding, encode]) => [encoding, text, encode(text)]),
      [codePage, held, Uint8Array.from(held, (character) => byteOf.get(character))],
    ];
    for (const [encoding, source, haystack] of cases) {
      const chosen = { ...options, encoding, ignoreCase: true };
      const expected = naiveSet(source, words, chosen);
      expect(expected.length).toBeGreaterThanOrEqual(scaled(900));
      expectSame(rows(compileSet(words, chosen).findAll(haystack)).flat(), expected.flat());
    }
  });

  test('one needle, backward too, with ranges and runs of marks', () => {
    const texts = textOf(['e', 'e', 'é', 'ệ', ' ', MARK, MARK.repeat(15), MARK.repeat(29)], 0, 60);
    const ranges = fc.record(
      { start: fc.nat(150), end: fc.nat(900), overlapping: fc.boolean() },
      { requiredKeys: [] },
    );
    const choices = fc.record({
      wholeWord: wholeWords,
      encoding: fc.constantFrom(...Object.keys(ENCODERS)),
    });
    fc.assert(
      fc.property(
        texts,
        textOf('eè ', 1, 3),
        ranges,
        choices,
        chunkSizes,
        (text, needle, range, choice, sizes) => {
          const chosen = { ...options, ...choice };
          const [searcher, bytes] = [compile(needle, chosen), ENCODERS[choice.encoding](text)];
          const offsets = (more) =>
            naiveSet(text, [needle], { ...chosen, ...more }).map(([offset]) => offset);
          expectSame(searcher.findAll(bytes, range), offsets(range));
          expectSame(searcher.findAll(text, range), offsets({ ...range, encoding: undefined }));
          expectSame(
            pushAll(new Scanner(searcher, range), cut(bytes, sizes)).flatMap((found) => [...found]),
            offsets(range),
          );
          const inRange = offsets({ ...range, overlapping: true });
          const from = range.end ?? 0;
          expect([
            searcher.indexOf(bytes, range),
            searcher.lastIndexOf(bytes, range),
            searcher.lastIndexOf(bytes, from),
          ]).toEqual([
            inRange[0] ?? -1,
            inRange.at(-1) ?? -1,
            offsets().findLast((offset) => offset <= from) ?? -1,
          ]);
        },
      ),
      { numRuns: scaled(600) },
    );
  });

  test('every character of the scripts with accents is what the rules make of it', () => {
    const all = [0x80, 0x1e00, 0xfb00, 0x10400].flatMap((start) =>
      Array.from({ length: 0x800 }, (_, place) => `<${String.fromCodePoint(start + place)}>`),
    );
    const needles = all.map((framed) => withoutAccents(framed).bare);
    const set = compileSet(needles, options);
    const expected = needles.map((needle) => needles.indexOf(needle));
    for (const text of [all.join(''), utf8(all.join(''))])
      expectSame(set.findAll(text).indexes, expected);
    expectSame(
      all.map((framed) => set.find(framed)?.index),
      expected,
    );
  });

  test('text that is all marks takes linear work', () => {
    const text = utf8(`a${MARK.repeat(300_000)}a`);
    const { count, work } = matchesOf(finderOf('a', options), text);
    expect([count, work < 12 * text.length]).toEqual([2, true]);
    expect(compileSet(['a'], options).find(text)).toEqual({ offset: 0, length: 61, index: 0 });
  });
});

test('by example', () => {
  expect(includes('Crème brûlée', 'creme brulee', { ...ACCENTS, ignoreCase: true })).toBe(true);
  expect(compileSet(['cafe', 'café'], ACCENTS).find('un cafe\u0301!')).toEqual({
    offset: 3,
    length: 5,
    index: 0,
  });
  const both = { ...ACCENTS, ignoreCase: true };
  const pairs = { שלום: 'שָׁלוֹם', ا: 'أ', diyarbakir: 'Diyarbakır', ILIK: 'ılık' };
  for (const [needle, text] of Object.entries(pairs))
    expect([replaceAll(text, needle, '', both), replaceAll(needle, text, '', both)]).toEqual([
      '',
      '',
    ]);
  expect([includes('א\u05beב', 'אב', both), includes('ı', 'i', { ignoreCase: true })]).toEqual([
    false,
    false,
  ]);
  expect(replaceAll('e\u0301 é', 'e', (match) => `<${match}>`, ACCENTS)).toBe('<e\u0301> <é>');
  expect(
    ['が', '각', '≠'].map((text, place) => includes(text, ['か', '가', '='][place], ACCENTS)),
  ).toEqual([false, false, false]);
});

test.each([
  [() => compile(MARK, ACCENTS), /only combining marks/],
  [() => compileSet(['a', MARK], ACCENTS), /index 1 has only combining marks/],
  [() => compile(utf8('a'), ACCENTS), /must be text for ignoreAccents/],
  [() => compile('61', { ...ACCENTS, encoding: 'hex' }), /must be text for ignoreAccents/],
])('bad input: %s', (call, message) => {
  expect(call).toThrow(RangeError);
  expect(call).toThrow(message);
});
