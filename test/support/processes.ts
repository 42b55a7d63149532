import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const repository = (path = '') => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export function run(command, args, options = {}) {
  const defaults = { encoding: 'utf8', cwd: repository(), maxBuffer: 2 ** 28, timeout: 170_000 };
  const { status, stdout, stderr, error } = spawnSync(command, args, { ...defaults, ...options });
  if (error && error.code !== 'EPIPE') throw error;
  return { status, stdout, stderr };
}

export const node = (args, options) => run(process.execPath, args, options);

/** Gives the standard output of a command that has to succeed. */
export function succeed(command, args, options) {
  const { status, stdout, stderr } = run(command, args, options);
  if (status !== 0)
    throw new Error(`${command} ${args.join(' ')} gave ${status}:\n${stdout}${stderr}`);
  return stdout;
}

const IMPORTS = `
  import { allocate, compile, replaceAll, split } from 'boyer-moore-wasm';
  import { countFile, createSplitStream, searchFile, searchFileLines } from 'boyer-moore-wasm/node';
  import { compileSet } from 'boyer-moore-wasm/set';
  import { Replacer, Scanner, Segmenter, Splitter, searchLines, searchStream } from 'boyer-moore-wasm/stream';`;

/** What the body of an async function gives in a new process, which has the built package and `gc`. */
export function evaluate(body, flags = []) {
  const script = `${IMPORTS} console.log(JSON.stringify(await (async () => { ${body} })()));`;
  // Through a shell, since a process starts with the peak memory of the one that forked it.
  const shell = ['-c', '"$@"; exit', 'sh', process.execPath, '--expose-gc', ...flags];
  return JSON.parse(succeed('sh', [...shell, '--input-type=module', '-e', script]));
}

/** A folder outside the checkout, for the life of the test file. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'boyer-moore-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const write = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, write };
}
