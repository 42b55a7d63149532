// Splitting and replacing, for a needle and a set, in memory and in streams.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, count, indexOf, replaceAll, split } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { Replacer, ReplaceStream, SplitStream, Splitter } from '../../src/stream/index.js';
import { chunkSizes, cut, pushAll, textChunks, transform } from '../support/chunks.js';
import { concat, decode, ENGINES, scaled, utf8 } from '../support/data.js';
import { expectSame } from '../support/oracle.js';
import { compileOptions, setCases } from '../support/set-cases.js';
import { ENCODERS, naiveSet } from '../support/set-oracle.js';

const cutOptions = fc.record(
  {
    start: fc.nat(30),
    end: fc.nat(400),
    limit: fc.nat(9),
    keepDelimiter: fc.boolean(),
    dropEmptyLast: fc.boolean(),
    dropEmpty: fc.boolean(),
  },
  { requiredKeys: [] },
);

function naivePieces(haystack, matches, { keepDelimiter, dropEmptyLast, dropEmpty } = {}) {
  const starts = [0, ...matches.map(([offset, length]) => offset + length)];
  const ends = [
    ...matches.map(([offset, length]) => offset + (keepDelimiter ? length : 0)),
    haystack.length,
  ];
  const pieces = starts.map((start, place) => haystack.slice(start, ends[place]));
  if (dropEmpty)
    return pieces.filter((_, place) => starts[place] < (matches[place]?.[0] ?? haystack.length));
  return dropEmptyLast && pieces.at(-1).length === 0 ? pieces.slice(0, -1) : pieces;
}

describe.each(ENGINES)('%s engine', (engine) => {
  const forEveryCase = (merges, check) =>
    fc.assert(
      fc.asyncProperty(
        fc.oneof(setCases(1, 40), setCases(8, 40)),
        compileOptions,
        cutOptions,
        chunkSizes,
        fc.nat(2),
        merges,
        ({ text, needles }, chosen, cuts, sizes, kind, merge) => {
          const options = { ...cuts, merge };
          const all = { ...chosen, engine };
          const sought = needles.length === 1 ? compile(needles[0], all) : compileSet(needles, all);
          const [inBytes, inText] = [chosen.encoding, undefined].map((encoding) =>
            naiveSet(text, needles, { ...chosen, ...options, encoding, overlapping: false }),
          );
          const encode = ENCODERS[chosen.encoding];
          return check({
            sought,
            needles,
            text,
            bytes: encode(text),
            encode,
            inBytes,
            inText,
            options,
            sizes,
            kind,
          });
        },
      ),
      { numRuns: scaled(300) },
    );

  test('any options and any cutting give the naive pieces', () =>
    forEveryCase(
      fc.constant(false),
      async ({ sought, text, bytes, encode, inBytes, inText, options, sizes, kind }) => {
        const expected = naivePieces(bytes, inBytes, options).map(String);
        expectSame(sought.split(text, options), naivePieces(text, inText, options));
        expectSame(sought.split(bytes, options).map(String), expected);
        expectSame(
          pushAll(new Splitter(sought, options), cut(bytes, sizes)).flat().map(String),
          expected,
        );
        const asText = new Splitter(sought, { ...options, text: true });
        expectSame(
          pushAll(asText, textChunks(text, encode, sizes, kind)).flat(),
          naivePieces(text, inText, options),
        );
        const batch = kind > 0;
        const read = await transform(
          new SplitStream(sought, { ...options, batch }),
          cut(bytes, sizes),
        );
        if (batch)
          expect(read.every((records) => Array.isArray(records) && records.length > 0)).toBe(true);
        expectSame((batch ? read.flat() : read).map(String), expected);
      },
    ));

  test('any options, cutting and kind of replacement give the naive result', () =>
    forEveryCase(
      fc.boolean(),
      async ({ sought, needles, text, bytes, encode, inBytes, inText, options, sizes, kind }) => {
        const array = needles.map((_, index) => '$&я'.repeat(index));
        const compute = (match, offset, index) => `<${match}@${offset}#${index}>`;
        const replacement = ['$&', needles.length > 1 ? array : '', compute][kind];
        const mend = (haystack, matches, convert) =>
          naivePieces(haystack, matches).flatMap((piece, place) => {
            if (place === matches.length) return [piece];
            const [offset, length, index] = matches[place];
            const own = Array.isArray(replacement) ? replacement[index] : replacement;
            return [
              piece,
              convert(
                kind === 2 ? compute(haystack.slice(offset, offset + length), offset, index) : own,
              ),
            ];
          });
        const expected = concat(mend(bytes, inBytes, encode));
        expect(sought.replaceAll(text, replacement, options)).toBe(
          mend(text, inText, String).join(''),
        );
        expectSame(sought.replaceAll(bytes, replacement, options), expected);
        expectSame(
          concat(pushAll(new Replacer(sought, replacement, options), cut(bytes, sizes))),
          expected,
        );
        const asText = new Replacer(sought, replacement, { ...options, text: true });
        const given = pushAll(asText, textChunks(text, encode, sizes, sizes.length));
        expect(given.join('')).toBe(mend(text, inText, String).join(''));
        expect(given.filter((piece) => /\p{Surrogate}/u.test(piece))).toEqual([]);
        expectSame(
          concat(
            await transform(new ReplaceStream(sought, replacement, options), cut(bytes, sizes)),
          ),
          expected,
        );
      },
    ));

  test.each([
    ',',
    ', and then a good deal more, so that matches lie far enough apart for a rope to hold them',
  ])('many batches of %j', (part) => {
    const text = `é${part}`.repeat(Math.ceil(600_000 / part.length / 4));
    for (const replacement of ['', ';', '<comma>']) {
      const expected = text.replaceAll(',', replacement);
      expect(replaceAll(text, ',', () => replacement, { engine }) === expected).toBe(true);
      expect(decode(replaceAll(utf8(text), ',', replacement, { engine })) === expected).toBe(true);
    }
    expectSame(split(text, ',', { engine, start: 1 }), text.split(','));
  });
});

