import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, findAll, lastIndexOf, replaceAll, split } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { Replacer, Scanner, searchLines } from '../../src/stream/index.js';
import { trace } from '../../src/textbook/index.js';
import { chunkSizes, collect, cut, pushAll } from '../support/chunks.js';
import {
  concat,
  ENGINES,
  randomBytes,
  scaled,
  seededRandom,
  textOf,
  utf8,
} from '../support/data.js';
import { finderOf, lastMatchOf, matchesOf } from '../support/engine.js';
import { expectMatches, expectSame } from '../support/oracle.js';
import { searchOptions } from '../support/set-cases.js';
import { inOrder, naiveChoice, rows } from '../support/set-oracle.js';

const HEX = { encoding: 'hex' };
const bytesOf = (latin1) => Uint8Array.from(latin1, (character) => character.charCodeAt(0));
const latin1Of = (bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

/** By a `RegExp` on the bytes as a string of latin1. */
function naiveSignatures(text, signatures) {
  const all = signatures.flatMap((signature, index) => {
    if (signatures.indexOf(signature) < index) return [];
    const classes = signature.match(/\S\S/g).map((pair) => {
      const fits = new RegExp(pair.replaceAll('?', '.'));
      const digits = [...Array(256).keys()].map((byte) => byte.toString(16).padStart(2, '0'));
      return `[${digits
        .filter((byte) => fits.test(byte))
        .map((byte) => `\\x${byte}`)
        .join('')}]`;
    });
    const found = text.matchAll(new RegExp(`(?=${classes.join('')})`, 'g'));
    return Array.from(found, ({ index: offset }) => [offset, classes.length, index]);
  });
  return inOrder(all);
}

const signatures = textOf(
  ['00 ', '00 ', '0f ', 'f0 ', 'ff ', '?? ', '?? ', '0? ', '?f '],
  1,
  12,
).filter((signature) => /\w/.test(signature));
/** The same signature, with its runs of `??` spelt as other tools do. */
function respell(signature, seed) {
  const random = seededRandom(seed);
  return signature.replace(/(\?\? ){1,3}/g, (run) => {
    const count = run.length / 3;
    return [run, ' ? '.repeat(count), `[${count}]`, ` [0${count}]\t`][random(4)];
  });
}
const texts = textOf(['\0', '\0', '\x0f', '\xf0', '\xff', '\0'.repeat(20)], 0, 120);

describe.each(ENGINES)('%s engine', (engine) => {
  const options = { ...HEX, engine };

  test('one signature agrees with a RegExp, forward and backward', () => {
    fc.assert(
      fc.property(texts, signatures, fc.nat(), (text, signature, seed) => {
        const offsets = naiveSignatures(text, [signature]).map(([offset]) => offset);
        const searcher = compile(respell(signature, seed), options);
        expectMatches(searcher, bytesOf(text), offsets, signature.length / 3);
      }),
      { numRuns: scaled(300) },
    );
  });

  test('a set agrees with it too, with every option, in memory and in any chunks', () => {
    const lists = fc.array(signatures, { minLength: 1, maxLength: 14, size: 'max' });
    fc.assert(
      fc.property(
        texts,
        lists,
        searchOptions,
        chunkSizes,
        fc.nat(),
        (text, list, range, sizes, seed) => {
          const spelt = list.map((signature, index) => respell(signature, seed + index));
          const [set, bytes] = [compileSet(spelt, options), bytesOf(text)];
          const all = naiveSignatures(text, list);
          const expected = naiveChoice(all, range);
          expectSame(rows(set.findAll(bytes, range)).flat(), expected.flat());
          expect([set.count(bytes, range), set.includes(bytes)]).toEqual([
            expected.length,
            all.length > 0,
          ]);
          expectSame(
            pushAll(new Scanner(set, range), cut(bytes, sizes)).flatMap(rows).flat(),
            expected.flat(),
          );
          expectSame(
            concat(pushAll(new Replacer(set, '2a', range), cut(bytes, sizes))),
            set.replaceAll(bytes, '2a', range),
          );
        },
      ),
      { numRuns: scaled(150) },
    );
  });

  test('many signatures with short atoms, and some with long ones', () => {
    const random = seededRandom(4);
    for (let round = 0; round < scaled(40); round++) {
      const bytes = randomBytes(random, round % 8 === 0 ? 40_000 : 300, 6).fill(32, 100, 102);
      const list = Array.from({ length: 60 }, () => {
        const start = random(bytes.length - 40);
        const piece = bytes.subarray(start, start + 2 + random(random(9) ? 6 : 38));
        const gap = random(piece.length);
        const spell = (byte, at) => (at === gap ? '6?' : random(3) ? byte.toString(16) : '??');
        return Array.from(piece, spell).join(' ');
      });
      const set = compileSet(list, options);
      const all = naiveSignatures(latin1Of(bytes), list);
      for (const choice of [{}, { overlapping: false }, { limit: 99 }]) {
        const expected = naiveChoice(all, choice);
        expectSame(rows(set.findAll(bytes, choice)).flat(), expected.flat());
        expect(set.count(bytes, choice)).toBe(expected.length);
      }
      expectSame(
        pushAll(new Scanner(set), cut(bytes, [77, 9000]))
          .flatMap(rows)
          .flat(),
        all.flat(),
      );
    }
  });

  test('long signatures in a long text', () => {
    const random = seededRandom(2);
    const bytes = randomBytes(random, 300_000, 3);
    const list = [9, 10, 17, 33, 70, 1024].map((length) => {
      const start = random(bytes.length - length);
      return Array.from(bytes.subarray(start, start + length), (byte) =>
        random(4) ? byte.toString(16) : '??',
      ).join(' ');
    });
    const all = naiveSignatures(latin1Of(bytes), list);
    expectSame(rows(compileSet(list, options).findAll(bytes)).flat(), all.flat());
    list.forEach((signature, index) => {
      const offsets = all.filter((match) => match[2] === index).map(([offset]) => offset);
      expectMatches(compile(signature, options), bytes, offsets, (signature.length + 1) / 3);
    });
  });

  test.each(['00', '01'])(
    'a run of zeros takes linear work, for a signature that ends in %s',
    (last) => {
      const zeros = new Uint8Array(500_000);
      const finder = finderOf(`${'00 ?? '.repeat(500)}${last} ??`, options);
      const [all, { last: offset, work }] = [matchesOf(finder, zeros), lastMatchOf(finder, zeros)];
      expect([all.count, offset]).toEqual(last === '00' ? [498_999, 498_998] : [0, -1]);
      expect(Math.max(all.work, work)).toBeLessThan(12 * zeros.length);
    },
  );
});

test('more matches than a set of signatures lists at once come whole and in order', () => {
  const signatures = Array.from({ length: 90 }, (_, gap) => `00 ${'?? '.repeat(gap + 1)}00`);
  const set = compileSet([...signatures, '00 00 01'], { encoding: 'hex' });
  const bytes = new Uint8Array(2000).fill(1, 1700, 1701);
  const expected = [];
  for (let at = 0; at < bytes.length; at++) {
    for (let gap = 89; gap >= 0; gap--)
      if (bytes[at] === 0 && bytes[at + gap + 2] === 0) expected.push(at, gap + 3, gap);
    if (at === 1698) expected.push(at, 3, 90);
  }
  expectSame(rows(set.findAll(bytes)).flat(), expected);
  const chunks = [bytes.subarray(0, 1900), bytes.subarray(1900)];
  expectSame(pushAll(new Scanner(set), chunks).flatMap(rows).flat(), expected);
  expect(set.count(bytes)).toBe(expected.length / 3);
});

test('a lone ? and [N] are whole bytes, so three spellings are one needle', () => {
  const code = Uint8Array.of(0x90, 0x48, 0x8b, 0x45, 0xf8, 0xe8);
  const set = compileSet(['48 8B ? ? E8', '48 8B [2] E8', '48 8B ?? ?? E8'], HEX);
  expect(rows(set.findAll(code))).toEqual([[1, 5, 0]]);
  expect(rows(compileSet(['? 8b\n?', '[4]e8'], HEX).findAll(code))).toEqual([
    [1, 5, 1],
    [1, 3, 0],
  ]);
});

test('wildcards at the ends are part of the match, wherever a needle works', async () => {
  const text = utf8('a-b\nc-d');
  expect([...findAll(text, ' ?? 2D\t??\n', HEX), lastIndexOf(text, '??2d', HEX)]).toEqual([
    0, 4, 4,
  ]);
  expect(replaceAll(text, '?? 2d', '2a 2a', HEX)).toEqual(utf8('**b\n**d'));
  expect(split(text, '2d ??', HEX).map(latin1Of)).toEqual(['a', '\nc', '']);
  expect([...findAll(text, '6? 2d', { ...HEX, wholeWord: true })]).toEqual([]);
  expect((await collect(searchLines([text], '2d ?4', HEX)))[0]).toMatchObject({
    line: 2,
    text: 'c-d',
  });
});

test.each([
  [() => compile('?? ??', HEX), /all wildcards/],
  [() => compile('48 8 B', HEX), /odd number of digits \(3\) up to index 3/],
  [() => compile('48 ?? xx', HEX), /"x" at index 6/],
  [() => compile(`${'00'.repeat(1024)}??`, HEX), /at most 1024 bytes, but has 1025/],
  [() => compile('4?', { ...HEX, ignoreCase: true }), /wildcards, which ignoreCase/],
  [() => compileSet(['48', '4? ??? 00'], HEX), /index 1 is malformed hex.*index 5/],
  [() => compile('48 [2] ? 4[1]8', HEX), /odd number of digits \(9\) up to index 9/],
  [() => compile('48 ?[2] 00', HEX), /odd number of digits \(3\) up to index 3/],
  [() => compile('? [3]', HEX), /all wildcards/],
  [() => compile('48 [2-4] E8', HEX), /"\[" at index 3.*range such as \[2-4\] is not supported/],
  [() => compileSet(['48 [1] [-] E8'], HEX), /"\[" at index 7.*range/],
  [() => compile('48 [0] E8', HEX), /A gap is \[N\] with N from 1/],
  [() => compile('48 [2', HEX), /A gap is \[N\]/],
  [() => compile('48 [2]] 00', HEX), /"\]" at index 6/],
  [() => compile('48 ~00', HEX), /Negation with ~ and alternatives are not supported/],
  [() => compileSet(['48 (8B | 89)'], HEX), /alternatives are not supported/],
  [() => compile('48 [1024]', HEX), /at most 1024 bytes, but has 1025/],
  [() => compile('48 [99999999999]', HEX), /at most 16 MiB/],
  [() => compileSet(Array(2 ** 17 + 1).fill('48 [1023]'), HEX), /at most 128 MiB/],
  [() => compile('48 [1]', { ...HEX, ignoreCase: true }), /wildcards, which ignoreCase/],
  [() => trace(utf8('a'), compile('48 [1]', HEX)).next(), /must be exact here, but has wildcards/],
  [() => replaceAll(utf8('a'), '61', '61 [1]', HEX), /"\[" at index 3.*only a needle may have/],
  [() => replaceAll(utf8('a'), '61', '6?', HEX), /replacement is malformed hex: "\?" at index 1/],
  [() => split(utf8('a'), ' ', HEX), /must not be empty/],
])('bad input: %s', (call, message) => {
  expect(call).toThrow(RangeError);
  expect(call).toThrow(message);
});
