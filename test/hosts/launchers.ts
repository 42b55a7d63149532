// Puts the conformance suite beside the installed package, with a way in for each kind of host.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { inject } from 'vitest';
import { writeSparse } from '../support/files.js';
import { repository } from '../support/processes.js';

export const app = inject('app');
export const hostTool = (name) => repository(`test/hosts/tools/node_modules/.bin/${name}`);
export const nodeOf = (major) =>
  repository(`test/hosts/tools/node_modules/.node-${major}/bin/node`);

/** The hosts that have Node's modules: each one's name, program, and arguments before a script. */
export const SERVERS = [
  ...[20, 22, 24, 26].map((major) => [`Node ${major}`, nodeOf(major), []]),
  ['Bun', hostTool('bun'), []],
  ['Deno', hostTool('deno'), ['run', '--allow-read', '--node-modules-dir=manual']],
];

export function write(name, source) {
  writeFileSync(join(app, name), source);
  return name;
}

export function bundle(entry, options) {
  return buildSync({ entryPoints: [join(app, entry)], bundle: true, write: false, ...options })
    .outputFiles[0].text;
}

for (const [format, extension] of Object.entries({ esm: 'mjs', cjs: 'cjs' })) {
  const entryPoints = [repository('test/hosts/conformance.ts')];
  buildSync({ entryPoints, format, outfile: join(app, `conformance.${extension}`) });
}

const offsets = [7, 2 ** 24 - 3, 2 ** 26 + 1];
export const FILE = JSON.stringify({
  path: writeSparse(join(app, 'sparse.bin'), 'needle', offsets),
  offsets,
});

/** Defines `conform` and `entries`, which are those that need no module of Node's. */
export const PORTABLE = `
  import * as main from 'boyer-moore-wasm';
  import * as core from 'boyer-moore-wasm/bytes';
  import * as set from 'boyer-moore-wasm/set';
  import * as stream from 'boyer-moore-wasm/stream';
  import * as textbook from 'boyer-moore-wasm/textbook';
  import { conform } from './conformance.mjs';
  const entries = { main, core, set, stream, textbook };`;
