import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { compile, count, findAll } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { Scanner } from '../../src/stream/index.js';
import { chunkSizes, cut, pushAll } from '../support/chunks.js';
import { CHOICES, concat, scaled, utf8 } from '../support/data.js';
import { expectMatches, expectSame } from '../support/oracle.js';
import { compileOptions, searchOptions, setCases, wordExpressions } from '../support/set-cases.js';
import { ENCODERS, naiveSet, rows } from '../support/set-oracle.js';

describe.each(CHOICES)('%s engine', (engine) => {
  const options = { wholeWord: true, engine };

  test('agrees with the naive search in memory, and however a stream is cut', () => {
    fc.assert(
      fc.property(
        setCases(1, 80),
        compileOptions,
        searchOptions,
        chunkSizes,
        fc.oneof(fc.constant(true), wordExpressions),
        ({ text, needles }, chosen, range, sizes, wholeWord) => {
          const all = { ...chosen, engine, wholeWord, ignoreAccents: false };
          const offsets = (more) =>
            naiveSet(text, needles, { ...all, ...more, merge: false }).map(([offset]) => offset);
          const encode = ENCODERS[chosen.encoding];
          const searcher = compile(needles[0], all);
          expectMatches(searcher, text, offsets({ encoding: undefined }), needles[0].length);
          expectMatches(searcher, encode(text), offsets(), encode(needles[0]).length);
          expectSame(searcher.findAll(encode(text), range), offsets(range));
          const scanner = new Scanner(searcher, range);
          const pushed = Array.from(cut(encode(text), sizes), (chunk) => [...scanner.push(chunk)]);
          expectSame([...pushed.flat(), ...scanner.end()], offsets(range));
        },
      ),
      { numRuns: scaled(400) },
    );
  });

  test.each([
    ['cat', 'cat_ cat1 écat cat\u0301 𐐀cat cat٣ (cat) 😀cat', [32, 39]],
    ['cat', '⚠️cat ❤️cat 1️⃣cat cat\ufe0f', [2, 8, 15, 19]],
    ['a a', 'ba a a', [3]],
    ['-', 'a-b - c', [4]],
  ])('%s in %s', (needle, text, offsets) => {
    expect([...findAll(text, needle, { ...options, overlapping: false })]).toEqual(offsets);
  });

  test('bytes that are no character are no word character', () => {
    const broken = [
      [0xff],
      [0xd0],
      [0xa0],
      [0xc1, 0x81],
      [0xe0, 0x81, 0x81],
      [0xed, 0xa0, 0x80],
      [0xd0, 0xb0, 0xb0],
    ];
    for (const bytes of broken)
      expect([...findAll(concat([bytes, utf8('a')]), 'a', options)]).toEqual([bytes.length]);
    for (const bytes of broken.slice(0, -1))
      expect([...findAll(concat([utf8('a'), bytes]), 'a', options)]).toEqual([0]);
    expect([...findAll(Uint8Array.of(0xe9, 97), 'a', { ...options, encoding: 'latin1' })]).toEqual(
      [],
    );
    expect([...findAll(Uint8Array.of(0xe9, 97), 'a', { ...options, encoding: 'ascii' })]).toEqual([
      1,
    ]);
  });

  test('far into a text, from either end', () => {
    const text = `${'words '.repeat(60_000)}word ${'sword '.repeat(60_000)}`;
    expectMatches(compile('word', options), utf8(text), [360_000], 4);
  });
});

test('a stream waits for the next character, and no longer', () => {
  const scanner = new Scanner('a', { wholeWord: true });
  const given = [[97], [0xe2, 0x80], [0x94], [97]].map((bytes) => [
    ...scanner.push(Uint8Array.from(bytes)),
  ]);
  expect([...given, [...scanner.end()]]).toEqual([[], [], [0], [], [4]]);
  expect([...new Scanner('a').end()]).toEqual([]);
});

