// Shares parts of a file out among this thread and its helpers.

import { overrideOptions, type Query } from '../../search/query.js';
import { quietly } from '../../stream/reading/reading.js';
import type { OpenFile } from '../open-file.js';
import { Helper } from './helper.js';
import { type PartRequest, type PartResult, searchPart } from './part.js';

/** A helper has its next part at hand when it finishes one. */
const PARTS_PER_HELPER = 3;

interface Task {
  readonly request: PartRequest;
  resolve(result: PartResult): void;
}

export class Team {
  private readonly file: OpenFile;
  private readonly query: Query;
  private readonly threads: number;
  private readonly tasks: Task[] = [];
  private helpers: readonly Helper[] = [];
  private starting: Promise<void> | undefined;
  private ownPart: Promise<void> | undefined;
  private isStopped: boolean = false;
  private failure: { error: unknown } | undefined;
  private rejectWait: ((error: unknown) => void) | undefined;

  constructor(file: OpenFile, query: Query, threads: number) {
    this.file = file;
    this.query = query;
    this.threads = threads;
    file.team = this;
  }

  /** Where this thread may block it is one of the team. Elsewhere it stands in until all have come. */
  startHelpers(): void {
    const { query } = this;
    const { settings, stats } = this.file;
    const assignment = {
      descriptor: settings.descriptor,
      inode: stats.ino,
      needles: query.source,
      options: overrideOptions(query, {}),
    };
    const events = { onReady: this.assign, onDeath: this.fail };
    this.starting ??= Helper.start(
      this.threads - (settings.mayBlock ? 1 : 0),
      assignment,
      events,
    ).then((helpers: Helper[]): void => {
      this.helpers = helpers;
    });
  }

  /** The promise never rejects: `wait` reports failures. */
  search(request: PartRequest, isUrgent: boolean): Promise<PartResult> {
    return new Promise((resolve): void => {
      this.tasks[isUrgent ? 'unshift' : 'push']({ request, resolve });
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
  async stop(): Promise<void> {
    this.isStopped = true;
    await this.starting;
    await Promise.all([this.ownPart, ...this.helpers.map((helper: Helper) => helper.stop())]);
  }

  private readonly assign = (): void => {
    const { tasks } = this;
    if (this.isStopped) return;
    const ready = this.helpers.filter(({ isReady }: Helper): boolean => isReady);
    if (ready.length < this.threads && this.ownPart === undefined && tasks.length > 0)
      this.ownPart = this.searchHere(tasks.shift() as Task);
    for (let load = 0; load < PARTS_PER_HELPER; load++) {
      for (const helper of ready) {
        const task = helper.load === load ? tasks.shift() : undefined;
        if (task) helper.search(task.request).then(task.resolve).then(this.assign);
      }
    }
  };

  private async searchHere({ request, resolve }: Task): Promise<void> {
    try {
      // The helpers' messages are heard only when the event loop turns.
      await new Promise((resume) => setImmediate(resume));
      resolve(
        await searchPart(
          this.file.settings,
          this.query.matcherForBytes(),
          request,
          () => !this.isStopped,
        ),
      );
    } catch (error) {
      this.fail(error);
    }
    this.ownPart = undefined;
    this.assign();
  }

  private readonly fail = (error: unknown): void => {
    this.failure ??= { error };
    this.rejectWait?.(error);
    quietly(() => this.stop());
  };
}