test('the options, by example', () => {
  expect(replaceAll('a-b-c', '-', '+', { limit: 1 })).toBe('a+b-c');
  expect(split('a-b-c', '-', { limit: 1 })).toEqual(['a', 'b-c']);
  expect(split('a-b-c', '-', { start: -2, keepDelimiter: true })).toEqual(['a-b-', 'c']);
  expect(['a\nb\n', '', '\n'].map((text) => split(text, '\n', { dropEmptyLast: true }))).toEqual([
    ['a', 'b'],
    [],
    [''],
  ]);
  expect(compileSet(['a', 'b']).replaceAll('ab', ['b', 'a'])).toBe('ba');
  const secrets = compileSet(['user-77', '77-hunter2']);
  expect(secrets.replaceAll('id user-77-hunter2 ok', '***')).toBe('id ***-hunter2 ok');
  expect(secrets.replaceAll('id user-77-hunter2 ok', '***', { merge: true })).toBe('id *** ok');
  expect(replaceAll('aaaaa b aaaa', 'aa', (match) => `<${match}>`, { merge: true })).toBe(
    '<aaaaa> b <aaaa>',
  );
  expect(replaceAll('abab', 'ab', '*', { merge: true })).toBe('**');
  expect(split(',a,,b,', ',', { dropEmpty: true, keepDelimiter: true })).toEqual(['a,', 'b,']);
});

test('an array of replacements is read in full only once, and its changes still count', () => {
  const words = Array.from({ length: 1000 }, (_, index) => `<${index}>`);
  const set = compileSet(words);
  let reads = 0;
  const labels = new Proxy(words.map(String), {
    get(array, key) {
      if (/^\d/.test(String(key))) reads++;
      return array[key];
    },
  });
  const texts = ['a <7> <7>', utf8('a <7> <7>')];
  for (const text of texts) set.replaceAll(text, labels);
  for (const text of texts) {
    labels[7] = typeof text === 'string' ? 'seven' : 'sept';
    reads = 0;
    const result = set.replaceAll(text, labels);
    expect([result.length, reads]).toEqual([typeof text === 'string' ? 13 : 11, 1]);
  }
});

test.each([
  ['ab', 7, /replacement 2 must be a string when/],
  [utf8('ab'), '\ud800', /replacement 2 has a lone surrogate/],
  [utf8('ab'), undefined, /replacement 2 must be a string, an integer/],
])('an array that has gone bad since its last use is refused (%#)', (text, entry, message) => {
  const [set, labels] = [compileSet(['a', 'b', 'c']), ['1', '2', '3']];
  expect(set.replaceAll(text, labels).length).toBe(2);
  labels[2] = entry;
  for (const again of [labels, labels, [...labels]])
    expect(() => set.replaceAll(text, again)).toThrow(message);
});

test.each([
  ['few', 0],
  ['few, and then too many to list', 200_000],
])('bytes that change their length, where the matches are %s', (_, dense) => {
  const text = `${'.'.repeat(999)}a`.repeat(300) + 'ab'.repeat(dense) + '.'.repeat(300_000);
  const encode = ENCODERS['utf-8'];
  for (const sought of [compile('a'), compileSet(['a', 'z'])])
    for (const limit of [Infinity, 150_000]) {
      let count = 0;
      const expected = text.replaceAll('a', () => (count++ < limit ? '<>' : 'a'));
      expectSame(sought.replaceAll(encode(text), '<>', { limit }), encode(expected));
    }
});

test('a long array is checked whole at first, and again if the haystack is as long', () => {
  const words = Array.from({ length: 1000 }, (_, index) => `<${index}>`);
  const [set, labels] = [compileSet(words), [...words.slice(1), '<0>']];
  expect(set.replaceAll('<0>', labels)).toBe('<1>');
  labels[999] = null;
  expect(() => set.replaceAll('<0>', [...labels])).toThrow(/replacement 999 must be/);
  expect(set.replaceAll('<0>', labels)).toBe('<1>');
  for (const text of ['<999>', '.'.repeat(1000)])
    expect(() => set.replaceAll(text, labels)).toThrow(/replacement 999 must be/);
});

