// Runs that take a process of their own.

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Outcome } from './race.js';

export const ROOT: string = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a module in a new process, and gives the JSON that it prints. It goes through a shell, since
 * a process starts with the peak memory of the one that forked it.
 */
export function runModule(folder: string, source: string): Outcome {
  const command = [process.execPath, '--input-type=module', '-e', source];
  return JSON.parse(runShell('"$@"; exit', command, folder));
}

export interface Program {
  readonly before: string;
  /** Only this is timed. It leaves in `result` a number, or a list to sum. */
  readonly script: string;
  /** To report the peak memory: an expression for the bytes of it that do not count. */
  readonly memoryBase?: string;
}

export function timeInNewProcess(folder: string, { before, script, memoryBase }: Program): Outcome {
  return runModule(
    folder,
    `${before}
    const start = performance.now();
    ${script}
    const seconds = (performance.now() - start) / 1000;
    const megabytes = ${memoryBase && `(process.resourceUsage().maxRSS * 1024 - ${memoryBase}) / 1e6`};
    console.log(JSON.stringify({ result: result.reduce?.((a, b) => a + b, 0) ?? result, seconds, megabytes }));`,
  );
}

/**
 * The result is the number that `filter` prints for a command's output. The shell keeps the time, since
 * to fork this large process takes far longer than a small grep does.
 */
export function pipeInto(filter: string, ...command: string[]): Outcome {
  const script = `start=$EPOCHREALTIME; "$@" | ${filter}; echo $start $EPOCHREALTIME`;
  // Some locales write a decimal comma.
  const printed = runShell(script, command).replaceAll(',', '.');
  const [result, start, end] = printed.trim().split(/\s+/).map(Number);
  return { result, seconds: end - start };
}

function runShell(script: string, command: string[], cwd?: string): string {
  const { stdout, stderr, status } = spawnSync('bash', ['-c', script, 'bash', ...command], {
    cwd,
    encoding: 'utf8',
  });
  // A pipeline has the status of its last command, so only the message shows that the first failed.
  if (status !== 0 || stderr !== '')
    throw new Error(/^\w*Error.*/m.exec(stderr)?.[0] ?? (stderr || `exit status ${status}`));
  return stdout;
}
