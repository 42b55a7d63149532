// The way from text to result. It takes a cursor through a block a slice at a time, and after each slice
// lets the result use the batch of matches while the text is still in the kernel.

import type { Cursor, Matcher } from '../finder/cursor.js';
import { MatchList, type Tally, UNSET } from '../finder/matches.js';
import { openCursor } from '../finder/merger.js';
import { type Text, widthOf } from '../input/bytes.js';
import type { MatchRange } from '../input/range.js';
import { STRETCH } from '../kernel/layout.js';
import { pin, unpin } from '../kernel/workspace.js';
import type { Block } from '../stream/buffer.js';
import type { Sink } from '../stream/sink.js';

/** A search in memory starts with this, in case one match is all it takes. */
const FIRST_SLICE = 4096;
/** How far before and after a slice the text is pinned with it, for what was held back and what matches cover. */
const PIN_MARGIN = 16 * 1024;

/** What is sought, and where. */
export interface Search {
  readonly matcher: Matcher;
  readonly range: MatchRange;
  readonly tally: Tally;
}

export abstract class BlockSearch<Piece extends Text, Result> implements Sink<Piece, Result> {
  readonly matcher: Matcher;
  readonly tally: Tally;
  readonly block: Block<Piece>;
  /** The tally's list, from which the result takes its matches. */
  readonly matches: MatchList;
  protected readonly cursor: Cursor;
  /** The cursor has been asked for the matches that start before this. */
  private horizon: number = UNSET;
  private slice: number;
  private readonly maxSlice: number;
  private cursorHasMore: boolean = false;

  constructor({ matcher, range, tally }: Search, block: Block<Piece>, isListing: boolean = true) {
    const stretch = STRETCH / widthOf(block.text);
    this.matcher = matcher;
    this.tally = tally;
    this.block = block;
    this.matches = tally.list ?? createList(matcher, tally);
    if (isListing) tally.list = this.matches;
    this.cursor = openCursor(matcher, range, tally);
    this.horizon = block.isFinal ? range.start : block.start;
    // Slices overlap by a needle's length, so they must outweigh it for linear time.
    this.maxSlice = Math.max(
      Math.min(stretch, (8 * stretch) / matcher.maxListed) & -2,
      FIRST_SLICE,
      2 * matcher.maxLength,
    );
    this.slice = block.isFinal ? Math.max(FIRST_SLICE, 2 * matcher.maxLength) : this.maxSlice;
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
    return Math.min(this.cursor.decided, this.block.end);
  }

  /** Whether all matches have been listed. */
  protected get hasAllMatches(): boolean {
    return this.cursor.decided === Infinity || this.tally.isFull;
  }

  /** Whether all of the text has come, and been searched. */
  protected get hasEnded(): boolean {
    return this.horizon === Infinity && this.hasAllMatches;
  }

  push(chunk: Piece): void {
    if (!this.block.isFinal) this.block.push(chunk);
  }

  end(): void {
    this.block.finish();
  }

  next(): Result | undefined {
    const { block, cursor } = this;
    try {
      if (this.isBehind) return this.take();
      if (!this.cursorHasMore && !this.moveHorizon()) return undefined;
      this.cursorHasMore = cursor.advance(block, this.horizon);
      return this.take();
    } finally {
      unpin();
    }
  }

  private moveHorizon(): boolean {
    const { block, horizon } = this;
    if (horizon === Infinity) return false;
    const hasNewText = horizon < block.end || block.refill(this.keptFrom, this.cursor.needed);
    if (!hasNewText && !block.isFinal) return false;
    const { text, start, end } = block;
    const to = this.hasAllMatches ? end : Math.min(horizon + this.slice, end);
    this.slice = Math.min(2 * this.slice, this.maxSlice);
    this.horizon = to === end && block.isFinal ? Infinity : to;
    const width = widthOf(text);
    const margin = PIN_MARGIN / width;
    const from = Math.max(
      Math.min(this.keptFrom, this.cursor.needed, horizon),
      horizon - margin,
      start,
    );
    const reach = Math.min(to + Math.min(this.matcher.maxLength, margin), end);
    pin(text, width * (from - start), width * (reach - start));
    return true;
  }
}

export function createList(matcher: Matcher, { merges }: Tally): MatchList {
  return new MatchList(matcher.isUniform && !merges);
}
