import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median } from './race.js';

const PROCESSES = 9;

export const ROOT: string = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a module in a new process, and gives the JSON that it prints. It goes through a shell, since
 * a process starts with the peak memory of the one that forked it.
 */
export function runModule(source: string): unknown {
  const command = ['-c', '"$@"; exit', 'sh', process.execPath, '--input-type=module', '-e', source];
  return JSON.parse(execFileSync('sh', command, { cwd: ROOT, encoding: 'utf8' }));
}

/** Times each script after `before`, in new processes that take turns. Each leaves the same `result`. */
export function raceInNewProcesses(
  before: string,
  scripts: Record<'ours' | 'theirs', string>,
): Record<'ours' | 'theirs', number> {
  const time = (script: string): { seconds: number; sum: number } =>
    runModule(`${before}
      const start = performance.now();
      ${script}
      const seconds = (performance.now() - start) / 1000;
      console.log(JSON.stringify({ seconds, sum: result.reduce?.((a, b) => a + b, 0) ?? result }));`) as never;
  const runs = Array.from({ length: PROCESSES }, () => [time(scripts.ours), time(scripts.theirs)]);
  if (runs.some(([ours, theirs]): boolean => ours.sum !== theirs.sum))
    throw new Error('the results differ');
  const [ours, theirs] = [0, 1].map((side: number): number =>
    median(runs.map((run): number => run[side].seconds)),
  );
  return { ours, theirs };
}

/** The number that `filter` prints for a command's output. */
export function pipeInto(filter: string, ...command: string[]): number {
  return Number(
    spawnSync('sh', ['-c', `"$@" | ${filter}`, 'sh', ...command], { encoding: 'utf8' }).stdout,
  );
}
