// A call can be cut off anywhere, by a full stack, a `vm` timeout or Ctrl+C. Later calls must not notice.

import { describe, expect, test } from 'vitest';
import { evaluate } from '../support/processes.js';

/** What happens at the copy of bytes at which a call is cut off. A timeout runs no `catch` or `finally`. */
const CUTS = {
  'a full stack': '(function overflow() { overflow(); })()',
  'a timeout': 'for (;;)',
};

/** `cut` calls `run`, cuts it off at its copy number `step`, and gives whether it got so far. */
const cutBy = (way) => `
  const { runInThisContext } = await import('node:vm');
  const TypedArray = Object.getPrototypeOf(Uint8Array).prototype;
  const { set } = TypedArray;
  let copiesLeft = Infinity;
  TypedArray.set = function (source, at) { if (copiesLeft-- === 0) ${CUTS[way]}; set.call(this, source, at); };
  function cut(step, run) {
    [globalThis.run, copiesLeft] = [run, step];
    try { runInThisContext('run()', { timeout: 30 }); } catch { return true; } finally { copiesLeft = Infinity; }
  }`;

const SET_UP = `
  const WORDS = ['alpha', 'bravo', 'café', 'delta', 'echo'];
  const [bytes, options] = [Buffer.alloc(40_000), { engine: 'wasm', ignoreCase: true }];
  const fill = (word) => bytes.fill(word.padEnd(40 - Buffer.byteLength(word) + word.length, '.'));`;

/** `cutOff` runs on a text of alphas. `after` then gets the same array with other bytes, and must give 1,000. */
const CASES = {
  'replaceAll, and a search of the same array': [
    "const [first, second] = [compile('alpha', options), compile('bravo', options)];",
    "first.replaceAll(bytes, 'x')",
    "second.count(fill('bravo'))",
  ],
  "a needle that takes another's place": [
    "const [first, second] = ['alpha', 'bravo'].map((word) => compile(word.padEnd(20, '.'), options));",
    'first.count(bytes), second.count(bytes)',
    "second.count(fill('BRAVO'))",
  ],
  "a new set's tables": [
    'let words;',
    'words = compileSet([...WORDS, String(step)], { ...options, wholeWord: true }), words.count(bytes)',
    "words?.count(fill('ECHO')) ?? 1000",
  ],
};

describe.each(Object.keys(CUTS))('after %s', (way) => {
  const eachStep = (setUp, before, cutOff, after) =>
    evaluate(`${cutBy(way)} ${SET_UP} ${setUp}
      const results = [];
      let cuts = 0;
      for (let step = 0; step <= cuts + 5; step++) {
        fill('alpha');
        ${before}
        if (cut(step, () => { ${cutOff} })) cuts++;
        results.push(${after});
      }
      return results;`);

  test.each(Object.keys(CASES))('%s', (name) => {
    const [setUp, cutOff, after] = CASES[name];
    const results = eachStep(setUp, '', cutOff, after);
    expect(results.length).toBeGreaterThan(6);
    expect(new Set(results)).toEqual(new Set([1000]));
  });

  test('a stream goes on rightly, or says that it cannot', () => {
    const outcomes = eachStep(
      `const attempt = (run) => { try { return run(); } catch (error) { return 'refused'; } };`,
      "const replacer = new Replacer('alpha', 'x', options); replacer.push(Buffer.from('al'));",
      // An error after some output waits for the next call.
      'replacer.push(bytes), replacer.push(bytes)',
      "attempt(() => Buffer.from(replacer.push(Buffer.from('.alpha'))).toString())",
    );
    expect(new Set(outcomes)).toEqual(new Set(['.x', 'refused']));
  });
});

test('a table of accents that was cut off half built is not used', () => {
  const body = `const { normalize } = String.prototype;
    String.prototype.normalize = () => { throw new RangeError('Maximum call stack size exceeded'); };
    try { compile('é', { ignoreAccents: true }); } catch {}
    String.prototype.normalize = normalize;
    return compile('cafe', { ignoreAccents: true }).count('café');`;
  expect(evaluate(body)).toBe(1);
});

test('a full stack while the kernel loads does not rule it out for good', () => {
  const body = `const { Memory } = WebAssembly;
    const overflow = () => 1 + overflow();
    WebAssembly.Memory = function () { overflow(); };
    try { compile('a').engine; } catch {}
    WebAssembly.Memory = Memory;
    return compile('a').engine;`;
  expect(evaluate(body)).toBe('wasm');
});
