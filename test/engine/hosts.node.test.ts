// Hosts on which WebAssembly cannot load, each as a real process that uses the built package.

import { expect, test } from 'vitest';
import { succeed } from '../support/processes.js';

const SEARCH = `
  const { allocate, compile, findAll, useWasmModule } = await import('boyer-moore-wasm');
  const { countFile } = await import('boyer-moore-wasm/node');
  async function search() {
    const bytes = allocate(1_000_000);
    bytes.set(Buffer.from('needle'), 900_000);
    let refusal = null;
    try { compile('needle', { engine: 'wasm' }); } catch (error) { refusal = error.message; }
    const results = [...findAll(bytes, 'needle'), compile('needle').indexOf(bytes), await countFile('LICENSE', 'MIT License')];
    return { engine: compile('needle').engine, results, refusal };
  }`;
const RESULTS = [900_000, 900_000, 1];
const IN_WASM = { engine: 'wasm', results: RESULTS, refusal: null };

function evaluate(launcher, before, expression = 'await search()') {
  const script = `${before} ${SEARCH} console.log(JSON.stringify(${expression}))`;
  return JSON.parse(
    succeed('sh', [
      '-c',
      `${launcher} "$@"`,
      process.execPath,
      '--input-type=module',
      '-e',
      script,
    ]),
  );
}

const fallback = (cause) => ({
  engine: 'js',
  results: RESULTS,
  refusal: expect.stringMatching(cause),
});

test('an ordinary process', () => {
  expect(evaluate('"$0"', '')).toEqual(IN_WASM);
});

test("a host that stops compiling once the core has loaded leaves the other parts' jobs to TypeScript", () => {
  const jobs = `await (async ({ compileSet }, { searchLines }, text) => {
    compile('a', { engine: 'wasm' });
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new Error('forbidden'); } });
    return [
      compile('CAFE', { ignoreCase: true, ignoreAccents: true }).count(text),
      compile('63 ?? 66', { encoding: 'hex' }).count(text),
      compile('café').replaceAll(text, '').length,
      compileSet(['caf', 'tea', 'milk', 'rum', 'gin']).count(text),
      (await searchLines([text], 'caf', { batch: true }).next()).value.length,
    ];
  })(await import('boyer-moore-wasm/set'), await import('boyer-moore-wasm/stream'), Buffer.from('café\\n'.repeat(999)))`;
  expect(evaluate('"$0"', '', jobs)).toEqual(Array(5).fill(999));
});

test('no WebAssembly', () => {
  expect(evaluate('"$0" --jitless', '')).toEqual(
    fallback(/cannot load here.*WebAssembly is not defined/),
  );
});

test.runIf(process.platform === 'linux')('no address space', () => {
  const launcher = 'ulimit -v 4000000; "$0"';
  // Node 20 refuses any memory under this limit; later versions may reserve less instead.
  const isRefused = evaluate(
    launcher,
    'let isRefused = false; try { new WebAssembly.Memory({ initial: 1 }); } catch { isRefused = true; }',
    'isRefused',
  );
  expect(evaluate(launcher, '')).toEqual(
    isRefused ? fallback(/cannot load here.*memory/) : IN_WASM,
  );
});

test.runIf(process.arch === 'x64')('no SIMD', () => {
  expect(evaluate('"$0" --no-enable-sse4-1 --no-enable-ssse3', '')).toEqual(
    fallback(/cannot load here.*SIMD/i),
  );
});

test('no compiling from bytes: one attempt, then WebAssembly after useWasmModule', () => {
  const forbid = `
    const { readFileSync } = await import('node:fs');
    const { createRequire } = await import('node:module');
    const path = createRequire(process.cwd() + '/').resolve('boyer-moore-wasm/kernel.wasm');
    const kernel = new WebAssembly.Module(readFileSync(path));
    let attempts = 0;
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { attempts++; throw new Error('forbidden'); } });`;
  expect(
    evaluate('"$0"', forbid, '[await search(), attempts, useWasmModule(kernel), await search()]'),
  ).toEqual([fallback(/forbidden/), 1, null, IN_WASM]);
});

test("engine 'js' never touches WebAssembly, in a large file either", () => {
  const watch =
    "let touches = 0; Object.defineProperty(globalThis, 'WebAssembly', { get() { touches++; } });";
  const calls = `await (async ({ searchFileLines }, options) => [
    await countFile(process.execPath, 'e', { ...options, end: 2e7, limit: 1 }),
    (await searchFileLines('LICENSE', 'WARRANTY', options).next()).value.line > 1,
    touches,
  ])(await import('boyer-moore-wasm/node'), { engine: 'js' })`;
  expect(evaluate('"$0"', watch, calls)).toEqual([1, true, 0]);
});
