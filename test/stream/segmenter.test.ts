import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { Scanner, Segmenter } from '../../src/stream/index.js';
import { chunkSizes, cut, pushAll, textChunks } from '../support/chunks.js';
import { concat, decode, ENGINES, scaled, utf8 } from '../support/data.js';
import { expectSame } from '../support/oracle.js';
import { compileOptions, searchOptions, setCases } from '../support/set-cases.js';
import { ENCODERS, naiveSet } from '../support/set-oracle.js';

const shown = (segments) =>
  segments.map(({ data, offset, index }) => [
    typeof data === 'string' ? data : decode(data),
    offset,
    index,
  ]);

/** Pushes all chunks, and checks what holds for each push. Gives the joined data, and the matches. */
function segmentAll(segmenter, chunks) {
  const [pieces, matches, faults] = [[], [], []];
  let [position, pushed] = [0, 0];
  const take = (segments, chunk) => {
    for (const { data, offset, index } of segments) {
      if (offset !== position || data.length === 0) faults.push(`not end to end at ${offset}`);
      if (typeof data === 'string') {
        if (/\p{Surrogate}/u.test(data)) faults.push(`half a pair at ${offset}`);
      } else {
        const isView = data.buffer === chunk?.buffer;
        const isInChunk = offset >= pushed;
        if (isView !== isInChunk || (index < 0 && !isInChunk && offset + data.length > pushed))
          faults.push(`${isView ? 'a view' : 'a copy'} at ${offset}`);
      }
      // Only a view is copied here, so a held segment that is spoilt later shows in the joined data.
      pieces.push(data.buffer && data.buffer === chunk?.buffer ? data.slice() : data);
      if (index >= 0) matches.push(offset, data.length, index);
      position += data.length;
    }
    pushed += chunk?.length;
  };
  for (const chunk of chunks) take(segmenter.push(chunk), chunk);
  take(segmenter.end(), new Uint8Array());
  expect(faults).toEqual([]);
  return { pieces, matches };
}

describe.each(ENGINES)('%s engine', (engine) => {
  test('any options and any cutting give the input back, with the naive matches', () => {
    fc.assert(
      fc.property(
        fc.oneof(setCases(1, 60), setCases(8, 60)),
        compileOptions,
        searchOptions,
        chunkSizes,
        fc.nat(2),
        ({ text, needles }, chosen, range, sizes, kind) => {
          const all = { ...chosen, engine };
          const sought = needles.length === 1 ? compile(needles[0], all) : compileSet(needles, all);
          const encode = ENCODERS[chosen.encoding];
          const naive = (encoding) =>
            naiveSet(text, needles, { ...chosen, ...range, encoding, overlapping: false }).flat();
          const inBytes = segmentAll(new Segmenter(sought, range), cut(encode(text), sizes));
          expectSame(concat(inBytes.pieces), encode(text));
          expectSame(inBytes.matches, naive(chosen.encoding));
          const asText = new Segmenter(sought, { ...range, text: true });
          const inText = segmentAll(asText, textChunks(text, encode, sizes, kind));
          expect(inText.pieces.join('')).toBe(text);
          expectSame(inText.matches, naive(undefined));
        },
      ),
      { numRuns: scaled(400) },
    );
  });

  test('each push gives all that a Scanner has decided', () => {
    fc.assert(
      fc.property(
        setCases(4, 40),
        compileOptions,
        fc.boolean(),
        chunkSizes,
        ({ text, needles }, chosen, merge, sizes) => {
          const set = compileSet(needles, { ...chosen, engine });
          const options = { overlapping: false, merge };
          const [scanner, segmenter] = [new Scanner(set, options), new Segmenter(set, options)];
          let given = 0;
          for (const chunk of cut(ENCODERS[chosen.encoding](text), sizes)) {
            scanner.push(chunk);
            for (const { data } of segmenter.push(chunk)) given += data.length;
            expect(given).toBe(scanner.decided);
          }
        },
      ),
      { numRuns: scaled(150) },
    );
  });

  test('a long chunk is one view between matches, and may have any number of them', () => {
    const bytes = utf8(`${'.'.repeat(700_000)}<a>${'.'.repeat(700_000)}${'<a>.'.repeat(70_000)}<`);
    const segmenter = new Segmenter('<a>', { engine });
    expect(segmenter.push(utf8('<a'))).toEqual([]);
    const lengths = segmenter.push(bytes).map(({ data }) => data.length);
    expectSame(lengths, [2, 700_000, 3, 700_000, ...Array(70_000).fill([3, 1]).flat()]);
    for (const sizes of [[300_001], [5000, 1]]) {
      const { pieces, matches } = segmentAll(new Segmenter('<a>', { engine }), cut(bytes, sizes));
      expectSame(concat(pieces), bytes);
      expect(matches.length).toBe(3 * 70_001);
    }
  });
});

