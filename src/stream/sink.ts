// A sink turns chunks into results, synchronously. The classes, the web streams, Node's transforms, the iterators
// and the command all drive one.

import { Cursor } from '../finder/cursor.js';
import type { Finder } from '../finder/finder.js';
import { Matches } from '../finder/matches.js';
import type { Request } from '../finder/request.js';
import type { Text } from '../input/bytes.js';
import { min } from '../input/numbers.js';
import { shareCopies } from '../kernel/workspace.js';
import type { Query } from '../query/query.js';
import type { ChunkBuffer } from './buffer.js';
import { streamFinderOf } from './edge.js';

/** Input with no end to a record, or to a merged match, must not be able to use up all memory. */
export const MAX_HELD_LENGTH = 256 * 1024 * 1024;

/** After `push` or `end`, call `next` until it gives nothing. */
export interface Sink<Chunk, Result> {
  /** Whether `next` will give nothing more, whatever is pushed. */
  readonly isDone: boolean;
  /** The chunk must stay as it is until `next` has given nothing. */
  push(chunk: Chunk): void;
  end(): void;
  /** Does a bounded amount of work. What it gives may be empty. */
  next(): Result | undefined;
}

/** Does all the work that the sink has, and drops its results. */
export function drain(sink: Sink<never, unknown>): void {
  while (!sink.isDone && sink.next() !== undefined);
}

/** What a step begins with. As a rule a chunk takes one, which does all three. */
type Stage = 'fill' | 'search' | 'take';

/** The sink of a search. A subclass is one kind of result: it says what `take` makes of the matches. */
export abstract class SearchSink<Piece extends Text, Result> implements Sink<unknown, Result> {
  readonly finder: Finder;
  readonly matches: Matches;
  readonly isText: boolean = typeof this.buffer.text === 'string';
  protected readonly cursor: Cursor;
  /** Thrown at each later step, since the stream has lost its place. */
  protected failure: { error: unknown } | undefined = undefined;
  /** Absent while it waits for a chunk. */
  private stage: Stage | undefined = undefined;
  private hasMoreToSearch: boolean = false;

  constructor(
    query: Query,
    request: Request,
    readonly buffer: ChunkBuffer<Piece>,
    isListing: boolean = true,
  ) {
    this.finder = streamFinderOf(query.finderFor(buffer.text), this.isText, query.engine);
    this.matches = new Matches(request, isListing, this.finder.isUniform);
    this.cursor = new Cursor(this.finder, this.matches);
  }

  abstract get isDone(): boolean;
  /** The result for the matches at hand and the text up to `decided`, or for a bounded part of them. */
  protected abstract take(): Result;

  /** The result needs the text from here on. */
  protected get keptFrom(): number {
    return Infinity;
  }

  /** Whether `take` has left some of its work. */
  protected get isBehind(): boolean {
    return false;
  }

  /** No match that has yet to be listed starts before this. */
  get decided(): number {
    return min(this.cursor.decided, this.buffer.end);
  }

  /** Whether all of the text has come, and been searched. */
  protected get hasEnded(): boolean {
    return this.buffer.isFinal && this.cursor.decided === Infinity;
  }

  /** Whether it waits for a chunk. */
  get isIdle(): boolean {
    return this.stage === undefined;
  }

  push(chunk: unknown): void {
    const { buffer } = this;
    const checked = buffer.check(chunk);
    if (buffer.isFinal) return;
    buffer.push(checked);
    this.stage = 'fill';
  }

  end(): void {
    if (this.buffer.isFinal) return;
    this.buffer.finish();
    this.stage = 'fill';
  }

  next(): Result | undefined {
    const { stage, buffer, cursor } = this;
    if (this.failure) throw this.failure.error;
    if (stage === undefined) return undefined;
    try {
      if (stage === 'fill') buffer.fill(this.keptFrom, cursor.needed);
      shareCopies(true);
      if (stage !== 'take')
        this.hasMoreToSearch = cursor.advance(buffer.text, buffer.start, buffer.isFinal);
      const result = this.take();
      if (this.isBehind) this.stage = 'take';
      else if (this.hasMoreToSearch) this.stage = 'search';
      else this.stage = buffer.holdBack(min(this.keptFrom, cursor.needed)) ? 'fill' : undefined;
      return result;
    } catch (error) {
      return this.fail(error);
    } finally {
      shareCopies(false);
    }
  }

  /**
   * The next result that is not empty. A push that has results to give `canDeferError`: the sink fails again at the
   * next call, so nothing that was certain is lost. Callers loop over this, since V8 can keep a callback's results
   * alive through the next push.
   */
  nextFilled(
    this: SearchSink<Piece, Result & { length: number }>,
    canDeferError: boolean,
  ): Result | undefined {
    try {
      let result = this.next();
      while (result?.length === 0) result = this.next();
      return result;
    } catch (error) {
      if (canDeferError) return undefined;
      throw error;
    }
  }

  fail(error: unknown): never {
    this.failure = { error };
    throw error;
  }
}

/** Gives what `convert` makes of each result, and is done early if it `hasEnough`. */
export function mapSink<Chunk, From, To>(
  sink: Sink<Chunk, From>,
  convert: (result: From) => To,
  hasEnough?: () => boolean,
): Sink<Chunk, To> {
  return {
    get isDone(): boolean {
      return sink.isDone || hasEnough?.() === true;
    },
    push: (chunk: Chunk): void => sink.push(chunk),
    end: (): void => sink.end(),
    next(): To | undefined {
      const result = sink.next();
      return result === undefined ? undefined : convert(result);
    },
  };
}

/** Gives each result a portion at a time. `take` makes the items of one, from a place in the result on. */
export function inPortions<Chunk, Whole extends { readonly length: number }, Item>(
  sink: Sink<Chunk, Whole>,
  take: (whole: Whole, from: number) => Item[],
): Sink<Chunk, Item[]> {
  let whole: Whole | undefined;
  let [taken, length] = [0, 0];
  return {
    get isDone(): boolean {
      return taken === length && sink.isDone;
    },
    push: (chunk: Chunk): void => sink.push(chunk),
    end: (): void => sink.end(),
    next(): Item[] | undefined {
      if (taken === length) {
        whole = sink.next();
        taken = 0;
        length = whole?.length ?? 0;
      }
      const items = whole && take(whole, taken);
      taken += items?.length ?? 0;
      return items;
    },
  };
}

/** Gives each chunk as it is, for a source that has done the work. */
export function relaySink<Chunk>(): Sink<Chunk, Chunk> {
  let waiting: Chunk | undefined;
  return {
    isDone: false,
    push(chunk: Chunk): void {
      waiting = chunk;
    },
    end(): void {},
    next(): Chunk | undefined {
      const chunk = waiting;
      waiting = undefined;
      return chunk;
    },
  };
}

/** The class of the bytes that are handed out. */
export interface ByteMaker {
  /** All of it will be written. */
  allocate(length: number): Uint8Array;
  view(buffer: ArrayBufferLike, start: number, length: number): Uint8Array;
}

export const PLAIN_BYTES: ByteMaker = {
  allocate: (length: number): Uint8Array => new Uint8Array(length),
  view: (buffer: ArrayBufferLike, start: number, length: number): Uint8Array =>
    new Uint8Array(buffer, start, length),
};

export function copyOf(bytes: Uint8Array, { allocate }: ByteMaker): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}
