// Sets and searchers from another copy of the package, each in a process of its own.

import { expect, test } from 'vitest';
import { succeed } from '../support/processes.js';

/** All that a set or a searcher of any version since 0.1.0 is sure to have. */
const OTHER_VERSION = `const other = (kind, source) => ({
  [Symbol.for('boyer-moore-wasm.' + kind)]: { source, encoding: { name: 'utf-8' }, ignoreCase: true, engine: 'auto' },
});`;

function replaceWith(setUp) {
  const script = `const { Replacer } = await import('boyer-moore-wasm/stream'); ${OTHER_VERSION} ${setUp};
    try {
      const replacer = new Replacer(sought, '*', { text: true });
      console.log(replacer.push('ABC ab') + replacer.end());
    } catch (error) { console.log(String(error)); }`;
  return succeed(process.execPath, ['--input-type=module', '-e', script]).trim();
}

test("a set of the same build works without this copy's code for sets", () => {
  const setUp = `const { compileSet } = (await import('./dist/cjs/set.js')).default;
    const sought = compileSet(['ab', 'bc'], { ignoreCase: true, merge: true })`;
  expect(replaceWith(setUp)).toBe('* *');
});

test('a set or a searcher of another version is taken by its needles and options', () => {
  const setUp = "await import('boyer-moore-wasm/set'); const sought = other('set', ['ab', 'c'])";
  expect(replaceWith(setUp)).toBe('** *');
  expect(replaceWith("const sought = other('needle', 'ab')")).toBe('*C *');
});

test('without the code to compile it, the error says so', () => {
  expect(replaceWith("const sought = other('set', ['ab', 'c'])")).toMatch(
    /^TypeError: needle is a set from another version.*boyer-moore-wasm\/set/,
  );
});
