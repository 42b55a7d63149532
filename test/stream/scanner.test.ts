import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { compile, findAll } from '../../src/index.js';
import { Scanner } from '../../src/stream/index.js';
import { chunkSizes, cut, pushAll } from '../support/chunks.js';
import {
  concat,
  ENGINES,
  fibonacciWord,
  randomBytes,
  scaled,
  seededRandom,
  textOf,
  utf8,
  utf16,
} from '../support/data.js';
import { matchesOfChunks, queryOf } from '../support/engine.js';
import { expectSame, naive } from '../support/oracle.js';

/** Also checks that each match is reported by the chunk in which it ends. */
function scan(scanner, chunks, length) {
  const offsets = [];
  let position = 0;
  for (const chunk of chunks) {
    for (const offset of scanner.push(chunk)) {
      const end = offset + length;
      if (end <= position || end > position + chunk.length)
        throw new Error(`${offset} is out of turn`);
      offsets.push(offset);
    }
    position += chunk.length;
  }
  return offsets;
}

describe.each(ENGINES)('%s engine', (engine) => {
  test('any cutting gives the naive result, with ranges, limits and no overlap', () => {
    const options = fc.record(
      { start: fc.nat(90), end: fc.nat(900), overlapping: fc.boolean(), limit: fc.nat(50) },
      { requiredKeys: [] },
    );
    const texts = fc.oneof(
      textOf('ab', 0, 800),
      textOf(['aab', 'aab', 'aab', 'aabaab', 'a'], 0, 200),
    );
    fc.assert(
      fc.property(
        texts,
        fc.nat(80),
        fc.oneof(fc.nat(5), fc.nat(70)),
        chunkSizes,
        options,
        (text, at, extra, sizes, range) => {
          const needle = text.slice(at, at + 1 + extra) || 'ab';
          const offsets = scan(
            new Scanner(needle, { ...range, engine }),
            cut(utf8(text), sizes),
            needle.length,
          );
          expectSame(
            offsets,
            naive(text, needle, { ...range, end: Math.min(range.end ?? Infinity, text.length) }),
          );
        },
      ),
      { numRuns: scaled(3000) },
    );
  });

  const ENCODERS = { 'utf-8': utf8, 'utf-16le': utf16, 'utf-16be': (text) => utf16(text, false) };
  test.each(Object.keys(ENCODERS))('any cutting of %s equals the search in memory', (encoding) => {
    const encode = ENCODERS[encoding];
    const alphabets = fc.constantFrom(
      [...'рРa'],
      [...'Σςσ'],
      [...'𐐀𐐨A'],
      [...'ⱥⰀⰰ'],
      [...'\u6100a\u6161A'],
    );
    const cases = alphabets.chain((letters) =>
      fc.tuple(textOf(letters, 0, 150), textOf(letters, 1, 3)),
    );
    const options = fc.record({
      ignoreCase: fc.boolean(),
      overlapping: fc.boolean(),
      start: fc.nat(9),
    });
    // Stray bytes make broken characters, and move UTF-16 text to odd offsets.
    const junk = fc.array(fc.constantFrom(0xd0, 0xe2, 0xf0, 0x80, 0x90, 0xdc, 0xff), {
      maxLength: 3,
    });
    fc.assert(
      fc.property(cases, junk, options, chunkSizes, ([text, needle], stray, chosen, sizes) => {
        const bytes = concat([
          encode(text),
          Uint8Array.from(stray),
          encode(text),
          Uint8Array.from(stray),
        ]);
        const all = { ...chosen, encoding, engine };
        const offsets = scan(new Scanner(needle, all), cut(bytes, sizes), encode(needle).length);
        expectSame(offsets, findAll(bytes, needle, all));
      }),
      { numRuns: scaled(2000) },
    );
  });

  test('a code page, ignoring case, with a searcher for the needle', () => {
    const searcher = compile('да', { encoding: 'windows-1251', ignoreCase: true, engine });
    expect(scan(new Scanner(searcher), cut(Uint8Array.of(0xc4, 0xe0, 0xe4, 0xc0), [1]), 2)).toEqual(
      [0, 2],
    );
  });

  test('a needle longer than the chunks', () => {
    expect(scan(new Scanner('MARKER', { engine }), cut(utf8('..MARKER.'), [1]), 6)).toEqual([2]);
  });

  test.each([1, 100, 65_535, 65_536, 70_000])(
    'a 64 KiB needle in chunks of %i is linear',
    (fullSize) => {
      const [n, m] = [400_000, 65_536].map(scaled);
      const size = fullSize === 65_535 ? m - 1 : scaled(fullSize);
      for (const [text, needle] of [
        ['a'.repeat(n), 'a'.repeat(m)],
        ['a'.repeat(n), `${'a'.repeat(m - 1)}b`],
        [`${'a'.repeat(m - 1)}b`.repeat(6), 'a'.repeat(m)],
        [fibonacciWord(n), fibonacciWord(m)],
      ]) {
        const found = matchesOfChunks(queryOf(needle, { engine }), cut(utf8(text), [size]));
        expect(found.count).toBe(findAll(utf8(text), needle).length);
        expect(found.work / (n + m)).toBeGreaterThan(0.5);
        expect(found.work / (n + m)).toBeLessThan(12);
      }
    },
  );
});