test('tags in tokens', () => {
  const tags = new Segmenter(compileSet(['<think>', '</think>']), { text: true });
  expect(tags.push('Hi <thi')).toEqual([{ data: 'Hi ', offset: 0, index: -1 }]);
  expect(
    pushAll(tags, ['nk>hm', '', '</', 'think><', 'b\ud83d', '\ude00\ud83d']).map(shown),
  ).toEqual([
    [
      ['<think>', 3, 0],
      ['hm', 10, -1],
    ],
    [],
    [],
    [['</think>', 12, 1]],
    [['<b', 20, -1]],
    [['😀', 22, -1]],
    [['\ud83d', 24, -1]],
  ]);
  expect([tags.push('later'), tags.end()]).toEqual([[], []]);
});

test('half of a surrogate pair waits, even in a token where no match can start', () => {
  const given = pushAll(new Segmenter('STOP', { text: true }), ['a\ud83d', '\ude00']);
  expect(given.map(shown)).toEqual([[['a', 0, -1]], [['😀', 1, -1]], []]);
});

test('merge given to compile is the default', () => {
  const secrets = compileSet(['user-77', '77-hunter2'], { merge: true });
  const all = (options) =>
    shown(pushAll(new Segmenter(secrets, options), [utf8('user-77-hunter2')]).flat());
  expect(all()).toEqual([['user-77-hunter2', 0, 0]]);
  expect(all({ merge: false })).toEqual([
    ['user-77', 0, 0],
    ['-hunter2', 7, -1],
  ]);
});

test('a chunk may be any kind of bytes', () => {
  const chunks = [
    Int8Array.of(1),
    new DataView(Uint8Array.of(9, 1, 2).buffer, 1),
    Uint8Array.of(3).buffer,
  ];
  expect(pushAll(new Segmenter(Uint8Array.of(2, 3)), chunks).flat()).toStrictEqual([
    { data: Uint8Array.of(1), offset: 0, index: -1 },
    { data: Uint8Array.of(1), offset: 1, index: -1 },
    { data: Uint8Array.of(2, 3), offset: 2, index: 0 },
  ]);
});

test.runIf(globalThis.Buffer)(
  'chunks that are Buffers give Buffers, even of what was held back',
  () => {
    const chunks = ['x', 'xa', 'bxa'].map((text) => Buffer.from(text));
    const segments = pushAll(new Segmenter('ab'), chunks).flat();
    expect(segments.map(({ data }) => data.toString())).toEqual(['x', 'x', 'ab', 'x', 'a']);
  },
);

test('a chunk of the wrong kind is refused, and the stream goes on', () => {
  const segmenter = new Segmenter('ab');
  segmenter.push(utf8('a'));
  expect(() => segmenter.push('b')).toThrow(/chunk must be bytes.*text: true/);
  expect(shown(segmenter.push(utf8('b')))).toEqual([['ab', 0, 0]]);
});

test.each([
  [() => new Segmenter(''), /needle must not be empty/],
  [() => new Segmenter(['a', 'b']), /compileSet/],
  [() => new Segmenter('a', 'b'), /options must be an object/],
  [() => new Segmenter('a', { merge: 1 }), /merge must be true or false/],
  [() => new Segmenter('a', { start: -1 }), /start must be an integer of 0 or more/],
  [() => new Segmenter(utf8('a'), { text: true }), /needle must be text/],
])('bad input: %s', (call, message) => {
  expect(call).toThrow(message);
});
