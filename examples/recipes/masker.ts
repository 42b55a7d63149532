// masker.ts COMMAND [ARGUMENT...]: runs the command, and hides the environment's secrets in its output.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createReplaceStream } from 'boyer-moore-wasm/node';
import { compileSet } from 'boyer-moore-wasm/set';

const secrets = compileSet(
  Object.entries(process.env).flatMap(([name, value]): string[] =>
    value && /(SECRET|TOKEN|PASSWORD|KEY)$/.test(name) ? [value] : [],
  ),
);

function mask(from: Readable, to: Writable): Promise<void> {
  // Without `merge`, the second of two secrets that overlap would show.
  return pipeline(from, createReplaceStream(secrets, '***', { merge: true }), to, { end: false });
}

const [command, ...args] = process.argv.slice(2);
const child = spawn(command, args, { stdio: ['inherit', 'pipe', 'pipe'] });
const [[status]] = await Promise.all([
  once(child, 'close'),
  mask(child.stdout, process.stdout),
  mask(child.stderr, process.stderr),
]);
process.exitCode = status ?? 1;
