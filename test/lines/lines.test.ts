import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { countStream, Splitter, searchLines } from '../../src/stream/index.js';
import { chunkSizes, collect, cut, watchedStream } from '../support/chunks.js';
import { decode, ENGINES, scaled, textOf, utf8, utf16 } from '../support/data.js';
import { naiveLines } from '../support/line-oracle.js';
import { expectSame } from '../support/oracle.js';
import { wholeWords } from '../support/set-cases.js';
import { ENCODERS } from '../support/set-oracle.js';

const lines = (bytes, needle, options) => collect(searchLines([bytes], needle, options));

describe.each(ENGINES)('%s engine', (engine) => {
  const lists = fc.array(textOf(['a', 'я', 'я', 'é', 'a\r\n', '\n', '\r'], 1, 2), {
    minLength: 1,
    maxLength: 5,
  });
  const optionsWithin = (size) =>
    fc.record(
      {
        encoding: fc.constantFrom(...Object.keys(ENCODERS)),
        maxLineLength: fc.constantFrom(0, 151, 304, Infinity),
        wholeWord: wholeWords,
        ignoreAccents: fc.boolean(),
        limit: fc.nat(4),
        invert: fc.boolean(),
        before: fc.nat(3),
        after: fc.nat(3),
        details: fc.boolean(),
        merge: fc.boolean(),
        batch: fc.boolean(),
        start: fc.nat(size / 3),
        end: fc.nat(size),
        reverse: fc.boolean(),
      },
      { requiredKeys: ['encoding', 'maxLineLength'] },
    );
  const check = async (text, needles, chosen, isMarked, sizes) => {
    const whole = isMarked ? `\ufeff${text}` : text;
    const bytes = ENCODERS[chosen.encoding](whole);
    const sought = needles.length === 1 ? needles[0] : compileSet(needles);
    const expected = naiveLines(whole, needles, chosen);
    for (const source of chosen.reverse
      ? [new Blob([bytes])]
      : [new Blob([bytes]), cut(bytes, sizes)]) {
      const items = await collect(searchLines(source, sought, { ...chosen, engine }));
      if (chosen.batch) expect(items.filter(({ length }) => !(length > 0))).toEqual([]);
      expectSame(
        items.flat().map((record) => JSON.stringify(record)),
        expected.map((record) => JSON.stringify(record)),
      );
    }
  };

  test('every option gives the naive lines, wherever chunks are cut', () => {
    const parts = ['a', 'я', 'я', 'e\u0301', ' ', '\n', '\n', '\r', '\r\n', '.'.repeat(150)];
    return fc.assert(
      fc.asyncProperty(
        textOf(parts, 0, 40),
        lists,
        optionsWithin(900),
        fc.boolean(),
        chunkSizes,
        check,
      ),
      { numRuns: scaled(1000) },
    );
  });

  test('the same across the edges of blocks, with lines longer than those', () => {
    const parts = [
      'a',
      'я',
      '\n',
      '\r',
      '\r\n',
      '.\r\n'.repeat(1500),
      '.'.repeat(4099),
      '.'.repeat(33_001),
    ];
    const sizes = fc.constantFrom([4097], [70_001, 1], [300_000]);
    return fc.assert(
      fc.asyncProperty(
        textOf(parts, 20, 40),
        lists,
        optionsWithin(600_000),
        fc.boolean(),
        sizes,
        check,
      ),
      { numRuns: scaled(12) },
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
  expect(await lines(bytes, compile('one', { encoding: 'utf-8' }))).toEqual([]);
  for (const sought of [compile('one'), compileSet(['one'])])
    expect(await lines(bytes, sought)).toEqual([{ line: 1, offset: 2, text: 'one', isCut: false }]);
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

test('a range of a Blob, and its end, are read without the rest', async () => {
  const blob = new Blob(['a line\n'.repeat(1_000_000)]);
  const slice = blob.slice.bind(blob);
  let read = 0;
  blob.slice = (start, end) => {
    read += end - start;
    return slice(start, end);
  };
  const numbers = async (options) =>
    (await collect(searchLines(blob, 'line', options))).map(({ line }) => line);
  expect(await numbers({ start: 3_500_000, end: 3_500_020 })).toEqual([1, 2, 3]);
  expect(read).toBeLessThan(1000);
  expect(await numbers({ reverse: true, limit: 3 })).toEqual([-1, -2, -3]);
  expect(read).toBeLessThan(40_000);
});

test('a reverse search of a Blob can be aborted inside a long line', async () => {
  const blob = new Blob([new Uint8Array(2 ** 25).fill(0x61)]);
  const controller = new AbortController();
  const slice = blob.slice.bind(blob);
  let reads = 0;
  blob.slice = (start, end) => {
    if (++reads === 3) setTimeout(() => controller.abort());
    // A read that is at hand at once, but has taken long enough for a turn to be due.
    for (const until = Date.now() + 5; Date.now() < until; );
    return { arrayBuffer: async () => new Uint8Array(slice(start, end).size).fill(0x61).buffer };
  };
  const options = { reverse: true, end: 1000, signal: controller.signal };
  await expect(collect(searchLines(blob, 'z', options))).rejects.toThrow(/abort/i);
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect(reads).toBeLessThan(16);
});

test('a needle of bytes inside a character has all of it for its span', async () => {
  const [{ spans }] = await lines(utf8('я é é'), 0xa9, { details: true });
  expect(spans.map(({ start, end }) => [start, end])).toEqual([
    [2, 3],
    [4, 5],
  ]);
});

test('a span takes in no byte that the decoder does not take into its character', async () => {
  const spansOf = async (bytes, needle) => {
    const [{ text, spans }] = await lines(Uint8Array.from(bytes), needle, { details: true });
    return spans.map(({ start, end }) => text.slice(start, end));
  };
  expect(await spansOf([0xc3, 0xa9, 0x20, 0x32, 0x35, 0xb0], '25')).toEqual(['25']);
  const bytes = fc.array(
    fc.constantFrom(0x32, 0x80, 0x90, 0xa0, 0xc1, 0xc3, 0xe0, 0xe2, 0xed, 0xf0, 0xf4, 0xf5),
    { minLength: 1 },
  );
  await fc.assert(
    fc.asyncProperty(bytes, fc.nat(), async (some, place) => {
      const line = Uint8Array.of(0xc3, 0xa9, ...some);
      const at = line.indexOf(some[place % some.length]);
      // Cutting between two characters leaves the text as it is.
      const isEdge = (edge) =>
        decode(line.subarray(0, edge)) + decode(line.subarray(edge)) === decode(line);
      let [start, end] = [at, at + 1];
      while (!isEdge(start)) start--;
      while (!isEdge(end)) end++;
      expect((await spansOf(line, line[at]))[0]).toBe(decode(line.subarray(start, end)));
    }),
    { numRuns: scaled(500) },
  );
});

test('the encoding of an earlier search of a set does not stay with it', async () => {
  const set = compileSet(['one', 'two']);
  const bytes = utf16('\ufeffONE');
  for (const encoding of ['utf-8', undefined, 'utf-8']) {
    expect(await countStream([bytes], set, { ignoreCase: true, encoding })).toBe(0);
    expect((await lines(bytes, set, { ignoreCase: true })).length).toBe(1);
  }
});

test.each([
  ['shared', () => new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer],
  ['resizable', () => new ArrayBuffer(99, { maxByteLength: 999 })],
])('a chunk in %s memory is decoded', async (_, createBuffer) => {
  const chunk = new Uint8Array(createBuffer(), 0, 8);
  chunk.set(utf8('я a\nb\nc'));
  expect(await lines(chunk, 'a', { details: true })).toMatchObject([
    { text: 'я a', spans: [{ start: 2, end: 3 }] },
  ]);
  expect(new Splitter('\n', { text: true }).push(chunk)).toEqual(['я a', 'b']);
});

test.each([{}, { after: 40_000 }, { before: 2, after: 1, invert: true }])(
  'more lines than a reverse search holds at once are the forward ones, with %j',
  async (options) => {
    const blob = new Blob([
      'a\n',
      '.'.repeat(300_000),
      `\n${'a\n'.repeat(9)}\n\n\n\n\n`.repeat(3000),
      'a',
    ]);
    const search = async (reverse) =>
      (await collect(searchLines(blob, 'a', { ...options, reverse, batch: true }))).flat();
    const [forward, backward] = [await search(false), (await search(true)).reverse()];
    const lastLine = forward.at(-1).line - backward.at(-1).line - 1;
    expect(lastLine).toBe(45_002);
    expectSame(
      backward.flatMap(({ line, offset, isContext }) => [line + lastLine + 1, offset, isContext]),
      forward.flatMap(({ line, offset, isContext }) => [line, offset, isContext]),
    );
  },
);

test('bad arguments fail at the call', () => {
  expect(() => searchLines([], '')).toThrow(RangeError);
  expect(() => searchLines([], 'a', { maxLineLength: -1 })).toThrow(/maxLineLength/);
  expect(() => searchLines([], 'a', { start: -1 })).toThrow(/start must be an integer of 0/);
  expect(() => searchLines([], 'a', { after: 100_001 })).toThrow(RangeError);
  expect(() => searchLines([], 'a', { reverse: true })).toThrow(/a regular file or a Blob/);
});