test.each([
  [compileSet(['user-77', '77-hunter2'], { merge: true }), 'user-77-hunter2', '*-hunter2'],
  [compile('aa', { merge: true }), 'aaa', '*a'],
  [compile(compile('aa', { merge: true }), { ignoreCase: true }), 'aAa', '*a'],
  [compile(compile('aa'), { merge: true }), 'aaa', '*a'],
])(
  'merge given to compile is the default of every way to replace (%#)',
  async (sought, text, apart) => {
    for (const [options, expected] of [
      [undefined, '*'],
      [{ limit: 9 }, '*'],
      [{ merge: false }, apart],
    ]) {
      const results = [
        sought.replaceAll(text, '*', options),
        decode(sought.replaceAll(utf8(text), () => '*', options)),
        pushAll(new Replacer(sought, '*', { ...options, text: true, ignoreCase: true }), text).join(
          '',
        ),
        decode(concat(await transform(new ReplaceStream(sought, '*', options), [utf8(text)]))),
        ...(sought.indexOf ? [replaceAll(text, sought, '*', options)] : []),
      ];
      expect(new Set(results)).toEqual(new Set([expected]));
    }
    expect(sought.count(text)).toBe(2);
  },
);

test.each([1, 'yes', 0, null])('a merge of %j is refused, by compiling too', (merge) => {
  for (const refuse of [
    () => compile('aa', { merge }),
    () => compileSet(['aa', 'b'], { merge }),
    () => compile('aa').replaceAll('aaa', '*', { merge }),
    () => new Replacer('aa', '*', { merge }),
  ])
    expect(refuse).toThrow(/merge must be true or false/);
});

test('a function that does not replace ignores merge, whatever it is', () => {
  for (const merge of [null, 1]) {
    expect(split('a,b', ',', { merge })).toEqual(['a', 'b']);
    expect([indexOf('a,b', ',', { merge }), count('a,b', ',', { merge })]).toEqual([1, 1]);
    expect(() => replaceAll('a,b', ',', ';', { merge })).toThrow(/merge must be true or false/);
  }
});

test('a value in the place of the options that is no object is ignored', () => {
  const searcher = compile(',');
  expect(Array.from(['a,b', 'c,d'], searcher.split, searcher).flat()).toEqual([...'abcd']);
  for (const other of [1, null, 'text', true])
    expect([searcher.split('a,b,c', other), searcher.replaceAll('a,b,c', ';', other)]).toEqual([
      ['a', 'b', 'c'],
      'a;b;c',
    ]);
});

test('a function is called once for each match, in order, and may search', async () => {
  const bytes = utf8('x'.repeat(5000).concat('Ab').repeat(3));
  for (const replace of [
    (replacer) => replaceAll(bytes, 'ab', replacer, { ignoreCase: true }),
    async (replacer) =>
      concat(
        await transform(
          new ReplaceStream('ab', replacer, { ignoreCase: true }),
          cut(bytes, [5001]),
        ),
      ),
  ]) {
    const calls = [];
    const result = await replace(
      (...args) => calls.push(args) && replaceAll(args[0], 'b', `${count(bytes, 'Ab')}`),
    );
    expect(calls.map(([match, ...rest]) => [decode(match), ...rest])).toEqual(
      [5000, 10_002, 15_004].map((offset) => ['Ab', offset, 0]),
    );
    expect(decode(result).replaceAll('x', '')).toBe('A3A3A3');
    const failure = new Error('no');
    await expect(
      (async () =>
        replace(() => {
          throw failure;
        }))(),
    ).rejects.toBe(failure);
    await expect((async () => replace(() => undefined))()).rejects.toThrow(
      /replacement's result must be .* got undefined/,
    );
  }
});

test('what a function throws is not hidden by what it did to the haystack', () => {
  const haystack = new Uint8Array(utf8('ab,cd,ef'));
  const detachAndThrow = () => {
    structuredClone(haystack.buffer, { transfer: [haystack.buffer] });
    throw new Error('mine');
  };
  expect(() => replaceAll(haystack, ',', detachAndThrow)).toThrow('mine');
});

test.each([
  [() => split('a', 'a', { keepDelimiter: 1 }), /keepDelimiter must be true or false/],
  [() => split('a', 'a', { limit: -1 }), /limit must be an integer of 0 or more/],
  [
    () => compile('a').replaceAll('a', 'b', { ignoreCase: true }),
    /ignoreCase must be given to compile/,
  ],
  [() => replaceAll('a', 'a', () => 7), /replacement's result must be a string/],
  [() => replaceAll('a', 'a', ['b']), /replacement must be a string/],
  [() => new Splitter(['a', 'b']), /compileSet/],
  [() => new Replacer('a', 'b').push('text'), /chunk must be bytes.*text: true/],
  [() => new Replacer('a', 7, { text: true }), /replacement must be a string/],
  [() => new Replacer('a', 'b', { merge: 1 }), /merge must be true or false/],
  [() => new SplitStream('a', { batch: 'yes' }), /batch must be true or false/],
  [() => new ReplaceStream('a', 'b', { end: -1 }), /end must be an integer of 0 or more/],
])('bad input: %s', (call, message) => {
  expect(call).toThrow(message);
});
