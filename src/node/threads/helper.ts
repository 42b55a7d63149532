// One worker thread, as the thread that owns it sees it.

import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Worker } from 'node:worker_threads';
import type { Assignment, PartRequest, PartResult } from './part.js';

/** Beside the folders of both builds. A bundle leaves it behind, and then there are no helpers. */
const PROGRAM = '../boyer-moore-worker.cjs';

export interface HelperEvents {
  onReady(): void;
  /** Not called for a worker that could not start. */
  onDeath(error: unknown): void;
}

export class Helper {
  isReady: boolean = false;
  private readonly worker: Worker;
  private readonly waiting: ((result: PartResult) => void)[] = [];

  private constructor(worker: Worker, events: HelperEvents) {
    this.worker = worker;
    const die = (error: unknown): void => {
      if (this.isReady) events.onDeath(error);
      this.isReady = false;
    };
    worker.on('error', die);
    worker.on('exit', (code: number): void =>
      die(new Error(`a search thread ended with code ${code}`)),
    );
    worker.on('message', (message: PartResult | 'ready'): void => {
      if (message === 'ready') {
        this.isReady = true;
        events.onReady();
      } else this.waiting.shift()?.(message);
      if (this.load === 0) worker.unref();
    });
    // It keeps the process alive only while it has work, in case the search is never finished.
    worker.unref();
  }

  /** As many of `count` as this host will start. */
  static async start(
    count: number,
    workerData: Assignment,
    events: HelperEvents,
  ): Promise<Helper[]> {
    const helpers: Helper[] = [];
    try {
      const { Worker } = await import('node:worker_threads');
      // The CommonJS build has a path here.
      const here = import.meta.url;
      const program = join(dirname(here.startsWith('file:') ? fileURLToPath(here) : here), PROGRAM);
      while (helpers.length < count && existsSync(program))
        helpers.push(new Helper(new Worker(program, { workerData }), events));
    } catch {
      // A permission or a limit refuses more threads, and those that there are do the work.
    }
    return helpers;
  }

  get load(): number {
    return this.waiting.length;
  }

  search(request: PartRequest): Promise<PartResult> {
    this.worker.ref();
    this.worker.postMessage(request);
    return new Promise((resolve): void => void this.waiting.push(resolve));
  }

  async stop(): Promise<void> {
    this.isReady = false;
    this.worker.removeAllListeners('message').ref();
    await this.worker.terminate();
  }
}
