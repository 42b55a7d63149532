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
import { inline } from './src/core/inlined.js';
import { loaderBody } from './src/kernel/loader-body.js';

const LIBRARY_ENTRIES: Record<string, string> = {
  index: 'src/index.ts',
  bytes: 'src/core/index.ts',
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
  comments: { legal: true, annotation: true, jsdoc: false },
  minify: { compress: { keepNames: NAMES }, mangle: { keepNames: NAMES } },
  charset: 'ascii',
};
/** Each module costs start-up time, so the core is one shared chunk, and all else that the main entry needs is another. */
const CHUNKS = [
  { name: 'core', test: /src[\\/]core[\\/](?!index|searcher)/, priority: 1 },
  {
    name: 'main',
    test: /src[\\/](input|text|kernel|finder|needle|query|results|search)[\\/](?!decoding|lines-part|set-part|prefixes|selection)/,
  },
];
/** The parts of the kernel, with their exports. */
const PARTS: Record<string, readonly string[]> = {
  core: ['search'],
  folded: ['searchFolded'],
  strip: ['strip'],
  splice: ['splice'],
  lines: ['countLines', 'listLines', 'listPageOf', 'printLines'],
  set: ['searchSet', 'checkSignatures'],
};

function runTool(script: string, ...args: string[]): void {
  const path = createRequire(import.meta.url).resolve(script);
  execFileSync(process.execPath, [path, ...args], { stdio: 'inherit' });
}

function hashOf(paths: readonly string[]): string {
  const hash = createHash('sha256');
  for (const path of paths) hash.update(readFileSync(path));
  return hash.digest('hex');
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
async function compileKernel(): Promise<void> {
  const inputs = [
    ...withImports(['assembly/index.ts'], '.ts'),
    'asconfig.json',
    'build.ts',
    'node_modules/assemblyscript/package.json',
  ];
  const outputs = ['kernel', ...Object.keys(PARTS)].map(
    (name: string): string => `build/${name}.wasm`,
  );
  const stamp = 'build/kernel.hash';
  const hash = (): string => hashOf([...inputs, ...outputs]);
  if ([...outputs, stamp].every(existsSync) && readFileSync(stamp, 'utf8') === hash()) return;
  runTool('assemblyscript/bin/asc.js');
  await cutParts();
  writeFileSync(stamp, hash());
}

/** A part is the whole kernel without the other exports, and without what only they use. */
async function cutParts(): Promise<void> {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  // Those that the compiler has used. The optimiser must add none.
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt } = binaryen.Features;
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(2);
  for (const [name, kept] of Object.entries(PARTS)) {
    const part = binaryen.readBinary(readFileSync('build/kernel.wasm'));
    part.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt);
    for (const other of ['layoutVersion', ...Object.values(PARTS).flat()])
      if (!kept.includes(other)) part.removeExport(other);
    part.optimize();
    part.runPasses(['reorder-locals', 'reorder-globals']);
    writeFileSync(`build/${name}.wasm`, part.emitBinary());
  }
}

function inlineKernel(): void {
  for (const name of Object.keys(PARTS)) {
    const text = JSON.stringify(inline(readFileSync(`build/${name}.wasm`)));
    writeFileSync(
      `src/${name === 'core' ? 'core' : 'kernel'}/${name}-part.generated.ts`,
      `// Written by build.ts from assembly/.\nexport const ${name.toUpperCase()}_PART: { inlined: string } = { inlined: ${text} };\n`,
    );
  }
  cpSync('build/kernel.wasm', 'dist/kernel.wasm');
}

function inlineLoader(): void {
  const body = loaderBody(readFileSync('node_modules/@assemblyscript/loader/index.js', 'utf8'));
  writeFileSync(
    'src/core/loader.generated.ts',
    `// Written by build.ts from @assemblyscript/loader.
// @ts-nocheck
${body}
const typed: typeof import('@assemblyscript/loader').instantiateSync = instantiateSync;
export { typed as instantiateSync };
`,
  );
  const notices = ['NOTICE', 'LICENSE'].map((name: string): string =>
    readFileSync(`node_modules/assemblyscript/${name}`, 'utf8'),
  );
  const heading =
    'This package includes @assemblyscript/loader, without its helpers for strings, other objects, aborting and tracing.';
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
      codeSplitting: 'index' in input && { groups: CHUNKS },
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
await compileKernel();
inlineKernel();
inlineLoader();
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
