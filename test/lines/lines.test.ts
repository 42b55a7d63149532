import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { searchLines } from '../../src/stream/index.js';
import { chunkSizes, collect, cut, watchedStream } from '../support/chunks.js';
import { ENGINES, textOf, utf8, utf16 } from '../support/data.js';
import { ENCODERS, naiveSet } from '../support/set-oracle.js';

const lines = (bytes, needle, options) => collect(searchLines([bytes], needle, options));

function naiveLines(text, needles, options, markLength) {
  const encode = ENCODERS[options.encoding];
  const matches = naiveSet(text, needles, options);
  let start = markLength;
  return (text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? []).flatMap((whole, place) => {
    const [from, to] = [start, (start += encode(whole).length)];
    const match = matches.find(
      ([offset]) => offset + markLength >= from && offset + markLength < to,
    );
    const own = whole.replace(/[\r\n]+/, '');
    const isCut = encode(own).length > options.maxLineLength;
    return match
      ? [
          {
            line: place + 1,
            offset: match[0] + markLength,
            text: isCut ? undefined : own,
            isCut,
            own,
          },
        ]
      : [];
  });
}

describe.each(ENGINES)('%s engine', (engine) => {
  test('lines are the naive ones, and do not depend on where chunks are cut', async () => {
    const texts = textOf(['a', 'я', 'я', ' ', '\n', '\r', '\r\n', '.'.repeat(150)], 0, 30);
    const lists = fc.array(textOf(['a', 'я', 'a\r\n', '\n', '\r'], 1, 2), {
      minLength: 1,
      maxLength: 5,
    });
    const options = fc.record({
      encoding: fc.constantFrom(...Object.keys(ENCODERS)),
      maxLineLength: fc.constantFrom(0, 151, 304, Infinity),
      wholeWord: fc.boolean(),
      limit: fc.constantFrom(2, Infinity),
    });
    await fc.assert(
      fc.asyncProperty(
        texts,
        lists,
        options,
        fc.boolean(),
        chunkSizes,
        async (text, needles, chosen, isMarked, sizes) => {
          const encode = ENCODERS[chosen.encoding];
          const bytes = encode(isMarked ? `\ufeff${text}` : text);
          const sought = needles.length === 1 ? needles[0] : compileSet(needles);
          const whole = await lines(bytes, sought, { ...chosen, engine });
          expect(
            await collect(searchLines(cut(bytes, sizes), sought, { ...chosen, engine })),
          ).toEqual(whole);
          const all = { ...chosen, limit: Infinity };
          const expected = naiveLines(text, needles, all, bytes.length - encode(text).length).slice(
            0,
            chosen.limit,
          );
          expect(
            whole.map((line, place) => ({
              ...line,
              text: line.isCut ? undefined : line.text,
              own: expected[place]?.own,
            })),
          ).toEqual(expected);
          for (const [place, line] of whole.entries())
            expect(expected[place].own).toContain(line.text);
        },
      ),
      { numRuns: 300 },
    );
  });

  test.each(Object.keys(ENCODERS))('many lines of %s are counted in bulk', async (encoding) => {
    const text = `${'\u0a0d\u0d0a\r\n\n\r.\r'.repeat(40_000)}${'\n'.repeat(9000)}a needle`;
    const [found] = await lines(ENCODERS[encoding](text), 'needle', { encoding, engine });
    expect([found.line, found.text]).toEqual([169_000, 'a needle']);
  });
});

test('a long line is cut around its first match, on whole characters', async () => {
  const long = `${'语'.repeat(400_000)}needle${'语'.repeat(400_000)}needle\nneedle`;
  expect(await lines(utf8(long), 'needle')).toEqual([
    { line: 1, offset: 1_200_000, text: `${'语'.repeat(42)}needle${'语'.repeat(42)}`, isCut: true },
    { line: 2, offset: 2_400_013, text: 'needle', isCut: false },
  ]);
});

test('a byte-order mark selects UTF-16, unless the encoding is settled', async () => {
  const bytes = utf16('\ufeffone\r\nдва', false);
  expect(await collect(searchLines(cut(bytes, [1]), 'ДВА', { ignoreCase: true }))).toEqual([
    { line: 2, offset: 12, text: 'два', isCut: false },
  ]);
  expect(await lines(bytes, 'one', { encoding: 'utf-8' })).toEqual([]);
  expect(await lines(bytes, compile('one'))).toEqual([]);
  expect((await lines(Uint8Array.of(0xe4, 0xe0), 'да', { encoding: 'windows-1251' }))[0].text).toBe(
    'да',
  );
});

test('a line is given when it ends, or has proved too long, though the source stays open', async () => {
  for (const text of ['a needle\r', `needle${'.'.repeat(999)}`]) {
    const source = watchedStream(
      (controller, pulls) => void (pulls === 0 && controller.enqueue(utf8(text))),
    );
    expect(
      (await collect(searchLines(source.stream, 'needle', { limit: 1, maxLineLength: 500 })))
        .length,
    ).toBe(1);
    expect(source.cancelled).toBe(true);
  }
});

test('bad arguments fail at the call', () => {
  expect(() => searchLines([], '')).toThrow(RangeError);
  expect(() => searchLines([], 'a', { maxLineLength: -1 })).toThrow(/maxLineLength/);
  expect(() => searchLines([], 'a', { start: 1 })).toThrow(/start and end do not apply/);
});
