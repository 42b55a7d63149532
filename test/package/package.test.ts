import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, inject, test } from 'vitest';
import { writeSparse } from '../support/files.js';
import { repository, succeed, temporaryFolder } from '../support/processes.js';

const app = inject('app');
const { folder } = temporaryFolder();
const tool = (name, ...args) =>
  succeed(repository(`node_modules/.bin/${name}`), args, { cwd: app });

const EXPORTS = {
  '': 'allocate compile count findAll includes indexOf lastIndexOf matches replaceAll split useWasmModule',
  '/bytes': 'compile count findAll includes indexOf lastIndexOf useWasmModule',
  '/stream':
    'ReplaceStream Replacer Scanner Segmenter SplitStream Splitter countStream searchLines searchStream',
  '/node': 'countFile createReplaceStream createSplitStream searchFile searchFileLines',
  '/set': 'compileSet',
  '/textbook': 'goodSuffix lastOccurrence prefixFunction trace',
};
const IMPORT = ['--input-type=module', '-e', 'const load = (name) => import(name);'];
const REQUIRE = ['-e', 'const load = require;'];
const LOADERS = { import: IMPORT, require: REQUIRE };
if (process.features.require_module) {
  LOADERS['require before Node 20.19'] = ['--no-experimental-require-module', ...REQUIRE];
}

describe.each(Object.keys(LOADERS))('through %s', (loader) => {
  function evaluate(body) {
    const args = LOADERS[loader];
    const script = `${args.at(-1)} (async () => { ${body} })().then((value) => console.log(JSON.stringify(value)))`;
    return JSON.parse(succeed(process.execPath, [...args.slice(0, -1), script], { cwd: app }));
  }

  test.each(Object.entries(EXPORTS))(
    'boyer-moore-wasm%s exports what it promises',
    (entry, names) => {
      expect(evaluate(`return Object.keys(await load('boyer-moore-wasm${entry}')).sort()`)).toEqual(
        names.split(' '),
      );
    },
  );

  test('the entries share one engine, its searchers and its allocated arrays', () => {
    const result = evaluate(`
      const { Memory } = WebAssembly;
      let memories = 0;
      WebAssembly.Memory = function (options) { memories++; return new Memory(options); };
      const { allocate, compile } = await load('boyer-moore-wasm');
      const { Scanner } = await load('boyer-moore-wasm/stream');
      (await load('boyer-moore-wasm/bytes')).compile('a', { engine: 'wasm' });
      const dropIn = await load('boyer-moore-wasm/streamsearch');
      const StreamSearch = ${loader === 'import' ? 'dropIn.default' : 'dropIn'};
      const searcher = compile('NEEDLE', { ignoreCase: true });
      const bytes = allocate(100000);
      bytes.set(Buffer.from('needle'), 70000);
      const search = new StreamSearch(searcher, () => {});
      search.push(bytes);
      return [searcher.engine, ...new Scanner(searcher).push(bytes), search.matches, memories];`);
    expect(result).toEqual(['wasm', 70000, 1, 2]);
  });

  test('threads start, for a set too', () => {
    const path = JSON.stringify(writeSparse(join(folder, 'sparse'), 'needle', [5, 2 ** 30]));
    const result = evaluate(`
      let replies = 0;
      process.on('worker', (worker) => worker.on('message', () => replies++));
      const { searchFile } = await load('boyer-moore-wasm/node');
      const { compileSet } = await load('boyer-moore-wasm/set');
      let count = 0;
      for await (const _ of searchFile(${path}, compileSet(['need', 'needle']), { threads: 2 })) {
        // So quick a search starts threads only while it is kept waiting. Each first says that it is ready.
        for (let tries = 0; tries < 1000 && replies < 2; tries++)
          await new Promise((resolve) => setTimeout(resolve, 20));
        count++;
      }
      return [count, replies > 2];`);
    expect(result).toEqual([4, true]);
  });
});

