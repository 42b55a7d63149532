// Tells when a search that has begun on one thread should start its helpers.

// Under jsdom the global timers are a browser's.
import { clearInterval, setInterval } from 'node:timers';
import type { Threads } from './plan.js';

/** Short beside the start of a thread, and long beside a look. */
const LOOK_MILLISECONDS = 5;

export interface Progress {
  /** In bytes. */
  readonly done: number;
  readonly left: number;
  /** Whether the search's user has its latest results, and has yet to ask for more. */
  readonly isWithUser: boolean;
}

/** Calls `start` with a number of helpers once that pays, if ever. Gives the function that stops watching. */
export function watchPace(
  threads: Threads,
  progressOf: () => Progress,
  start: (helpers: number) => void,
): () => void {
  const startedAt = performance.now();
  const usage = process.cpuUsage();
  let lastDone = -1;
  const timer = setInterval((): void => {
    const { done, left, isWithUser } = progressOf();
    const elapsed = performance.now() - startedAt;
    const { user, system } = process.cpuUsage(usage);
    // Node's pool reads ahead for one thread, which may thus keep the cores busy already.
    const busyCores = Math.max((user + system) / 1000 / elapsed, 1);
    const saved = (1 - busyCores / threads.count) * elapsed * (left / done);
    // A search is slow at first, while its code is compiled.
    const pays = 2 * elapsed > threads.startMilliseconds && saved > threads.startMilliseconds;
    // A search that stands still loses no time to their start, and one more helper leaves this thread to its user.
    const isPaused = isWithUser && done === lastDone;
    lastDone = done;
    if (pays || isPaused) start(isPaused ? threads.count : threads.count - 1);
    if (pays || isPaused || left <= 0) clearInterval(timer);
  }, LOOK_MILLISECONDS).unref();
  return (): void => clearInterval(timer);
}
