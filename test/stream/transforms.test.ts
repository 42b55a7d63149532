import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { replaceAll, split } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { Replacer, ReplaceStream, SplitStream } from '../../src/stream/index.js';
import { chunkSizes, cut, transform, watchedStream } from '../support/chunks.js';
import { concat, decode, ENGINES, scaled, textOf, utf8, utf16 } from '../support/data.js';
import { expectSame } from '../support/oracle.js';

describe.each(ENGINES)('%s engine', (engine) => {
  const options = fc.record({
    ignoreCase: fc.boolean(),
    encoding: fc.constantFrom('utf-8', 'utf-16le'),
  });
  const letters = ['р', 'р', 'Р', 'a'];

  test('any cutting gives the pieces of split and the bytes of replaceAll', async () => {
    await fc.assert(
      fc.asyncProperty(
        textOf(letters, 0, 150),
        textOf(letters, 1, 4),
        textOf('xр', 0, 3),
        options,
        chunkSizes,
        async (text, needle, replacement, chosen, sizes) => {
          const all = { ...chosen, engine };
          const bytes = chosen.encoding === 'utf-8' ? utf8(text) : utf16(text);
          const records = await transform(new SplitStream(needle, all), cut(bytes, sizes));
          expect(records.map(String)).toEqual(split(bytes, needle, all).map(String));
          const pieces = await transform(
            new ReplaceStream(needle, replacement, all),
            cut(bytes, sizes),
          );
          expectSame(concat(pieces), replaceAll(bytes, needle, replacement, all));
        },
      ),
      { numRuns: scaled(400) },
    );
  });

  test('no byte is dropped at an edge', async () => {
    const records = await transform(
      new SplitStream(';', { engine }),
      ['ab;c', 'd;', ';e'].map(utf8),
    );
    expect(records.map(decode)).toEqual(['ab', 'cd', '', 'e']);
  });
});

test('past its limit or its end, a ReplaceStream gives each chunk whole, and keeps it from the writer', async () => {
  const bytes = utf8('<head></head>a</head>'.padEnd(900_000, 'bcd'));
  for (const options of [{ limit: 1 }, { end: 14 }, { limit: 0 }]) {
    const stream = new ReplaceStream('</head>', '!</head>', options);
    const pieces = await transform(stream, cut(bytes, [9, 0, 9, 299_982, 300_000, 0, 300_000]));
    expectSame(concat(pieces), replaceAll(bytes, '</head>', '!</head>', options));
    expect(pieces.slice(-2).map(({ length }) => length)).toEqual([300_000, 300_000]);
  }
});

test('a record of 10,000 chunks, and a chunk of 200,000 records', async () => {
  const record = new Uint8Array(1_000_000).map((_, index) => 1 + (index % 251));
  const [whole, ...rest] = await transform(new SplitStream(0), cut(record, [100]));
  expectSame(whole, record);
  expect(rest).toEqual([]);
  const count = scaled(200_000);
  expect((await transform(new SplitStream(0), [new Uint8Array(count - 1)])).length).toBe(count);
});

test('a record past maxRecordLength is an error, after the records before it', async () => {
  const bytes = utf8('abc<>def<>gh<<>');
  for (const size of [1, 2, 5, 50]) {
    const split = (input, records) =>
      transform(new SplitStream('<>', { maxRecordLength: 3 }), cut(input, [size]), records);
    expect((await split(bytes)).map(decode)).toEqual(['abc', 'def', 'gh<', '']);
    for (const tail of ['long<>', 'abc<']) {
      const records = [];
      await expect(split(concat([bytes, utf8(tail)]), records)).rejects.toThrow(
        new RangeError('the record at offset 15 is longer than maxRecordLength (3 bytes)'),
      );
      expect(records.length).toBe(3);
    }
  }
});

test('a long replacement at many matches comes in bounded pieces', async () => {
  const pieces = await transform(new ReplaceStream('a', new Uint8Array(300_000)), [
    utf8('a.'.repeat(50)),
  ]);
  expect(concat(pieces).length).toBe(50 * 300_001);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(2_000_000);
});

describe.each([
  ['SplitStream', () => new SplitStream(';')],
  ['ReplaceStream', () => new ReplaceStream(';', ',')],
])('%s in pipeThrough', (_, create) => {
  const settle = () => new Promise((resolve) => setTimeout(resolve, 20));

  test('holds the source back, and passes a cancel on', async () => {
    const source = watchedStream((controller) => controller.enqueue(utf8('a;b;')));
    const stream = create();
    expect(stream).toBeInstanceOf(TransformStream);
    const reader = source.stream.pipeThrough(stream).getReader();
    await reader.read();
    await settle();
    expect(source.pulls).toBeLessThan(4);
    await reader.cancel('done');
    await expect.poll(() => source.reason).toBe('done');
  });

  test('an abort reaches a reader that is not reading', async () => {
    const { readable, writable } = create();
    const { closed } = readable.getReader();
    await writable.abort('why');
    await expect(closed).rejects.toBe('why');
  });

  test("passes on the source's error, and refuses chunks that are not bytes", async () => {
    const failure = new Error('cut off');
    const { stream } = watchedStream((controller) => controller.error(failure));
    await expect(stream.pipeThrough(create()).getReader().read()).rejects.toBe(failure);
    await expect(transform(create(), ['text'])).rejects.toThrow(/chunk must be bytes/);
  });
});

test('bad arguments fail at once', () => {
  expect(() => new SplitStream('')).toThrow(RangeError);
  expect(() => new SplitStream(';', { maxRecordLength: -1 })).toThrow(/maxRecordLength/);
  expect(() => new ReplaceStream('', 'x')).toThrow(RangeError);
  expect(() => new ReplaceStream('x')).toThrow(/replacement must be/);
});

test('an empty set in hex leaves a character of text whole where a chunk cuts it', () => {
  const replacer = new Replacer(compileSet([], { encoding: 'hex' }), '', { text: true });
  const pieces = Array.from(cut(utf8('aé€'), [1]), (chunk) => replacer.push(chunk));
  expect(pieces.join('') + replacer.end()).toBe('aé€');
});
