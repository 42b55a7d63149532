import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT: string = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a module in a new process, and gives the JSON that it prints. It goes through a shell, since
 * a process starts with the peak memory of the one that forked it.
 */
export function runModule(source: string): unknown {
  const command = ['-c', '"$@"; exit', 'sh', process.execPath, '--input-type=module', '-e', source];
  return JSON.parse(execFileSync('sh', command, { cwd: ROOT, encoding: 'utf8' }));
}