describe('a RegExp for the word characters', () => {
  const latin = { wholeWord: /[\p{sc=Latin}\p{N}]/u };

  test('a match counts unless it cuts a run of them', () => {
    expect(compileSet(['API', '東京'], latin).count('東京でAPIを使う, RAPID')).toBe(2);
    expect(count('10.0.0.1 10.0.0.12 10.0.0.1.5', '10.0.0.1', { wholeWord: /[\d.]/ })).toBe(1);
    expect([count('a-b', '-', latin), count('a-b', '-', { wholeWord: true })]).toEqual([1, 0]);
  });

  test('it is asked about the text, and not the needle', () => {
    const options = { wholeWord: /[a-z]/, ignoreCase: true };
    expect([...findAll('xapi xAPI', 'Api', options)]).toEqual([6]);
    const signature = { wholeWord: /[a-z]/, encoding: 'hex' };
    expect([...findAll(utf8('ab1 a-1'), '? 31', signature)]).toEqual([5]);
  });

  test('what is no character is no word character, whatever it takes', () => {
    const any = { wholeWord: /[^ ]/ };
    expect([...findAll('\ud800a\udc00 \udc00a\ud800 😀a \0a', 'a', any)]).toEqual([1, 5]);
    expect(count(Uint8Array.of(0xed, 0xa0, 0x80, 97, 0xff), 'a', any)).toBe(1);
    expect(count(Uint8Array.of(0xe9, 97, 0xe9), 'a', { ...any, encoding: 'ascii' })).toBe(1);
  });

  test('it is asked once about each character, and is never changed', () => {
    const asked = vi.spyOn(RegExp.prototype, 'test');
    onTestFinished(() => asked.mockRestore());
    const wholeWord = Object.freeze(Object.assign(/[a-z𐐀]/gu, { lastIndex: 3 }));
    const [searcher, text] = [compile('a', { wholeWord }), 'a ba 𐐀a '.repeat(50)];
    expect([searcher.count(text), searcher.count(utf8(text))]).toEqual([50, 50]);
    const { calls, contexts } = asked.mock;
    const characters = calls.filter((_, call) => contexts[call].source === wholeWord.source);
    expect(characters.flat().sort()).toEqual([' ', 'a', 'b', '𐐀']);
  });

  test('a stream waits only where the next character matters', () => {
    const scanner = new Scanner(compileSet(['API', '東京'], latin), { text: true });
    expect(pushAll(scanner, ['東京', 'API', 'を']).map(rows)).toEqual([
      [[0, 2, 1]],
      [],
      [[2, 3, 0]],
      [],
    ]);
  });

  test('a needle of bytes waits for the rest of the character that it starts', () => {
    for (const needle of [Uint8Array.of(0xc3), compileSet([Uint8Array.of(0xc3)])]) {
      const given = pushAll(new Scanner(needle, latin), cut(utf8('aé a× é'), [1]));
      expect(given.flatMap((found) => [...(found.offsets ?? found)])).toEqual([5, 8]);
    }
  });

  test('a method takes the one that its searcher has, however it is flagged, and no other', () => {
    const searcher = compile('a', { wholeWord: /[a-c]/g });
    expect(searcher.count('ab ad', { wholeWord: /[a-c]/ })).toBe(1);
    for (const wholeWord of [/[a-d]/, /[a-c]/i, true, false])
      expect(() => searcher.count('a', { wholeWord })).toThrow(
        /wholeWord must be given to compile/,
      );
    expect([count('ab ad', searcher), count('ab ad', searcher, { wholeWord: /[a-d]/ })]).toEqual([
      1, 0,
    ]);
    const set = compileSet(['a']);
    const counts = [/[ab]/, /[abd]/].map(
      (wholeWord) => new Scanner(set, { wholeWord }).push(utf8('ab ad ')).offsets.length,
    );
    expect(counts).toEqual([1, 0]);
  });

  test.each(['[a-z]', null, 1, () => true])('%s is refused', (wholeWord) => {
    expect(() => compile('a', { wholeWord })).toThrow(
      /wholeWord must be true or false, or a RegExp for a word character, but got/,
    );
  });
});
