// The installed package in default bundles, on real pages.

import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { writeSparse } from '../support/files.js';
import { repository, succeed } from '../support/processes.js';
import { useBrowser } from './browser.js';

const app = inject('app');
const open = useBrowser(['--js-flags=--expose-gc']);
const tool = (name, ...args) =>
  succeed(repository(`node_modules/.bin/${name}`), args, { cwd: app });

const FILES = {
  'search.js': `
    import { compile, findAll } from 'boyer-moore-wasm';
    import { countStream } from 'boyer-moore-wasm/stream';
    export async function search() {
      const bytes = new TextEncoder().encode('hay '.repeat(250000) + 'Иголка');
      const offsets = [...findAll(bytes, 'иголка', { ignoreCase: true })];
      return { engine: compile('x').engine, offsets, inFile: await countStream(new File([bytes], 'hay'), 'hay') };
    }`,
  'worker.js': "import { search } from './search.js'; search().then(postMessage);",
  'main.js': `
    import { search } from './search.js';
    let violations = 0;
    addEventListener('securitypolicyviolation', () => violations++);
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    const inWorker = new Promise((resolve) => worker.addEventListener('message', ({ data }) => resolve(data)));
    window.outcome = Promise.all([search(), search(), inWorker]).then((results) => ({ results, violations }));`,
  'index.html':
    '<!doctype html><meta charset="utf-8"><script type="module" src="/main.js"></script>',
  'set.js': "export * from 'boyer-moore-wasm/set';",
  'no-set.js': "export * from 'boyer-moore-wasm'; export * from 'boyer-moore-wasm/stream';",
};

const site = { folder: '', policy: '' };
const server = createServer(({ url }, response) => {
  if (url === '/favicon.ico') return response.writeHead(204).end();
  const headers = {
    'content-type': url === '/' ? 'text/html' : 'text/javascript',
    'content-security-policy': site.policy,
  };
  response
    .writeHead(200, headers)
    .end(readFileSync(join(app, site.folder, url === '/' ? 'index.html' : url)));
});

beforeAll(async () => {
  for (const [name, source] of Object.entries(FILES)) writeFileSync(join(app, name), source);
  tool('vite', 'build', '--outDir', 'vite');
  tool('esbuild', 'main.js', 'worker.js', '--bundle', '--format=esm', '--outdir=esbuild');
  writeFileSync(join(app, 'esbuild/index.html'), FILES['index.html']);
  await once(server.listen(0, '127.0.0.1'), 'listening');
});
afterAll(() => void server.close());

describe.each(['vite', 'esbuild'])('bundled by %s', (folder) => {
  test.each([
    ['', 'wasm', 0],
    ["script-src 'self' 'wasm-unsafe-eval'", 'wasm', 0],
    ["script-src 'self'", 'js', 1],
  ])('under the policy "%s", page and worker use %s', async (policy, engine, violations) => {
    Object.assign(site, { folder, policy });
    const page = await open(`http://127.0.0.1:${server.address().port}/`);
    const result = { engine, offsets: [1_000_000], inFile: 250_000 };
    expect(await page.evaluate(() => window.outcome)).toEqual({
      results: [result, result, result],
      violations,
    });
  });

  test('has no Node polyfill', () => {
    const scripts = readdirSync(join(app, folder), { recursive: true }).filter((name) =>
      name.endsWith('.js'),
    );
    expect(scripts.length).toBe(2);
    for (const name of scripts) {
      expect(readFileSync(join(app, folder, name), 'utf8')).not.toMatch(
        /node:|browser-external|readUInt32/,
      );
    }
  });
});

test('a file is read to its end while the collector runs', async () => {
  const page = await open('data:text/html,<input type="file">');
  await page.addScriptTag({
    content: tool('esbuild', 'no-set.js', '--bundle', '--global-name=lib'),
  });
  await page.setInputFiles('input', writeSparse(join(app, 'dropped'), 'needle', [9, 3e6]));
  const counts = await page.evaluate(async () => {
    setInterval(() => gc({ type: 'major', execution: 'async' }), 3);
    const found = [];
    while (found.length < 20)
      found.push(await lib.countStream(document.querySelector('input').files[0], 'needle'));
    return found;
  });
  expect(counts).toEqual(Array(20).fill(2));
});

test.each([
  ['{ compile }', '/bytes', 7000],
  ['{ indexOf }', '', 22_000],
  ['*', '', 28_000],
  ['*', '/set', 41_500],
  ['*', '/textbook', 3000],
])('%s of boyer-moore-wasm%s is at most %i bytes gzipped', (names, entry, most) => {
  writeFileSync(join(app, 'sized.js'), `export ${names} from 'boyer-moore-wasm${entry}';`);
  const bundle = tool('esbuild', 'sized.js', '--bundle', '--minify', '--format=esm');
  expect(gzipSync(bundle).length).toBeLessThanOrEqual(most);
});

test('a program that imports no set bundles none of its code', () => {
  const sourceOf = (entry) => tool('esbuild', entry, '--bundle', '--format=esm');
  expect(sourceOf('set.js')).toMatch(/SetPattern/);
  expect(sourceOf('no-set.js')).not.toMatch(/SetPattern|SetPlan|Automaton/);
});
