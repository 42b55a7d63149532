// Vitest runs a module with each import behind a getter, which makes the search loops many times
// slower. So for Node, the source is only stripped of its types, and Node itself loads it.

import { readdirSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { buildSync } from 'esbuild';

const SOURCE = resolve(import.meta.dirname, '../../src');
export const STRIPPED = resolve(import.meta.dirname, '../../build/stripped');

export default function stripTypes() {
  rmSync(STRIPPED, { recursive: true, force: true });
  const names = readdirSync(SOURCE, { recursive: true }).filter((name) => name.endsWith('.ts'));
  buildSync({ entryPoints: names.map((name) => resolve(SOURCE, name)), outdir: STRIPPED });
}

export const nativeSource = {
  name: 'native-source',
  enforce: 'pre',
  resolveId(id, importer) {
    const path = importer && id.startsWith('.') ? resolve(dirname(importer), id) : '';
    return path.startsWith(SOURCE) ? STRIPPED + path.slice(SOURCE.length) : undefined;
  },
};
