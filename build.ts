// Builds the kernel, inlines it, and bundles the package into dist/ as ES modules and CommonJS.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { transformSync } from 'esbuild';
import { type BuildOptions, build, type OutputOptions } from 'rolldown';
import { loaderBody } from './src/kernel/loader-body.js';

const LIBRARY_ENTRIES: Record<string, string> = {
  index: 'src/index.ts',
  stream: 'src/stream/index.ts',
  streamsearch: 'src/streamsearch/index.ts',
  node: 'src/node/index.ts',
  set: 'src/set/index.ts',
};
/** It shares no state with the others, and is bundled apart so that it needs none of their chunks. */
const TEXTBOOK_ENTRY: Record<string, string> = { textbook: 'src/textbook/index.ts' };

const NAMES = { function: true, class: true };
/** An import takes time for each byte, and more if any is not ASCII. Stack traces still name the functions. */
const SMALL: OutputOptions = {
  comments: { legal: true, annotation: false, jsdoc: false },
  minify: { compress: { keepNames: NAMES }, mangle: { keepNames: NAMES } },
  charset: 'ascii',
};
/** What the main entry needs. */
const CORE =
  /src[\\/](build-id|(input|text|kernel|finder|needle|query|results|search)[\\/](?!decoding|line-index|prefixes|selection))/;

function runTool(script: string, ...args: string[]): void {
  const path = createRequire(import.meta.url).resolve(script);
  execFileSync(process.execPath, [path, ...args], { stdio: 'inherit' });
}

function hashOf(paths: readonly string[]): string {
  const hash = createHash('sha256');
  for (const path of paths) hash.update(readFileSync(path));
  return hash.digest('hex');
}

function sourcesUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name: string): boolean => /(?<!\.generated)\.ts$/.test(name))
    .map((name: string): string => posix.join(folder, name))
    .sort();
}

/** Those files, and all that they import by a relative path. */
function withImports(files: readonly string[], extension: string): string[] {
  const paths = new Set(files);
  for (const path of paths) {
    for (const [, imported] of readFileSync(path, 'utf8').matchAll(/['"](\.[^'"]*?)(?:\.js)?['"]/g))
      paths.add(posix.join(posix.dirname(path), imported + extension));
  }
  return [...paths];
}

/** Compiling takes most of a build's time, so a kernel whose inputs have not changed is kept. */
function compileKernel(): void {
  const inputs = [
    ...withImports(['assembly/index.ts'], '.ts'),
    'asconfig.json',
    'node_modules/assemblyscript/package.json',
  ];
  const [kernel, stamp] = ['build/kernel.wasm', 'build/kernel.hash'];
  const hash = (): string => hashOf([...inputs, kernel]);
  if ([kernel, stamp].every(existsSync) && readFileSync(stamp, 'utf8') === hash()) return;
  runTool('assemblyscript/bin/asc.js');
  writeFileSync(stamp, hash());
}

/** Two copies of the package that have the same id can use each other's sets as they are. */
function writeBuildId(): void {
  const id = hashOf(['src', 'assembly'].flatMap(sourcesUnder)).slice(0, 16);
  writeFileSync(
    'src/build-id.generated.ts',
    `// Written by build.ts.\nexport const BUILD_ID: string = '${id}';\n`,
  );
}

/** In hex, since base64 hides a binary's repeats from gzip, and comes out a fifth larger. */
function inlineKernel(): void {
  const hex = readFileSync('build/kernel.wasm', 'hex');
  writeFileSync(
    'src/kernel/binary.generated.ts',
    `// Written by build.ts from assembly/.\nexport const KERNEL: string = '${hex}';\n`,
  );
  cpSync('build/kernel.wasm', 'dist/kernel.wasm');
}