test('the command is installed, and nothing else is', () => {
  expect(succeed('npx', ['--no', 'bmsearch', 'b'], { cwd: app, input: 'abc' })).toBe('1:b\n');
  expect(readdirSync(join(app, 'node_modules')).filter((name) => name[0] !== '.')).toEqual([
    'boyer-moore-wasm',
  ]);
  expect(readdirSync(join(app, 'node_modules/boyer-moore-wasm'))).not.toContain('examples');
});

test('it ships the licence of the loader, and no declaration of the engine', () => {
  const files = readdirSync(join(app, 'node_modules/boyer-moore-wasm/dist'), { recursive: true });
  expect(files).toContain('LOADER-LICENSE.txt');
  expect(
    files.filter((name) =>
      /types.(input|text\b|core.(?!index|searcher|use-wasm)|kernel|finder|needle|query|results|cli)/.test(
        name,
      ),
    ),
  ).toEqual([]);
});

test('publint and arethetypeswrong find nothing', () => {
  expect(tool('publint', 'run', '--strict', inject('tarball'))).toContain('All good');
  expect(tool('attw', inject('tarball'), '--exclude-entrypoints', 'kernel.wasm')).toContain(
    'No problems found',
  );
});

const ANY_COMPILER_USE = `
  import { compile, type CompileOptions, findAll, type Searcher } from 'boyer-moore-wasm';
  import { compileSet, type Match } from 'boyer-moore-wasm/set';
  import { countStream, Replacer, ReplaceStream, Scanner, searchLines, searchStream, type Segment, Segmenter, Splitter, SplitStream } from 'boyer-moore-wasm/stream';
  import type { LineOptions, ScannerOptions, SplitOptions, StreamOptions } from 'boyer-moore-wasm/stream';
  const searcher: Searcher = compile('a', { ignoreCase: true });
  export const offsets: Float64Array = findAll(new Uint8Array(1), searcher);
  export const pieces: string[] = searcher.split('a');
  export const counted: Promise<number> = countStream(new Blob([]), searcher);
  export const piped = countStream(new Blob([]).stream().pipeThrough(new SplitStream(';')), 'a');
  const set = compileSet(['a', 1, new Uint8Array(1)], { wholeWord: true });
  export const lengths: Uint32Array = new Scanner(set).end().lengths;
  export const found: AsyncIterable<Match> = searchStream([], set);
  export const masked: string = set.replaceAll('a', (match, offset, index) => match.repeat(offset + index));
  export const batches: ReadableStream<Uint8Array[]> = new SplitStream(set, { batch: true }).readable;
  export const lines: AsyncIterable<{ line: number; text: string }> = searchLines([], set, { maxLineLength: 9 });
  export const shown: string = new Replacer(set, (match) => match.toUpperCase(), { text: true, merge: true }).push('a');
  export const spliced: Uint8Array = new Replacer('a', (match) => match.subarray(1)).end();
  export const records: string[] = new Splitter(';', { text: true, dropEmpty: true }).push(new Uint8Array(1));
  export const texts: ReadableStream<string[]> = new SplitStream(';', { text: true, batch: true }).readable;
  export const replaced: ReadableStream<string> = new ReplaceStream('a', 'b', { text: true }).readable;
  export const tokens: AsyncIterable<Match> = searchStream(['a'], set, { text: true });
  export const pages: AsyncIterable<{ isContext: boolean; spans: { end: number }[] }[]> =
    searchLines([], 'a', { batch: true, details: true, after: 1 });
  export const segments: Segment[] = [...new Segmenter(set, { merge: true }).push(new Uint8Array(1)), ...new Segmenter('a', { text: true }).end()];
  export const segmented: [string, Uint8Array] = [new Segmenter('a', { text: true }).push('a')[0].data, new Segmenter('a').end()[0].data];
  // @ts-expect-error: strings need text
  new Segmenter('a').push('a');
  interface OwnOptions extends CompileOptions, ScannerOptions, SplitOptions, StreamOptions, LineOptions {}
  const chosen: OwnOptions = { wholeWord: /[a-z]/ };
  export const words = [compile('a', chosen), new Scanner(set, { wholeWord: /[a-z]/ })];
  type Flag = boolean | RegExp | undefined;
  export const isWhole = (a: CompileOptions, b: ScannerOptions, c: SplitOptions, d: StreamOptions, e: LineOptions) =>
    [a.wholeWord satisfies Flag, b.wholeWord satisfies Flag, c.wholeWord satisfies Flag, d.wholeWord satisfies Flag, e.wholeWord satisfies Flag];
  export const wrapped: typeof compile = (needle, options) => compile(needle, { wholeWord: options?.wholeWord });
  // @ts-expect-error: it may be a RegExp
  chosen.wholeWord satisfies boolean | undefined;
  // @ts-expect-error: the types of options are checked too
  chosen.wholeWord = 'yes';
  import { type BytesSearcher, compile as compileBytes, count } from 'boyer-moore-wasm/bytes';
  const small: BytesSearcher = compileBytes('a', { engine: 'js' });
  export const counts = [count(new Uint8Array(1), small, { limit: 1 }), findAll('a', small), new Scanner(small)];
  // @ts-expect-error: strings are for the main entry
  small.count('a');
  // @ts-expect-error: and its searchers
  compileBytes(searcher);
  // @ts-expect-error: and its options
  compileBytes('a', { ignoreCase: true });
  // @ts-expect-error: neither a boolean nor a RegExp
  compile('a', { wholeWord: '[a-z]' });
  // @ts-expect-error: the same
  new Scanner('a', { wholeWord: 1 });
  // @ts-expect-error: the same
  findAll('a', 'a', { wholeWord: 1 });
  // @ts-expect-error: the same
  compileSet(['a'], { wholeWord: 1 });
  // @ts-expect-error: the same
  new Segmenter('a', { wholeWord: 1 });
  // @ts-expect-error: the same
  searchLines([], 'a', { wholeWord: 1 });
  // @ts-expect-error: spans need details
  searchLines([], 'a') satisfies AsyncIterable<{ spans: unknown }>;
  // @ts-expect-error: strings need text
  new Scanner('a').push('a');
  // @ts-expect-error: a set is no needle here
  findAll('a', set);`;
