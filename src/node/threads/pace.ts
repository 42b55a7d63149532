// Starts the helpers of a search that has begun on one thread, once that pays, if ever.

// Under jsdom the global timers are a browser's.
import { clearTimeout, setTimeout } from 'node:timers';
import type { Threads } from './plan.js';
import type { Team } from './team.js';

/** Short beside the start of a thread, and long beside a look. */
const LOOK_MILLISECONDS = 20;

export class Pace {
  private readonly startedAt: number = milliseconds();
  private readonly usage: NodeJS.CpuUsage = process.cpuUsage();
  /** A search is slow at first, while its code is compiled. */
  private nextLookAt: number = this.threads.startMilliseconds / 2;
  /** No thread can shorten the time that the search's user takes over its results. */
  private timeWithUser: number = 0;
  /** Present while the user has the latest results, and has yet to ask for more. */
  private pausedAt: number | undefined;
  private pauseTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly threads: Threads,
    private readonly team: Team,
  ) {}

  /** Starts the helpers if, at the pace of the bytes that are `done`, they would save time on those `left`. */
  look(done: number, left: number): void {
    const { count, startMilliseconds } = this.threads;
    const elapsed = milliseconds() - this.startedAt;
    const searchTime = elapsed - this.timeWithUser;
    if (searchTime < this.nextLookAt || done === 0) return;
    this.nextLookAt = searchTime + LOOK_MILLISECONDS;
    const { user, system } = process.cpuUsage(this.usage);
    // Node's pool reads ahead for one thread, which may thus keep the cores busy already.
    const busyCores = Math.max((user + system) / 1000 / elapsed, 1);
    const saved = (1 - busyCores / count) * searchTime * (left / done);
    if (saved > startMilliseconds) this.team.startHelpers(count - 1);
  }

  /** A user who keeps the search waiting for as long as helpers take to start has time for that. */
  pause(): void {
    const { count, startMilliseconds } = this.threads;
    this.pausedAt = milliseconds();
    this.pauseTimer ??= setTimeout((): void => {
      // One more helper leaves this thread to its user.
      if (this.pausedAt !== undefined) this.team.startHelpers(count);
    }, startMilliseconds).unref();
    this.pauseTimer.refresh();
  }

  resume(): void {
    if (this.pausedAt !== undefined) this.timeWithUser += milliseconds() - this.pausedAt;
    this.pausedAt = undefined;
  }

  stop(): void {
    clearTimeout(this.pauseTimer);
  }
}

/** Node takes longer to load `performance` than to search several megabytes. */
function milliseconds(): number {
  return 1000 * process.uptime();
}
