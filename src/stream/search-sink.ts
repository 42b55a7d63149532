// The sink of a search, which takes a chunk through the buffer and the cursor to a result.

import { min } from '../core/numbers.js';
import { Cursor } from '../finder/cursor.js';
import { Matches } from '../finder/matches.js';
import { type Request, readStreamRange, requestMatches } from '../finder/request.js';
import type { Text } from '../input/text.js';
import { SharedCopy } from '../kernel/placing.js';
import type { Query } from '../query/query.js';
import type { Match } from '../types.js';
import { bufferFor, type ChunkBuffer } from './buffer.js';
import { streamFinderOf } from './edge.js';
import { PortionSink, type Sink } from './sink.js';
import type { ScannerOptions, TextOption } from './types.js';

/**
 * Where a call of `next` begins. As a rule a chunk takes one call, which goes through the first three. It is `busy`
 * meanwhile, and stays so if it is cut off, as by a `vm` timeout, which runs no `catch`.
 */
type Stage = 'fill' | 'search' | 'take' | 'busy';

const CUT_OFF = 'an earlier call on this stream has not ended, so the stream has lost its place';

/** A subclass is one kind of result: it says what `take` makes of the matches. */
export abstract class SearchSink<Piece extends Text, Result> implements Sink<unknown, Result> {
  readonly matches: Matches;
  readonly isText: boolean = typeof this.buffer.text === 'string';
  protected readonly cursor: Cursor;
  /** Thrown at each later step, since the stream has lost its place. */
  protected failure: { error: unknown } | undefined = undefined;
  /** Absent while it waits for a chunk. */
  protected stage: Stage | undefined = undefined;
  protected hasMoreToSearch: boolean = false;

  constructor(
    readonly query: Query,
    request: Request,
    readonly buffer: ChunkBuffer<Piece>,
    isListing: boolean = true,
  ) {
    const finder = streamFinderOf(query.finderFor(buffer.text), this.isText, query.engine);
    this.matches = new Matches(request, isListing, finder.isUniform);
    this.matches.sharedCopy = new SharedCopy();
    this.cursor = new Cursor(finder, this.matches);
  }

  /** The result for the matches at hand and the text up to `decided`, or for a bounded part of them. */
  protected abstract take(): Result;

  /** A result that needs only some of the stream may be done sooner. */
  get isDone(): boolean {
    return this.hasEnded && this.stage === undefined && !this.failure;
  }

  /** The result needs the text from here on. */
  get keptFrom(): number {
    return Infinity;
  }

  /** Whether the result can do without `take` for this chunk, in which no match can start. */
  protected maySkip(_text: Piece): boolean {
    return false;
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

  /**
   * Gives the chunk's text if it has been skipped, so that `next` has nothing to do. It throws for a chunk that is of
   * the wrong kind, or that the host cannot decode. The stream may go on without it.
   */
  push(chunk: unknown): Piece | undefined {
    const { buffer } = this;
    const checked = buffer.check(chunk);
    if (!this.takesMore()) return undefined;
    const text = buffer.push(checked);
    this.stage = 'fill';
    if (!this.cursor.skipAhead(text, buffer.end) || !this.maySkip(text)) return undefined;
    buffer.skip();
    this.stage = undefined;
    return text;
  }

  end(): void {
    if (!this.takesMore()) return;
    this.stage = 'fill';
    this.buffer.finish();
  }

  /** If the last chunk's work was left half done, `next` will throw. */
  private takesMore(): boolean {
    if (this.stage !== undefined) this.stage = 'busy';
    return this.stage === undefined && !this.buffer.isFinal;
  }

  next(): Result | undefined {
    const { stage, buffer, cursor } = this;
    if (this.failure) throw this.failure.error;
    if (stage === undefined) return undefined;
    if (stage === 'busy') return this.fail(new Error(CUT_OFF));
    this.stage = 'busy';
    try {
      if (stage === 'fill') buffer.fill(this.keptFrom, cursor.needed);
      if (stage !== 'take')
        this.hasMoreToSearch = cursor.advance(buffer.text, buffer.start, buffer.isFinal);
      const result = this.take();
      this.matches.sharedCopy?.forget();
      if (this.isBehind) this.stage = 'take';
      else if (this.hasMoreToSearch) this.stage = 'search';
      else this.stage = buffer.holdBack(min(this.keptFrom, cursor.needed)) ? 'fill' : undefined;
      return result;
    } catch (error) {
      return this.fail(error);
    }
  }

  /** Does all the work that it has, for a result that gathers in `matches`. */
  drain(): void {
    while (this.stage !== undefined) this.next();
  }

  /**
   * The next result that is not empty. With `canDeferError`, an error gives `undefined` now and is thrown by the next
   * call, so that the results before it still reach the user. It takes no callback, since V8 could keep a closure's
   * results alive through the next push.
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

/** The sink for the matches themselves. Each result is the same list, which grows until its user takes from it. */
export class MatchSink extends SearchSink<Text, Matches> {
  override get isDone(): boolean {
    return this.cursor.decided === Infinity;
  }

  protected override maySkip(): boolean {
    return true;
  }

  protected take(): Matches {
    return this.matches;
  }
}

export function openMatchSink(
  query: Query,
  options: ScannerOptions & TextOption,
  isListing: boolean,
): MatchSink {
  const buffer = bufferFor(query, options);
  const request = requestMatches(options, readStreamRange(options), query.isSet);
  return new MatchSink(query, request, buffer, isListing);
}

/** Gives the matches as users get them one at a time. The chunks may be text, or what threads have found in it. */
export function eachMatch<Chunk>(
  sink: Sink<Chunk, Matches>,
  isSet: boolean,
): Sink<Chunk, (number | Match)[]> {
  return new PortionSink(sink, (matches: Matches) => matches.takeEach(isSet));
}
