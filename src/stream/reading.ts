// The one owner of a search's life cycle, for every source and every way to end.

import { Turns } from './turns.js';

/** Reading the clock for each item would cost as much as handing it out. */
const ITEMS_PER_LOOK = 256;
/** Handing out this many takes a few milliseconds, whatever a coarse or frozen clock says. */
const ITEMS_PER_TURN = 16384;

export interface Source<Chunk> {
  /** The next chunk, or `undefined` at the end. It need only stay valid until the next call. */
  read(): Promise<Chunk | undefined>;
  /** Called when all that came of the latest chunk has been handed out. */
  consumed?(): void;
  /**
   * Called once, whether or not it was ever read, has ended or has a read pending. It resolves when
   * what we opened is closed, and does not wait for what the caller gave us.
   */
  close(reason: unknown): void | Promise<void>;
}

/** Turns chunks into the items that are handed out. */
export interface Sink<Chunk, Item> {
  /** Whether it needs no more chunks. Then its items must not depend on the latest one's memory. */
  readonly isDone: boolean;
  push(chunk: Chunk): Iterable<Item>;
  end(): Iterable<Item>;
}

export class Reading<Chunk, Item> implements AsyncIterableIterator<Item> {
  private readonly source: Source<Chunk>;
  private readonly signal: AbortSignal | undefined;
  private readonly items: AsyncGenerator<Item, undefined>;
  private closed: Promise<void> | undefined;
  /** Ends the pending wait, if there is one. */
  private interrupt: (() => void) | undefined;
  private isAbandoned: boolean = false;

  /** `begin` runs at the first `next`, and may read from the source. */
  constructor(
    source: Source<Chunk>,
    begin: () => Sink<Chunk, Item> | Promise<Sink<Chunk, Item>>,
    signal: AbortSignal | undefined,
  ) {
    this.source = source;
    this.signal = signal;
    this.items = this.run(begin);
    if (signal?.aborted) this.stop();
    else signal?.addEventListener('abort', this.stop);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Item>> {
    return this.items.next();
  }

  async return(value?: undefined): Promise<IteratorResult<Item>> {
    await this.abandon();
    return this.items.return(value);
  }

  async throw(error: unknown): Promise<IteratorResult<Item>> {
    await this.abandon();
    return this.items.throw(error);
  }

  private async *run(
    begin: () => Sink<Chunk, Item> | Promise<Sink<Chunk, Item>>,
  ): AsyncGenerator<Item, undefined> {
    const { source, signal } = this;
    const turns = new Turns();
    try {
      const sink = await this.wait(begin);
      for (let handedOut = 0, hasEnded = false; sink !== undefined && !hasEnded; ) {
        if (turns.isDue) await turns.give();
        const chunk = sink.isDone ? undefined : await this.wait(() => source.read());
        if (this.isAbandoned) return;
        hasEnded = chunk === undefined;
        const items = chunk === undefined ? sink.end() : sink.push(chunk);
        // The source is let go before the last items are handed out.
        if (hasEnded || sink.isDone) await this.close();
        for (const item of items) {
          if (
            ++handedOut % ITEMS_PER_LOOK === 0 &&
            (turns.isDue || handedOut % ITEMS_PER_TURN === 0)
          )
            await turns.give();
          signal?.throwIfAborted();
          yield item;
        }
        signal?.throwIfAborted();
        if (!hasEnded) source.consumed?.();
      }
    } finally {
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
    this.interrupt?.();
    return this.close();
  };

  private close(): Promise<void> {
    this.signal?.removeEventListener('abort', this.stop);
    // A failure to close must hide neither the result nor the error that ended the search.
    return (this.closed ??= quietly(() => this.source.close(this.signal?.reason)));
  }
}

/** Runs `action` now, and ignores its failure. */
export async function quietly(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch {}
}

/** Runs a reading that hands out nothing to its end. */
export async function finish(reading: AsyncIterator<never>): Promise<void> {
  await reading.next();
}