// TypeScript 5.0 takes any typed array for an ArrayBuffer.
const SHARED_USE = `${ANY_COMPILER_USE}
  // @ts-expect-error: not bytes
  findAll(new Float32Array(1), 'a');`;
const NODE_USE = `
  import { createReadStream } from 'node:fs';
  import { pipeline } from 'node:stream/promises';
  import { countFile, createReplaceStream, createSplitStream } from 'boyer-moore-wasm/node';
  import StreamSearch from 'boyer-moore-wasm/streamsearch';
  countFile(new URL('file:///a'), 'a', { signal: AbortSignal.timeout(1), threads: 'auto' });
  countStream(createReadStream('a'), 'a');
  import type { FileOptions, LineOptions as FileLineOptions } from 'boyer-moore-wasm/node';
  export const isWholeInFile = (a: FileOptions, b: FileLineOptions) => [a.wholeWord satisfies Flag, b.wholeWord satisfies Flag];
  pipeline(createReadStream('a'), createReplaceStream(set, ['a', 'b', 'c'], { highWaterMark: 1 }), createSplitStream('a', { highWaterMark: 1 }).pipe(process.stdout));
  new StreamSearch('a', (_, data, start, end) => data?.toString('latin1', start, end)).push('a');`;

test.each([
  ['a browser', ['es2022,dom'], SHARED_USE],
  [
    "files, without Node's types",
    ['es2022,dom'],
    "export { countFile } from 'boyer-moore-wasm/node';",
  ],
  [
    'Node',
    ['es2022', '--types', 'node', '--typeRoots', repository('node_modules/@types')],
    SHARED_USE + NODE_USE,
  ],
])('the types serve a strict project for %s', (_, settings, source) => {
  for (const name of ['use.mts', 'use.cts']) writeFileSync(join(app, name), source);
  expect(
    tool(
      'tsc',
      '--strict',
      '--noEmit',
      '--module',
      'node16',
      '--lib',
      ...settings,
      'use.mts',
      'use.cts',
    ),
  ).toBe('');
});

