// One chunk of over 2 GiB, with all that matters past its offset 2^31.

import { describe, expect, test } from 'vitest';
import { compileSet } from '../../src/set/index.js';
import {
  countStream,
  Replacer,
  Scanner,
  Segmenter,
  Splitter,
  searchLines,
  searchStream,
} from '../../src/stream/index.js';
import StreamSearch from '../../src/streamsearch/index.js';
import { collect, pushAll } from '../support/chunks.js';
import { decode, utf8 } from '../support/data.js';

const FAR = 2 ** 31 + 1000;
const END = '\nthe END of it\nthe EN';
const chunks = [Buffer.alloc(FAR + END.length), Buffer.from('D.')];
chunks[0].set(utf8(END), FAR);
const OFFSETS = [FAR + 5, FAR + 19];
const others = (create) => Array.from({ length: 5 }, (_, index) => create(index));

describe.each([
  ['one needle', 'END', {}],
  ['a whole word, in any case', 'end', { wholeWord: true, ignoreCase: true }],
  ['a needle without accents', 'ÉND', { ignoreAccents: true }],
  ['a set', compileSet(['END', ...others((index) => `other${index}`)]), {}],
  [
    'signatures',
    compileSet(['45 ?? 44', ...others((index) => `ff ?? f${index}`)], { encoding: 'hex' }),
    {},
  ],
])('%s', (_, needle, options) => {
  test('Scanner', () => {
    const found = pushAll(new Scanner(needle, options), chunks);
    expect(found.flatMap((own) => [...(own.offsets ?? own)])).toEqual(OFFSETS);
  });

  test('searchLines', async () => {
    const lines = await collect(searchLines(chunks, needle, { ...options, details: true }));
    expect(lines).toMatchObject([
      { line: 2, offset: OFFSETS[0], text: 'the END of it', spans: [{ start: 4, end: 7 }] },
      { line: 3, offset: OFFSETS[1], text: 'the END.', start: FAR + 15 },
    ]);
  });
});

test('searchStream, and as text', async () => {
  expect(await collect(searchStream(chunks, 'END'))).toEqual(OFFSETS);
  expect(await collect(searchStream(chunks, 'END', { text: true }))).toEqual(OFFSETS);
  expect(await countStream(chunks, 'END', { start: OFFSETS[0] + 1 })).toBe(1);
});

test('a Splitter gives the records after one of over 2 GiB', () => {
  const splitter = new Splitter('\n', { maxRecordLength: Infinity });
  const [first, ...rest] = pushAll(splitter, chunks).flat();
  expect([first.length, ...rest.map(decode)]).toEqual([FAR, 'the END of it', 'the END.']);
});

test('Replacer', () => {
  const [first, second] = pushAll(new Replacer('END', (_, offset) => `${offset}`), chunks);
  expect(decode(first.subarray(FAR)) + decode(second)).toBe(
    `\nthe ${OFFSETS[0]} of it\nthe ${OFFSETS[1]}.`,
  );
});

test('Segmenter', () => {
  const [first, ...rest] = pushAll(new Segmenter('END'), chunks).flat();
  expect([
    first.data.length,
    ...rest.map(({ data, offset }) => [decode(data), offset - FAR]),
  ]).toEqual([OFFSETS[0], ['END', 5], [' of it\nthe ', 8], ['END', 19], ['.', 22]]);
});

test('the streamsearch class', () => {
  const lengths = [0];
  const search = new StreamSearch('END', (isMatch, _, start, end) => {
    lengths[lengths.length - 1] += end - start;
    if (isMatch) lengths.push(0);
  });
  for (const chunk of chunks) search.push(chunk);
  expect(lengths).toEqual([OFFSETS[0], 11, 1]);
});
