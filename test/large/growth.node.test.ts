// What stays in memory, each in a process of its own.

import { expect, test } from 'vitest';
import { evaluate as evaluateAlone } from '../support/processes.js';

const evaluate = (body) =>
  evaluateAlone(`const peak = () => process.resourceUsage().maxRSS / 1000;
    const nested = (count) => Array.from({ length: count }, (_, index) => 'a'.repeat(index + 1));
    ${body}`);

test.each([
  "compile('needle')",
  "compileSet(['one', 'two', 'three', 'four', 'five'], { wholeWord: true })",
])('an allocated array is collected after a search by %s', (sought) => {
  const body = `globalThis.sought = ${sought};
      const reference = ((bytes) => (sought.count(bytes), new WeakRef(bytes.buffer)))(allocate(2 ** 24));
      // The optimising compiler holds what it has seen until it is done.
      for (let tries = 0; tries < 50; tries++) {
        await new Promise((resolve) => setTimeout(resolve, 100));
        gc();
        if (reference.deref() === undefined) return true;
      }
      return false;`;
  expect(evaluate(body)).toBe(true);
});

test('nested needles take little memory, beside a long one too', () => {
  const body = `const bytes = Buffer.alloc(2e6, 'a');
    const set = compileSet([...nested(30), 'a'.repeat(1e6) + 'b']);
    const first = (await searchStream([bytes], set).next()).value;
    const words = compileSet([...nested(30), 'a'.repeat(1e6) + 'b'], { wholeWord: true });
    const match = (await searchStream([bytes], compileSet(nested(300))).next()).value;
    return [first.length, match.length, words.count(bytes), peak() < 400];`;
  expect(evaluate(body)).toEqual([30, 300, 0, true]);
});

test('a merged match may grow without bound for a fixed replacement, and to 256 MiB for a function', () => {
  const body = `const chunk = Buffer.alloc(2 ** 20, 'a');
    const feed = (replacer) => { let length = 0; for (let count = 0; count < 300; count++) length += replacer.push(chunk).length; return length + replacer.end().length; };
    const fixed = [feed(new Replacer('a'.repeat(8), '*', { merge: true })), peak() < 200];
    try { feed(new Replacer('a'.repeat(8), () => '*', { merge: true })); } catch (error) { return [...fixed, String(error)]; }`;
  expect(evaluate(body)).toEqual([
    1,
    true,
    expect.stringMatching(/^RangeError: .*offset 0.*256 MiB/),
  ]);
});

test.each([2 ** 20, 2 ** 28 + 2])(
  'a segment is a merged match of up to 256 MiB, in chunks of %i',
  (size) => {
    const body = `const run = (length) => {
      const [segmenter, bytes, given] = [new Segmenter('a'.repeat(8), { merge: true }), Buffer.alloc(length + 2, 'a'), []];
      bytes[0] = bytes[length + 1] = 0;
      const take = (segments) => given.push(...segments.map(({ data }) => data.length));
      try {
        for (let at = 0; at < bytes.length; at += ${size}) take(segmenter.push(bytes.subarray(at, at + ${size})));
        take(segmenter.end());
      } catch (error) { given.push(String(error)); }
      return given;
    };
    return [run(2 ** 28), run(2 ** 28 + 1)];`;
    expect(evaluate(body)).toEqual([
      [1, 2 ** 28, 1],
      [1, expect.stringMatching(/^RangeError: the merged match at offset 1 .*256 MiB/)],
    ]);
  },
);

test('a line of 130 MiB in a code page is given whole, or passed in little memory', () => {
  const body = `const source = () => Array(130).fill(Buffer.alloc(2 ** 20, 0xff));
    const first = async (options) => (await searchLines(source(), 'a', { encoding: 'windows-1251', invert: true, ...options }).next()).value.text.length;
    return [await first({ before: 2 }), peak() < 150, await first({ maxLineLength: Infinity })];`;
  expect(evaluate(body)).toEqual([256, true, 130 * 2 ** 20]);
});

test('sets that take turns keep their tables, and sets that are dropped do not pile up', () => {
  const body = `const { Memory } = WebAssembly;
    let memory;
    WebAssembly.Memory = function (options) { return (memory = new Memory(options)); };
    const create = (seed) => compileSet(Array.from({ length: 20_000 }, (_, index) => seed + 'word' + index), { engine: 'wasm' });
    for (let seed = 0; seed < 30; seed++) create(seed).count(Buffer.from('a short text'));
    const afterDropped = memory.buffer.byteLength / 2 ** 20;
    const sets = Array.from({ length: 12 }, (_, seed) => create(seed));
    const turn = () => sets.reduce((sum, set) => sum + set.count(Buffer.from('a 1word7 text')), 0);
    for (let round = 0; round < 4; round++) turn();
    const { set } = Object.getPrototypeOf(Uint8Array.prototype);
    let copied = 0;
    Uint8Array.prototype.set = function (source, at) { copied += source.length; set.call(this, source, at); };
    return [afterDropped < 16, turn(), copied < 1000];`;
  expect(evaluate(body)).toEqual([true, 1, true]);
});

test('a million SHA-256 digests in hex compile and search within 1.5 GB', () => {
  const body = `const { createHash } = await import('node:crypto');
    const digests = Array.from({ length: 1e6 }, (_, index) => createHash('sha256').update(String(index)).digest('hex'));
    const text = Buffer.from(digests.filter((_, index) => index % 50 === 0).join(' ' + '0f'.repeat(32)));
    const set = compileSet(digests);
    const inStream = new Replacer(set, '').push(text).length;
    return [set.count(text), inStream <= text.length - 20_000 * 64, peak() < 1500];`;
  expect(evaluate(body)).toEqual([20_000, true, true]);
});

/** Gives how many MiB more the process has once `body` has run and its garbage is gone. */
const leftBy = (body) =>
  evaluate(`const held = () => { const { heapUsed, external } = process.memoryUsage(); return (heapUsed + external) / 2 ** 20; };
    const before = held();
    globalThis.kept = (() => { ${body} })();
    for (let tries = 0; tries < 50 && held() - before >= 16; tries++) {
      await new Promise((resolve) => setTimeout(resolve, 100));
      gc();
    }
    return compile('a', { engine: 'wasm' }).count(Buffer.from('banana')) === 3 && held() - before;`);

test.each([
  "compile(Buffer.alloc(2 ** 24, 'ab'), { engine: 'wasm' })",
  "compile('é'.repeat(2 ** 23), { engine: 'wasm', ignoreAccents: true })",
  "compileSet(Array.from({ length: 5e5 }, (_, index) => 'word' + index), { engine: 'wasm' })",
])('the memory of %s is given back', (sought) => {
  expect(leftBy(`${sought}.count(Buffer.alloc(2 ** 25, 'ab'));`)).toBeLessThan(16);
});

test.each([
  "new Splitter(';')",
  "new Splitter(';', { text: true })",
  "new Segmenter('aaaa', { merge: true })",
])('%s lets go of one long record, though it holds the start of the next', (open) => {
  const body = `const [stream, chunk] = [${open}, Buffer.alloc(2 ** 16, 'a')];
    for (let count = 0; count < 1000; count++) stream.push(chunk);
    stream.push(Buffer.from(';aa'));
    return stream;`;
  expect(leftBy(body)).toBeLessThan(16);
});

test('a stream of text lets go of one long chunk, though it holds its end', () => {
  const body = `const splitter = new Splitter(';', { text: true });
    splitter.push('a'.repeat(1e8) + ';' + 'b'.repeat(50));
    splitter.push('c');
    return splitter;`;
  expect(leftBy(body)).toBeLessThan(16);
});