const WEB_USE = `
  import { allocate, compile, findAll, replaceAll, split } from 'boyer-moore-wasm';
  import { compileSet } from 'boyer-moore-wasm/set';
  import { Replacer, ReplaceStream, Scanner, Segmenter, Splitter, SplitStream } from 'boyer-moore-wasm/stream';
  const [bytes, set] = [new Uint8Array(1), compileSet(['x'])];
  declare const anyBytes: Uint8Array;
  new Response(replaceAll(anyBytes, 'x', 'y'));
  new Blob([compile('x').replaceAll(anyBytes, 'y'), set.replaceAll(anyBytes, ['y']), new Replacer('x', 'y').end()]);
  new Blob([...split(bytes, 'x'), ...compile('x').split(bytes.buffer), ...set.split(allocate(1)), ...new Splitter('x').end()]);
  new Blob([...new Segmenter('x').push(bytes), ...new Segmenter('x').end()].map(({ data }) => data));
  new Blob([findAll(anyBytes, 'x'), set.findAll(anyBytes).lengths, new Scanner('x').end()]);
  new ReplaceStream('x', 'y').readable.pipeThrough(new TextDecoderStream());
  new SplitStream('x').readable.pipeThrough(new TextDecoderStream());
  export let inferred = replaceAll(bytes, 'x', 'y');
  inferred = anyBytes;
  // @ts-expect-error: it is still an array of bytes
  inferred.toUpperCase();`;
const NEWER_WEB_USE = `
  new ReplaceStream('x', 'y').readable.pipeThrough(new CompressionStream('gzip'));
  // @ts-expect-error: views of shared memory are shared
  new Blob(split(new Uint8Array(new SharedArrayBuffer(1)), 'x'));`;

test("results fit the web's interfaces, in today's TypeScript and in 5.0", () => {
  const settings = '--strict --noEmit --module node16 --lib es2022,dom web.mts'.split(' ');
  writeFileSync(join(app, 'web.mts'), WEB_USE + NEWER_WEB_USE);
  expect(tool('tsc', ...settings)).toBe('');
  const old = join(folder, 'old-compiler');
  succeed('npm', [
    'install',
    '--prefer-offline',
    '--no-audit',
    '--prefix',
    old,
    'typescript@5.0.4',
  ]);
  writeFileSync(join(app, 'web.mts'), WEB_USE);
  writeFileSync(
    join(app, 'use.mts'),
    `${ANY_COMPILER_USE} export * from 'boyer-moore-wasm/textbook';`,
  );
  expect(succeed(join(old, 'node_modules/.bin/tsc'), [...settings, 'use.mts'], { cwd: app })).toBe(
    '',
  );
});

test('it installs from a git URL', () => {
  const [source, user] = ['source', 'user'].map((name) => join(folder, name));
  for (const file of succeed('git', ['ls-files', '-co', '--exclude-standard']).trim().split('\n')) {
    if (existsSync(repository(file))) cpSync(repository(file), join(source, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'copy']])
    succeed('git', args, { cwd: source });
  mkdirSync(user);
  writeFileSync(join(user, 'package.json'), '{}');
  succeed('npm', ['install', '--prefer-offline', '--no-audit', `git+${pathToFileURL(source)}`], {
    cwd: user,
  });
  const script =
    "require('boyer-moore-wasm').findAll(Buffer.from('abab'), 'ab', { engine: 'wasm' }).join()";
  expect(succeed(process.execPath, ['-p', script], { cwd: user })).toBe('0,2\n');
});
