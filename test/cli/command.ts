import fs from 'node:fs';
import { createRequire } from 'node:module';
import { Readable } from 'node:stream';
import { compileFunction } from 'node:vm';
import { node, repository, temporaryFolder } from '../support/processes.js';

export const COMMAND = repository('dist/cjs/bmsearch.js');

const require = createRequire(COMMAND);
const PIPE = {
  isFile: () => false,
  isCharacterDevice: () => false,
  isBlockDevice: () => false,
  isDirectory: () => false,
};
const program = compileFunction(
  fs.readFileSync(COMMAND, 'utf8').replace(/^#!.*/, ''),
  ['require', 'process', '__filename', 'exports'],
  { filename: COMMAND },
);

/**
 * Runs the built command from its first line, as `node` would, with pipes in memory for its standard
 * streams. Starting a process would take ten times as long. `chunks` are an input that is cut, and
 * `modules` have what is to be replaced in Node's own.
 */
export async function runInProcess(args, options) {
  const { cwd, input = '', chunks, encoding = 'utf8', isTTY = false, modules = {} } = options;
  const [stdout, stderr] = [[], []];
  const standard = { ...PIPE, isCharacterDevice: () => isTTY };
  const files = {
    ...fs,
    fstatSync: (descriptor, how) => (descriptor <= 2 ? standard : fs.fstatSync(descriptor, how)),
    writeSync(_, bytes, start) {
      stdout.push(Buffer.from(bytes.subarray(start)));
      return bytes.length - start;
    },
  };
  const home = process.cwd();
  process.chdir(cwd);
  const status = await new Promise((resolve) => {
    const own = Object.create(process, {
      argv: { value: [process.execPath, COMMAND, ...args] },
      stdin: { value: Readable.from(chunks ?? (input.length > 0 ? [Buffer.from(input)] : [])) },
      stderr: { value: { write: (text) => stderr.push(text), listenerCount: () => 1 } },
      stdout: { value: { isTTY } },
      exitCode: { set: resolve },
    });
    const load = (name) => ({ ...(name === 'node:fs' ? files : require(name)), ...modules[name] });
    program(load, own, COMMAND, {});
  }).finally(() => process.chdir(home));
  return { status, stdout: Buffer.concat(stdout).toString(encoding), stderr: stderr.join('') };
}

/** The built command in a folder of its own: `bmsearch` and `onTerminal` within this process, `spawned` in a new one. */
export function setUp() {
  const { folder, write } = temporaryFolder();
  const bmsearch = (args, input) => runInProcess(args, { cwd: folder, input });
  const onTerminal = (args, input) =>
    runInProcess(['--color=never', ...args], { cwd: folder, input, isTTY: true });
  const spawned = (args, input = '', env = {}) =>
    node([COMMAND, ...args], { cwd: folder, input, env: { ...process.env, ...env } });
  return { folder, write, bmsearch, onTerminal, spawned };
}

export const found = (stdout) => ({ status: 0, stdout, stderr: '' });
