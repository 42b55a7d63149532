// The packed package on each host that the docs name.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { runInNewContext } from 'node:vm';
import { describe, expect, onTestFinished, test } from 'vitest';
import { useBrowser } from '../pages/browser.js';
import { repository, succeed } from '../support/processes.js';
import { openInWebKit } from '../support/webkit.js';
import { app, bundle, FILE, hostTool, nodeOf, PORTABLE, SERVERS, write } from './launchers.js';

const passes = (engine, ...skipped) => ({ engine, native: [], skipped, failures: [] });
const ALL_NATIVE = { native: ['copy of a string', 'search of bytes'] };
const outputOf = (command, ...args) => JSON.parse(succeed(command, args, { cwd: app }));
const NODE_ONLY = ['StreamSearch', 'node'];

describe('servers', () => {
  const script = write(
    'server.mjs',
    `${PORTABLE}
    import * as node from 'boyer-moore-wasm/node';
    import StreamSearch from 'boyer-moore-wasm/streamsearch';
    const largeArrays = process.argv.includes('large');
    console.log(JSON.stringify(await conform({ ...entries, node, StreamSearch, largeArrays, file: ${FILE} })));`,
  );

  test.each(SERVERS)('%s', (name, command, args) => {
    // Deno's Buffer searches in JavaScript.
    const ways = name === 'Deno' ? { native: ['copy of a string'] } : ALL_NATIVE;
    expect(outputOf(command, ...args, script, 'large')).toEqual({ ...passes('wasm'), ...ways });
  });

  test.each([
    // The methods of strings cannot be watched there.
    ['--frozen-intrinsics', nodeOf(20), { native: ['search of bytes'] }],
    ['--permission --allow-fs-read=*', nodeOf(26), ALL_NATIVE],
  ])('Node with %s', (flags, command, ways) => {
    expect(outputOf(command, ...flags.split(' '), script)).toEqual({
      ...passes('wasm', 'largeArrays'),
      ...ways,
    });
  });

  test('Node, in a bundle that has no file for workers', () => {
    mkdirSync(join(app, 'bundled'));
    const bundled = write(
      'bundled/server.mjs',
      bundle(script, { platform: 'node', format: 'esm' }),
    );
    expect(outputOf(process.execPath, bundled)).toEqual({
      ...passes('wasm', 'largeArrays'),
      ...ALL_NATIVE,
    });
  });
});

test('importing reads no optional global, and changes none', () => {
  const script = `
    const touched = [];
    const state = () => [globalThis, Object].map((owner) => Reflect.ownKeys(owner).map(String)).join();
    const { hasOwn } = Object;
    await import('node:worker_threads');
    for (const name of ['TextDecoder', 'TextEncoder', 'Buffer', 'ReadableStream', 'TransformStream', 'WebAssembly', 'atob', 'Blob', 'URL', 'setImmediate', 'MessageChannel', 'SharedArrayBuffer'])
      Object.defineProperty(globalThis, name, { get() { if (/boyer-moore-wasm/.test(new Error().stack)) touched.push(name); } });
    const before = state();
    for (const entry of ['', '/bytes', '/set', '/stream', '/textbook', '/node', '/streamsearch'])
      await import('boyer-moore-wasm' + entry);
    const atImport = [...touched];
    (await import('boyer-moore-wasm')).compile('x').engine;
    console.log(JSON.stringify([atImport, touched.includes('WebAssembly'), state() === before && hasOwn === Object.hasOwn]));`;
  expect(outputOf(process.execPath, write('globals.mjs', script))).toEqual([[], true, true]);
});

test('Jest with jsdom', () => {
  const entries = ['set', 'stream', 'textbook', 'node'].map(
    (name) => `${name}: require('boyer-moore-wasm/${name}')`,
  );
  write(
    'jsdom.test.js',
    `test('conforms', async () => {
      const outcome = await require('./conformance.cjs').conform({
        main: require('boyer-moore-wasm'), core: require('boyer-moore-wasm/bytes'), StreamSearch: require('boyer-moore-wasm/streamsearch'), ${entries}, node: undefined });
      require('node:fs').writeFileSync('jsdom.json', JSON.stringify(outcome));
    }, 120000);`,
  );
  const environment = repository('test/hosts/tools/node_modules/jest-environment-jsdom');
  succeed(hostTool('jest'), ['--env', environment, 'jsdom.test.js'], { cwd: app });
  expect(JSON.parse(readFileSync(join(app, 'jsdom.json'), 'utf8'))).toEqual({
    ...passes('wasm', 'largeArrays', 'TextDecoder', 'TransformStream', 'node'),
    ...ALL_NATIVE,
  });
});

