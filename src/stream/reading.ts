// A reading is the async iterator over a sink's items. It feeds the sink from a source, and closes that however the search ends.

import { wrongType } from '../core/arguments.js';
import { compileQuery, type Query } from '../query/query.js';
import type { CompileOptions } from '../types.js';
import { feed, type Sink } from './sink.js';
import { type Closable, quietly, type Source } from './source.js';
import { Turns } from './turns.js';
import type { WatchOptions } from './types.js';

/** Reading the clock for each item would cost as much as handing it out. */
const ITEMS_PER_LOOK = 256;
/** Handing out this many takes a few milliseconds, whatever a coarse or frozen clock says. */
const ITEMS_PER_TURN = 16384;

/** A source, and the sink that takes its chunks, whatever their kind. */
export interface Flow<Item> {
  readonly source: Source<unknown>;
  readonly sink: Sink<unknown, readonly Item[]>;
}

export type Begin<Item, Input = void> = (input: Input) => Flow<Item> | Promise<Flow<Item>>;

export class Reading<Item> implements AsyncIterableIterator<Item> {
  private readonly steps: AsyncGenerator<Item, undefined>;
  /** The sink's latest items, and how many of them have been handed out. */
  private items: readonly Item[] = [];
  private taken: number = 0;
  /** How many calls of `next` wait for `steps`. */
  private waiting: number = 0;
  private handedOut: number = 0;
  private source: Closable | undefined;
  private closed: Promise<void> | undefined;
  /** Ends the pending wait, if there is one. */
  private interrupt: (() => void) | undefined;
  private isAbandoned: boolean = false;

  /** `begin` runs at the first `next`. The `input`, on which it builds its source, is closed even if that never comes. */
  constructor(
    begin: Begin<Item>,
    private readonly signal?: AbortSignal,
    private readonly input?: Closable,
  ) {
    this.steps = this.run(begin);
    if (signal?.aborted) this.stop();
    else signal?.addEventListener('abort', this.stop);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Item>> {
    // An item that is at hand is given at once: a generator would take three times as long over it.
    const isAtHand = this.waiting === 0 && this.taken < this.items.length;
    if (isAtHand && (this.handedOut + 1) % ITEMS_PER_LOOK !== 0) {
      this.handedOut++;
      return Promise.resolve({ value: this.items[this.taken++], done: false });
    }
    this.waiting++;
    return this.steps.next();
  }

  async return(value?: undefined): Promise<IteratorResult<Item>> {
    await this.abandon();
    return this.steps.return(value);
  }

  async throw(error: unknown): Promise<IteratorResult<Item>> {
    await this.abandon();
    return this.steps.throw(error);
  }

  private async *run(begin: Begin<Item>): AsyncGenerator<Item, undefined> {
    const { signal } = this;
    const turns = new Turns();
    try {
      const flow = await this.wait(begin);
      if (flow === undefined) return;
      const { source, sink } = flow;
      this.source = source;
      for (let hasEnded = false; !sink.isDone && !hasEnded; ) {
        const chunk = await this.wait(() => source.read());
        if (this.isAbandoned) return;
        hasEnded = chunk === undefined;
        if (chunk === undefined) sink.end();
        else sink.push(chunk);
        while (!sink.isDone) {
          if (turns.isDue) await turns.give();
          signal?.throwIfAborted();
          const items = this.isAbandoned ? undefined : sink.next();
          if (items === undefined) break;
          // The source is let go before the last items are handed out.
          if (hasEnded || sink.isDone) await this.close();
          this.items = items;
          for (this.taken = 0; this.taken < this.items.length; ) {
            const count = ++this.handedOut;
            if (count % ITEMS_PER_LOOK === 0 && (turns.isDue || count % ITEMS_PER_TURN === 0))
              await turns.give();
            signal?.throwIfAborted();
            if (this.isAbandoned) return;
            this.waiting--;
            yield items[this.taken++];
          }
        }
        signal?.throwIfAborted();
        if (!hasEnded) source.consumed?.();
      }
    } finally {
      signal?.removeEventListener('abort', this.stop);
      await this.close();
    }
  }

  /** Gives `undefined` if the reading is stopped first, and throws if that was an abort. */
  private async wait<Value>(start: () => Value | Promise<Value>): Promise<Value | undefined> {
    this.signal?.throwIfAborted();
    if (this.isAbandoned) return undefined;
    const value = await new Promise<Value | undefined>((resolve, reject): void => {
      this.interrupt = (): void => resolve(undefined);
      Promise.resolve(start()).then(resolve, reject);
    });
    this.signal?.throwIfAborted();
    return value;
  }

  private abandon(): Promise<void> {
    this.isAbandoned = true;
    return this.stop();
  }

  private readonly stop = (): Promise<void> => {
    this.signal?.removeEventListener('abort', this.stop);
    this.interrupt?.();
    this.items = [];
    return this.close();
  };

  /** A failure to close must hide neither the result nor the error that ended the search. */
  private close(): Promise<void> {
    const closeAll = async (): Promise<void> => {
      for (const opened of new Set([this.source, this.input]))
        if (opened) await quietly(() => opened.close(this.signal?.reason));
    };
    return (this.closed ??= closeAll());
  }
}

/** Feeds a sink until it is done, where nobody waits for items. The source stays open. */
export async function feedAll<Chunk>(
  source: Pick<Source<Chunk>, 'read'>,
  sink: Sink<Chunk, unknown>,
): Promise<void> {
  const turns = new Turns();
  for (let hasEnded = false; !hasEnded && !sink.isDone; ) {
    if (turns.isDue) await turns.give();
    const chunk = await source.read();
    hasEnded = chunk === undefined;
    feed(sink, chunk);
  }
}

/** The checked arguments that every search of a stream or a file has. */
export interface Job extends WatchOptions {
  readonly query: Query;
}

export function readJob(needle: unknown, options: CompileOptions & WatchOptions): Job {
  const { signal, onProgress } = options;
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw wrongType('signal', 'an AbortSignal', signal);
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw wrongType('onProgress', 'a function', onProgress);
  }
  return { query: compileQuery(needle, options), signal, onProgress };
}
