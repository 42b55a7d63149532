// Builds the kernel, inlines it, and bundles the package into dist/ as ES modules and CommonJS.

import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type BuildOptions, build } from 'rolldown';

const LIBRARY_ENTRIES: Record<string, string> = {
  index: 'src/index.ts',
  stream: 'src/stream/index.ts',
  streamsearch: 'src/streamsearch/index.ts',
  node: 'src/node/index.ts',
  textbook: 'src/textbook/index.ts',
};

const CORE = /src[\\/](engine|input|pattern|(?!index\.ts)[\w-]+\.ts$)/;

function runTool(script: string, ...args: string[]): void {
  const path = createRequire(import.meta.url).resolve(script);
  execFileSync(process.execPath, [path, ...args], { stdio: 'inherit' });
}

function buildKernel(): void {
  runTool('assemblyscript/bin/asc.js');
  const base64 = readFileSync('build/kernel.wasm', 'base64');
  writeFileSync(
    'src/engine/wasm/binary.generated.ts',
    `// Written by build.ts from assembly/.\nexport const KERNEL_BASE64: string = '${base64}';\n`,
  );
  cpSync('build/kernel.wasm', 'dist/kernel.wasm');
}

function bundle(format: 'esm' | 'cjs', input: Record<string, string>): BuildOptions {
  return {
    input,
    external: [/^node:/, '@assemblyscript/loader'],
    platform: 'neutral',
    output: {
      format,
      dir: `dist/${format}`,
      chunkFileNames: '[name]-chunk.js',
      comments: false,
      // Each module costs start-up time, so all that the main entry needs is one shared chunk.
      codeSplitting: 'index' in input && { groups: [{ name: 'core', test: CORE }] },
    },
  };
}

function buildTypes(): void {
  runTool('typescript/bin/tsc', '--emitDeclarationOnly', '--outDir', 'dist/esm/types');
  cpSync('dist/esm/types', 'dist/cjs/types', { recursive: true });
  // TypeScript cannot emit `export =` from an ES module.
  writeFileSync(
    'dist/cjs/types/streamsearch/index.d.ts',
    "import { StreamSearch } from './stream-search.js';\nexport = StreamSearch;\n",
  );
  writeFileSync(
    'dist/esm/types/streamsearch/index.d.ts',
    "export { StreamSearch as default } from './stream-search.js';\n",
  );
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
}

rmSync('dist', { recursive: true, force: true });
buildKernel();
await build(bundle('esm', LIBRARY_ENTRIES));
await build(bundle('cjs', { ...LIBRARY_ENTRIES, streamsearch: 'src/streamsearch/commonjs.ts' }));
// One CommonJS file, since that is what Node starts soonest.
await build({ ...bundle('cjs', { bmsearch: 'src/cli/main.ts' }), platform: 'node' });
chmodSync('dist/cjs/bmsearch.js', 0o755);
buildTypes();
