// Sets and searchers from another copy of the package, each in a process of its own.

import { expect, test } from 'vitest';
import { succeed } from '../support/processes.js';

const run = (script) =>
  succeed(process.execPath, [
    '--input-type=module',
    '-e',
    `const { Replacer } = await import('boyer-moore-wasm/stream');
    const commonJs = async (entry) => (await import('./dist/cjs/' + entry + '.js')).default;
    ${script}`,
  ]).trim();

test.each([
  "(await commonJs('set')).compileSet(['ab', 'bc', 'de', 'fg'], { ignoreCase: true, merge: true })",
  "(await commonJs('index')).compile('ABC', { ignoreCase: true })",
  "(await commonJs('bytes')).compile('ABC')",
])('the ES and CommonJS copies of one version mix: %s', (sought) => {
  // Each copy has a kernel of its own, so one cannot splice the text that the other has searched.
  const script = `const replacer = new Replacer(${sought}, '*');
    console.log(Buffer.from(replacer.push(Buffer.from('ABC, '.repeat(2000)))).toString());`;
  expect(run(script)).toBe('*, '.repeat(2000).trim());
});

test.each([
  ['set', "new Replacer(sought, '*')"],
  ['needle', "new Replacer(sought, '*')"],
  ['needle', "(await import('boyer-moore-wasm')).count('ab', sought)"],
  ['needle', "(await import('boyer-moore-wasm/bytes')).compile(sought)"],
  ['needle', "(await import('boyer-moore-wasm/textbook')).goodSuffix(sought)"],
])('a %s of another version is refused by %s', (kind, call) => {
  // Versions up to 0.4.0 do not say which they are.
  for (const version of [undefined, '9.0.0']) {
    const script = `const sought = { [Symbol.for('boyer-moore-wasm.${kind}')]: ${JSON.stringify({ version, source: 'ab' })} };
      try { ${call}; } catch (error) { console.log(String(error)); }`;
    expect(run(script)).toMatch(/^TypeError: needle was compiled by another version/);
  }
});