test('reset forgets the offset, the count and a partial match', () => {
  const scanner = new Scanner('ab', { limit: 2 });
  const first = scanner.push(utf8('.aba'));
  scanner.reset();
  expect([...scanner.push(utf8('bababab'))]).toEqual([1, 3]);
  expect([...first]).toEqual([1]);
});

test('bad input is named, and a refused chunk changes nothing', () => {
  expect(() => new Scanner('')).toThrow(RangeError);
  expect(() => new Scanner('a', { start: -1 })).toThrow(/start must be an integer of 0 or more/);
  const scanner = new Scanner('ab');
  scanner.push(utf8('a'));
  expect(() => scanner.push('b')).toThrow(/chunk must be bytes.*the string "b"/);
  expect([...scanner.push(utf8('b').buffer)]).toEqual([0]);
});

test.each([16, 17, 42, 300])(
  'chunks that a needle of %i bytes skips lose no match, at any place',
  (length) => {
    const needle = utf8('\r\n--'.padEnd(length, 'boundary-0123456789'));
    const searcher = compile(needle);
    const random = seededRandom(length);
    for (let at = 0; at < 600; at += 1 + random(3)) {
      const text = randomBytes(random, 1400);
      text.set(needle, at);
      // A start of the needle that comes to nothing, and then the whole again.
      text.set(needle.subarray(0, random(length)), at + length + 5);
      text.set(needle, 1400 - length);
      const chunks = cut(text, [1 + random(400), 256]);
      expectSame(scan(new Scanner(searcher), chunks, length), naive(text, needle));
    }
  },
);

test.each([31, 32, 41, 63])(
  'a needle of %i bytes is found in long chunks of noise, and of text that is like it',
  (length) => {
    const random = seededRandom(length);
    const needle = randomBytes(random, length, 26);
    const bytes = Uint8Array.from({ length: 2 ** 21 }, () => random(256));
    bytes.set(randomBytes(random, 2 ** 18, 26), 2 ** 19);
    // Some lie across the end of a chunk of 16 KiB.
    for (let at = 2 ** 14; at < bytes.length; at += 2 ** 15)
      bytes.set(needle, at - random(random(2) ? 2 * length : 2 ** 14));
    const expected = naive(bytes, needle);
    expect(expected.length).toBe(64);
    for (const sizes of [[2 ** 14], [9000, 12_345, 3]]) {
      const given = pushAll(new Scanner(needle), cut(bytes, sizes));
      expectSame(
        given.flatMap((found) => [...found]),
        expected,
      );
    }
  },
);

test('a chunk that the host cannot decode is refused, and later ones are still searched', () => {
  const scanner = new Scanner('ab', { text: true });
  expect([...scanner.push('xab')]).toEqual([1]);
  const decode = vi.spyOn(TextDecoder.prototype, 'decode').mockImplementation(() => {
    throw new Error('no');
  });
  onTestFinished(() => decode.mockRestore());
  expect(() => scanner.push(utf8('ab'))).toThrow('no');
  expect([...scanner.push('ab')]).toEqual([3]);
});

test('inherited options count, and a later change to them does not, even after a reset', () => {
  const defaults = { ignoreCase: true, text: true, start: 1, limit: 2 };
  const scanner = new Scanner('a', Object.create(defaults));
  Object.assign(defaults, { ignoreCase: false, text: false, start: 0, limit: 1 });
  expect([...scanner.push('AAAA')]).toEqual([1, 2]);
  scanner.reset();
  expect([...scanner.push('AAAA')]).toEqual([1, 2]);
});
