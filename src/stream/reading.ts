// The one owner of a search's life cycle, for every source and every way to end.

import { wrongType } from '../input/arguments.js';
import { compileQuery, type Query } from '../query/query.js';
import type { CompileOptions } from '../types.js';
import type { Sink } from './sink.js';
import type { WatchOptions } from './types.js';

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

export class Reading<Chunk, Item> implements AsyncIterableIterator<Item> {
  private readonly source: Source<Chunk>;
  private readonly signal: AbortSignal | undefined;
  private readonly steps: AsyncGenerator<Item, undefined>;
  /** The sink's latest items, and how many of them have been handed out. */
  private items: readonly Item[] = [];
  private taken: number = 0;
  /** How many calls of `next` wait for `steps`. */
  private waiting: number = 0;
  private handedOut: number = 0;
  private closed: Promise<void> | undefined;
  /** Ends the pending wait, if there is one. */
  private interrupt: (() => void) | undefined;
  private isAbandoned: boolean = false;

  /** `begin` runs at the first `next`, and may read from the source. */
  constructor(
    source: Source<Chunk>,
    begin: () => Sink<Chunk, readonly Item[]> | Promise<Sink<Chunk, readonly Item[]>>,
    signal: AbortSignal | undefined,
  ) {
    this.source = source;
    this.signal = signal;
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

  private async *run(
    begin: () => Sink<Chunk, readonly Item[]> | Promise<Sink<Chunk, readonly Item[]>>,
  ): AsyncGenerator<Item, undefined> {
    const { source, signal } = this;
    const turns = new Turns();
    try {
      const sink = await this.wait(begin);
      for (let hasEnded = false; sink !== undefined && !sink.isDone && !hasEnded; ) {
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

  private close(): Promise<void> {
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

// A source whose chunks are all at hand resolves its reads at once, so that no timer would fire
// and nothing would be painted until the search had ended.

/** A quarter of a frame. */
const TURN_MILLISECONDS = 4;
/** This many looks take a few milliseconds at least, whatever a coarse or frozen clock says. */
const MAX_LOOKS_PER_TURN = 1024;

export class Turns {
  private lastAt: number = Date.now();
  private looks: number = 0;

  get isDue(): boolean {
    return (
      ++this.looks >= MAX_LOOKS_PER_TURN || Math.abs(Date.now() - this.lastAt) >= TURN_MILLISECONDS
    );
  }

  /** Resolves after the event loop has had a turn. */
  async give(): Promise<void> {
    await new Promise<void>(afterTurn);
    this.lastAt = Date.now();
    this.looks = 0;
  }
}

/** A timer is the last resort: browsers hold it back by 4 ms, and by a second in a hidden tab. */
function afterTurn(resume: () => void): void {
  const { setImmediate, MessageChannel } = globalThis as Partial<typeof globalThis>;
  if (setImmediate) setImmediate(resume);
  else if (MessageChannel) {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resume();
    };
    port2.postMessage(0);
  } else setTimeout(resume);
}
