// Shares parts of a file out among this thread and its helpers.

import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers';
import { fileURLToPath } from 'node:url';
import type { Worker } from 'node:worker_threads';
import { overrideOptions, type Query } from '../../query/query.js';
import { quietly } from '../../stream/source.js';
import type { OpenFile } from '../open-file.js';
import { type Assignment, type PartOrder, type PartResult, searchPart } from './part.js';
import { workersThatFit } from './plan.js';

/** Beside the folders of both builds. A bundle leaves it behind, and then there are no helpers. */
const PROGRAM = '../boyer-moore-worker.cjs';
/** A helper has its next part at hand when it finishes one. */
const PARTS_PER_HELPER = 3;

interface Task {
  readonly order: PartOrder;
  resolve(result: PartResult): void;
}

export class Team {
  /** Whether a helper has been ready. */
  hasHelp: boolean = false;
  /** Resolves when the helpers have been launched, if they have been asked for. */
  starting: Promise<void> | undefined;
  private readonly tasks: Task[] = [];
  private readonly helpers: Helper[] = [];
  private ownPart: Promise<void> | undefined;
  private isStopped: boolean = false;
  private failure: { error: unknown } | undefined;
  private rejectWait: ((error: unknown) => void) | undefined;

  constructor(
    private readonly file: OpenFile,
    private readonly query: Query,
    private readonly threads: number,
  ) {
    file.team = this;
  }

  /** Only the first call counts. */
  startHelpers(count: number): void {
    if (!this.isStopped) this.starting ??= this.start(count);
  }

  /** The promise never rejects: `wait` reports failures. */
  search(order: PartOrder, isUrgent: boolean): Promise<PartResult> {
    return new Promise((resolve): void => {
      this.tasks[isUrgent ? 'unshift' : 'push']({ order, resolve });
      this.assign();
    });
  }

  /** Rejects as soon as any thread has failed. */
  wait(result: Promise<PartResult>): Promise<PartResult> {
    return new Promise((resolve, reject): void => {
      this.rejectWait = reject;
      if (this.failure) reject(this.failure.error);
      else result.then(resolve);
    });
  }

  /** Resolves when no thread uses the file any more. */
  async close(): Promise<void> {
    this.isStopped = true;
    await this.starting;
    await Promise.all([this.ownPart, ...this.helpers.map((helper: Helper) => helper.stop())]);
  }

  /** Starts as many of them as this host allows. */
  private async start(wanted: number): Promise<void> {
    const { query, helpers, file } = this;
    const count = Math.floor(Math.min(wanted, workersThatFit()));
    const workerData: Assignment = {
      descriptor: file.settings.descriptor,
      inode: file.stats.ino,
      needles: query.source,
      options: overrideOptions(query, {}),
    };
    try {
      const { Worker } = await import('node:worker_threads');
      // The CommonJS build has a path here.
      const here = import.meta.url;
      const program = join(dirname(here.startsWith('file:') ? fileURLToPath(here) : here), PROGRAM);
      while (helpers.length < count && existsSync(program))
        helpers.push(new Helper(new Worker(program, { workerData }), this.assign, this.fail));
    } catch {
      // A permission or a limit refuses more threads, and those that there are do the work.
    }
  }

  /** This thread takes parts too, while fewer helpers are ready than there are to be threads. */
  private readonly assign = (): void => {
    const { tasks } = this;
    if (this.isStopped) return;
    const ready = this.helpers.filter(({ isReady }: Helper): boolean => isReady);
    this.hasHelp ||= ready.length > 0;
    if (ready.length < this.threads && this.ownPart === undefined && tasks.length > 0)
      this.ownPart = this.searchHere(tasks.shift() as Task);
    for (let load = 0; load < PARTS_PER_HELPER; load++) {
      for (const helper of ready) {
        const task = helper.tasks.length === load ? tasks.shift() : undefined;
        if (task) helper.search(task);
      }
    }
  };

  private async searchHere({ order, resolve }: Task): Promise<void> {
    try {
      // The helpers' messages are heard only when the event loop turns.
      await new Promise((resume) => setImmediate(resume));
      resolve(await searchPart(this.file.settings, this.query, order, () => !this.isStopped));
    } catch (error) {
      this.fail(error);
    }
    this.ownPart = undefined;
    this.assign();
  }

  private readonly fail = (error: unknown): void => {
    this.failure ??= { error };
    this.rejectWait?.(error);
    quietly(() => this.close());
  };
}

/** One worker thread, as the thread that owns it sees it. */
class Helper {
  isReady: boolean = false;
  /** The parts that it has been given, and has not answered. */
  readonly tasks: Task[] = [];

  /** `onDeath` is not called for a worker that could not start. */
  constructor(
    private readonly worker: Worker,
    onFree: () => void,
    onDeath: (error: unknown) => void,
  ) {
    const die = (error: unknown): void => {
      if (this.isReady) onDeath(error);
      this.isReady = false;
    };
    worker.on('error', die);
    worker.on('exit', (code: number): void =>
      die(new Error(`a search thread ended with code ${code}`)),
    );
    worker.on('message', (message: PartResult | 'ready'): void => {
      if (message === 'ready') this.isReady = true;
      else this.tasks.shift()?.resolve(message);
      if (this.tasks.length === 0) worker.unref();
      onFree();
    });
    // It keeps the process alive only while it has work, in case the search is never finished.
    worker.unref();
  }

  search(task: Task): void {
    this.tasks.push(task);
    this.worker.ref();
    this.worker.postMessage(task.order);
  }

  async stop(): Promise<void> {
    this.isReady = false;
    this.worker.removeAllListeners('message').ref();
    await this.worker.terminate();
  }
}
