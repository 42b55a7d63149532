// A build of the library, from the working tree or from any commit.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Main from 'boyer-moore-wasm';
import type * as Files from 'boyer-moore-wasm/node';
import type * as Sets from 'boyer-moore-wasm/set';
import type * as Streams from 'boyer-moore-wasm/stream';
import type { StreamSearchClass } from '../peers.js';
import { ROOT } from '../process.js';

export type Build = typeof Main &
  typeof Sets &
  typeof Streams &
  typeof Files & { readonly StreamSearch: StreamSearchClass; readonly folder: string };

/** An entry that the commit lacks is left out. */
export async function loadBuild(commit?: string): Promise<Build> {
  const folder = commit === undefined ? ROOT : buildCommit(commit);
  const paths = ['index', 'set', 'stream', 'node', 'streamsearch'].map((entry: string) =>
    join(folder, `dist/esm/${entry}.js`),
  );
  const entries = await Promise.all(
    paths.filter(existsSync).map((path: string) => import(pathToFileURL(path).href)),
  );
  const all = Object.assign({ folder }, ...entries);
  return { ...all, StreamSearch: all.default };
}

/** Builds it once, under build/, with the working tree's tools. */
function buildCommit(commit: string): string {
  const git = (...args: string[]): Buffer =>
    execFileSync('git', args, { cwd: ROOT, maxBuffer: 2 ** 28 });
  const id = git('rev-parse', '--verify', '--end-of-options', `${commit}^{commit}`)
    .toString()
    .trim();
  const folder = join(ROOT, 'build/against', id);
  if (existsSync(join(folder, 'dist/cjs/bmsearch.js'))) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-x', '-C', folder], { input: git('archive', id) });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  execFileSync('npm', ['run', '-s', 'build'], { cwd: folder, stdio: 'inherit' });
  return folder;
}
