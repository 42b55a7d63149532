// A build of the library, from the working tree or from any commit.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Main from 'boyer-moore-wasm';
import type * as Core from 'boyer-moore-wasm/bytes';
import type * as Files from 'boyer-moore-wasm/node';
import type * as Sets from 'boyer-moore-wasm/set';
import type * as Streams from 'boyer-moore-wasm/stream';
import type { StreamSearchClass } from './peers.js';
import { ROOT } from './process.js';

export type Build = typeof Main &
  typeof Sets &
  typeof Streams &
  typeof Files & {
    /** The entry `/bytes`, or the main entry of a build that lacks it. */
    readonly core: typeof Core;
    readonly coreName: string;
    readonly StreamSearch: StreamSearchClass;
    readonly name: string;
    /** A module that runs in this folder imports this build by the package's name. */
    readonly folder: string;
  };

export async function loadBuild(commit?: string): Promise<Build> {
  const folder = commit === undefined ? ROOT : buildCommit(commit);
  const paths = entryPaths(folder, ['index', 'set', 'stream', 'node', 'streamsearch']);
  const entries = await Promise.all(paths.map((path: string) => import(pathToFileURL(path).href)));
  const all = Object.assign({ name: commit ?? 'the working tree', folder }, ...entries);
  const [corePath] = entryPaths(folder, ['bytes']);
  const core = corePath ? await import(pathToFileURL(corePath).href) : entries[0];
  return {
    ...all,
    core,
    coreName: `boyer-moore-wasm${corePath ? '/bytes' : ''}`,
    StreamSearch: all.default,
  };
}

/** An entry that the build lacks is left out. */
export function entryPaths(folder: string, entries: readonly string[]): string[] {
  return entries
    .map((entry: string): string => join(folder, `dist/esm/${entry}.js`))
    .filter(existsSync);
}

/** Builds it once, under build/, with the working tree's tools. */
function buildCommit(commit: string): string {
  const git = (...args: string[]): Buffer =>
    execFileSync('git', args, { cwd: ROOT, maxBuffer: 2 ** 28, stdio: 'pipe' });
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