test("a realm with the language's own globals and a timer, as Hermes has", async () => {
  const entry = write('bare.mjs', `${PORTABLE} conform(entries).then(JSON.stringify).then(done);`);
  const outcome = await new Promise((done) =>
    runInNewContext(`delete globalThis.WebAssembly; ${bundle(entry)}`, { setTimeout, done }),
  );
  expect(JSON.parse(outcome)).toEqual(
    passes('js', 'largeArrays', 'TextDecoder', 'TransformStream', ...NODE_ONLY),
  );
});

describe('workerd, set up as the docs say', () => {
  const manual = readFileSync(repository('docs/hosts.md'), 'utf8');
  const fileOf = (name) => manual.match(new RegExp(`\`\`\`\\w+ ${name}\\n(.*?)\`\`\``, 's'))[1];

  async function ask(source, body) {
    const external = ['boyer-moore-wasm/kernel.wasm'];
    write('bundle.js', bundle(write('worker.js', source), { format: 'esm', external }));
    const config = write('config.capnp', fileOf('config.capnp'));
    const args = ['serve', config, '--socket-addr=http=127.0.0.1:0', '--control-fd=3'];
    const binary = repository('test/hosts/tools/node_modules/workerd/bin/workerd');
    const server = spawn(binary, args, {
      cwd: app,
      stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
    });
    onTestFinished(() => void server.kill());
    const { port } = JSON.parse(await once(server.stdio[3], 'data'));
    return (await fetch(`http://127.0.0.1:${port}/`, { method: 'POST', body })).json();
  }

  test('the recipe', async () => {
    expect(await ask(fileOf('worker.js'), 'a needle, '.repeat(100_000))).toEqual({
      engine: 'wasm',
      count: 100_000,
    });
  });

  test.each([
    ['js', ''],
    ['wasm', "import kernel from 'boyer-moore-wasm/kernel.wasm'; main.useWasmModule(kernel);"],
  ])('the suite, where %s serves', async (engine, setUp) => {
    const source = `${PORTABLE} ${setUp}
      export default { fetch: async () => Response.json(await conform(entries)) };`;
    expect(await ask(source)).toEqual(passes(engine, 'largeArrays', ...NODE_ONLY));
  });
});

describe('browsers', () => {
  const openInChromium = useBrowser();
  const entryFor = (largeArrays) =>
    write(
      'page.mjs',
      `${PORTABLE} conform({ ...entries, largeArrays: ${largeArrays} })
        .then((outcome) => fetch('/outcome', { method: 'POST', body: JSON.stringify(outcome) }));`,
    );

  async function visit(script, open) {
    const server = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const outcome = new Promise((resolve) =>
      server.on('request', async (request, response) => {
        if (request.url === '/outcome') resolve(await text(request));
        const page = '<!doctype html><meta charset="utf-8"><script src="/page.js"></script>';
        response.end(request.url === '/page.js' ? script : page);
      }),
    );
    await open(`http://127.0.0.1:${server.address().port}/`);
    return JSON.parse(await outcome);
  }

  // Chromium allows no array of 2 GiB.
  test('Chromium, in a default webpack bundle', async () => {
    const build = `require(process.argv[1])({ mode: 'production', entry: './${entryFor(false)}' }, (error, stats) => {
      const { errors, warnings } = stats.toJson();
      console.log(JSON.stringify([...errors, ...warnings].map(({ message }) => message)));
    })`;
    const webpack = repository('test/hosts/tools/node_modules/webpack');
    expect(outputOf(process.execPath, '-e', build, webpack)).toEqual([]);
    expect(await visit(readFileSync(join(app, 'dist/main.js')), openInChromium)).toEqual(
      passes('wasm', 'largeArrays', ...NODE_ONLY),
    );
  });

  test('WebKitGTK', async () => {
    const open = async (url) => onTestFinished(await openInWebKit(url));
    expect(await visit(bundle(entryFor(true)), open)).toEqual(passes('wasm', ...NODE_ONLY));
  });

  test('Firefox', async () => {
    const profile = join(app, 'firefox');
    mkdirSync(profile);
    // It would otherwise look up its maker's hosts.
    write('firefox/user.js', 'user_pref("network.dns.disabled", true);');
    async function open(url) {
      const args = ['--headless', '--no-remote', '--profile', profile, url];
      const env = { ...process.env, HOME: profile };
      const firefox = spawn(process.env.FIREFOX_PATH ?? 'firefox-esr', args, {
        env,
        stdio: 'ignore',
      });
      await once(firefox, 'spawn');
      onTestFinished(async () => void (firefox.kill() && (await once(firefox, 'exit'))));
    }
    expect(await visit(bundle(entryFor(true)), open)).toEqual(passes('wasm', ...NODE_ONLY));
  });
});
