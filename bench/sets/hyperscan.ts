// Native Hyperscan as a peer. It is optional: Debian's libhyperscan-dev, and a C compiler.

import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Peer } from '../job.js';
import { ROOT } from '../process.js';

const ROUNDS = 9;

/** Gives no peer where Hyperscan is absent. */
export function hyperscanPeers(
  folder: string,
  needles: readonly string[],
  haystack: Uint8Array,
): Peer[] {
  const [driver, list, text] = ['driver', 'list', 'text'].map((name: string) => join(folder, name));
  if (!existsSync(driver)) return [];
  writeFileSync(text, haystack);
  writeFileSync(list, Buffer.concat(needles.flatMap(withLength)));
  // Compiling a long list takes it many seconds, so it does not take turns: one process times all
  // of its rounds, just before ours.
  const output = execFileSync(driver, [list, text, `${ROUNDS}`], { encoding: 'utf8' });
  const [result, seconds] = output.split(' ').map(Number);
  return [{ name: 'Hyperscan, in C', run: () => ({ result, seconds }) }];
}

export function buildHyperscanDriver(folder: string): void {
  const flags = ['-O2', '-o', join(folder, 'driver'), join(ROOT, 'bench/sets/hyperscan.c'), '-lhs'];
  if (spawnSync('cc', flags).status !== 0)
    console.log('Hyperscan is absent. To race it too: apt-get install gcc libhyperscan-dev');
}

function withLength(needle: string): Uint8Array[] {
  const bytes = Buffer.from(needle);
  return [new Uint8Array(Uint32Array.of(bytes.length).buffer), bytes];
}