/** The loader's source goes into a function, so that importing the package does not run it. */
function wrapLoader(): void {
  const body = loaderBody(readFileSync('node_modules/@assemblyscript/loader/index.js', 'utf8'));
  writeFileSync(
    'src/kernel/loader.generated.ts',
    `// Written by build.ts from @assemblyscript/loader.
// @ts-nocheck
type Loader = Pick<typeof import('@assemblyscript/loader'), 'instantiateSync'>;
export function evaluateLoader(Object: object, TextDecoder: object): Loader {
/*! @assemblyscript/loader, by the AssemblyScript authors. Apache-2.0: see LOADER-LICENSE.txt */
${body}
return { instantiateSync };
}
`,
  );
  const notices = ['NOTICE', 'LICENSE'].map((name: string): string =>
    readFileSync(`node_modules/assemblyscript/${name}`, 'utf8'),
  );
  const heading =
    'This package includes @assemblyscript/loader, wrapped in a function and without its helpers for strings, other objects and tracing.';
  writeFileSync('dist/LOADER-LICENSE.txt', [heading, ...notices].join('\n\n'));
}

function bundle(format: 'esm' | 'cjs', input: Record<string, string>): BuildOptions {
  return {
    input,
    external: [/^node:/],
    platform: 'neutral',
    // V8 reads a constant that a chunk exports anew at each use, even in a skip loop.
    optimization: { inlineConst: { mode: 'all' } },
    // Node's own way to say this in CommonJS would make every chunk require `node:url`.
    transform: { define: format === 'cjs' ? { 'import.meta.url': '__filename' } : {} },
    output: {
      format,
      dir: `dist/${format}`,
      chunkFileNames: '[name]-chunk.js',
      ...SMALL,
      // Each module costs start-up time, so all that the main entry needs is one shared chunk.
      codeSplitting: 'index' in input && { groups: [{ name: 'core', test: CORE }] },
    },
  };
}

/** Node prints the line of an uncaught error, which must not be a whole bundle. */
function breakLines(): void {
  const printed = (code: string): string => transformSync(code, { minifyWhitespace: true }).code;
  for (const name of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
    if (!/\.c?js$/.test(name)) continue;
    const code = readFileSync(`dist/${name}`, 'utf8');
    const broken = code.replace(/(?<=[;}])(?=(function\*?|var|const|throw) )/g, '\n');
    if (printed(broken) !== printed(code)) throw new Error(`a line break has changed dist/${name}`);
    writeFileSync(`dist/${name}`, broken);
  }
}

function buildTypes(): void {
  rmSync('build/types', { recursive: true, force: true });
  runTool('typescript/bin/tsc', '--emitDeclarationOnly', '--noCheck', '--outDir', 'build/types');
  // TypeScript cannot emit `export =` from an ES module.
  const dropIn = {
    cjs: "import { StreamSearch } from './stream-search.js';\nexport = StreamSearch;\n",
    esm: "export { StreamSearch as default } from './stream-search.js';\n",
  };
  const entries = Object.values({ ...LIBRARY_ENTRIES, ...TEXTBOOK_ENTRY }).map(
    (entry: string): string => entry.replace(/^src\/(.*)\.ts$/, 'build/types/$1.d.ts'),
  );
  for (const [format, declaration] of Object.entries(dropIn)) {
    for (const path of withImports(entries, '.d.ts'))
      cpSync(path, path.replace('build', `dist/${format}`));
    writeFileSync(`dist/${format}/types/streamsearch/index.d.ts`, declaration);
  }
}

rmSync('dist', { recursive: true, force: true });
compileKernel();
inlineKernel();
wrapLoader();
writeBuildId();
await build(bundle('esm', LIBRARY_ENTRIES));
await build(bundle('cjs', { ...LIBRARY_ENTRIES, streamsearch: 'src/streamsearch/commonjs.ts' }));
for (const format of ['esm', 'cjs'] as const) await build(bundle(format, TEXTBOOK_ENTRY));
// One CommonJS file, since that is what Node starts soonest.
await build({ ...bundle('cjs', { bmsearch: 'src/cli/main.ts' }), platform: 'node' });
await build({
  input: 'src/node/threads/worker.ts',
  platform: 'node',
  output: { format: 'cjs', file: 'dist/boyer-moore-worker.cjs', ...SMALL },
});
breakLines();
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
chmodSync('dist/cjs/bmsearch.js', 0o755);
if (!process.argv.includes('--no-types')) buildTypes();
