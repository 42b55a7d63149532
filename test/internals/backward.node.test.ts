// `lastIndexOf` searches ranges that double, from the end.

import { describe, expect, test, vi } from 'vitest';
import { findLastMatch } from '../../src/finder/finder.js';
import { compile } from '../../src/index.js';
import { patchwork, randomBytes, scaled, seededRandom } from '../support/data.js';
import { finderOf, lastMatchOf, matchesOf } from '../support/engine.js';
import { naive } from '../support/oracle.js';

const MB = 1e6;
const asString = (bytes) => Buffer.from(bytes).toString('latin1');
const asUtf16 = (bytes) => Buffer.from(asString(bytes), 'utf16le');
const upper = (bytes) => bytes.map((byte) => (byte >= 97 && byte <= 122 ? byte - 32 : byte));
const lower = (bytes) => bytes.map((byte) => (byte >= 65 && byte <= 90 ? byte + 32 : byte));
/** How a text of bytes is given, the options for it, and the size of one of those bytes in offsets. */
const KINDS = {
  bytes: [(bytes) => bytes, {}, 1],
  'bytes, ignoring case': [upper, { ignoreCase: true }, 1],
  'UTF-16': [asUtf16, { encoding: 'utf-16le' }, 2],
  strings: [asString, {}, 1],
  'strings, ignoring case': [(bytes) => asString(upper(bytes)), { ignoreCase: true }, 1],
};

describe.each(Object.entries(KINDS))('%s', (_, [convert, options, scale]) => {
  const dots = convert(new Uint8Array(MB).fill(0x2e));
  const finderFor = (needle) => finderOf(asString(needle), options, dots);

  test.each([1, 5, 48, 131, 600, 2500])('the last match of %i letters in any range', (length) => {
    const random = seededRandom(length);
    const needle = randomBytes(random, length, 26);
    const plain = lower(patchwork(random, needle, 60_000).map((byte) => byte & 0x7f));
    const [text, all] = [convert(plain), naive(plain, needle).map((offset) => scale * offset)];
    const finder = finderFor(needle);
    const near = () => (all[random(all.length)] ?? 0) + random(3) - 1;
    for (let round = 0; round < scaled(150); round++) {
      const start = Math.max([0, 0, near(), random(text.length)][random(4)], 0);
      const end = Math.min([near() + scale * length, text.length][random(2)], text.length);
      const stop = Math.min([near() + 1, random(text.length), Infinity][random(3)], end + 1);
      const isInRange = (offset) =>
        offset >= start && offset < stop && offset + scale * length <= end;
      expect(findLastMatch(finder, text, start, stop, end)).toBe(all.findLast(isInRange) ?? -1);
    }
  });

  test('a long needle is skipped for, all the way to a distant match', () => {
    const needle = randomBytes(seededRandom(1), 600, 10);
    const [near, far] = [MB, 2 * MB].map((size) => {
      const plain = new Uint8Array(size).fill(0x2e);
      plain.set(needle, 7);
      return lastMatchOf(finderFor(needle), convert(plain));
    });
    expect([near.last, far.last]).toEqual([7 * scale, 7 * scale]);
    expect(far.work - near.work).toBeLessThan(MB / 50);
  });
});

test.each([9, 200, 600])(
  'work stays linear where a skip for %i bytes stops at every step',
  (length) => {
    const needle = `${'a'.repeat(length - 1)}b`;
    const finder = finderOf(needle, {});
    matchesOf(finder, Buffer.alloc(MB, '.'));
    const { last, work } = lastMatchOf(finder, Buffer.alloc(3 * MB, needle.slice(1)));
    expect(last).toBe(-1);
    expect(work / (3 * MB)).toBeLessThan(12);
  },
);

test.each([1, 2 ** 24, 2 ** 30])(
  'ranges cover 1 TiB once, for matches of up to %i bytes',
  (maxLength) => {
    let reached = 2 ** 40;
    const find = (_, from, stop) => {
      if (stop !== reached || from >= stop) expect.fail(`${from} to ${stop} after ${reached}`);
      reached = from;
      return stop;
    };
    expect([findLastMatch({ maxLength, find }, '', 0, reached, reached), reached]).toEqual([-1, 0]);
  },
);

test('a near match costs a short range, however long a match can be', () => {
  const finder = finderOf('a'.repeat(600), { ignoreAccents: true });
  const find = vi.spyOn(finder, 'find');
  expect(lastMatchOf(finder, Buffer.alloc(MB, 'a')).last).toBe(MB - 600);
  expect(Math.min(...find.mock.calls.map(([, from]) => from))).toBeGreaterThan(MB - 4000);
});

test.each([false, true])(
  'a buffer that shrinks as its range is read, with wholeWord %s',
  (wholeWord) => {
    const search = (method) => {
      const buffer = new ArrayBuffer(1000, { maxByteLength: 1000 });
      const range = {
        get end() {
          buffer.resize(10);
          return 1000;
        },
      };
      return compile('', { wholeWord })[method](new Uint8Array(buffer), range);
    };
    expect([search('lastIndexOf'), search('count'), search('findAll').length]).toEqual([
      10, 11, 11,
    ]);
  },
);
