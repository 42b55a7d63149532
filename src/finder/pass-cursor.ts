// The one mechanism for the edges of blocks. It finds the first start from which the rest of the block
// may yet become a match, has the engine search up to there, and leaves the rest for the next block.
// Where that rest is long and chunks are short, a walker carries its state on instead, so that a chunk
// costs its own length however long the needles are.

import { widthOf } from '../input/bytes.js';
import { fastIndex, type MatchRange } from '../input/range.js';
import { WORK_ALLOWANCE, WORK_PER_SHIFT } from '../kernel/layout.js';
import { type ByteReader, createReader, cutUtf8Length } from '../text/folding.js';
import { FOLD_UTF8 } from '../text/format.js';
import { alignUp, type Cursor, type TextAtHand } from './cursor.js';
import { type Finder, HEAD_LENGTH, MAX_TAIL, OPEN, type Walker } from './finder.js';
import { type Tally, UNSET } from './matches.js';

/** Reading this many held-back units again for each chunk costs less than a walker does. */
const MAX_REREAD = 64;
/** On fewer starts than this, a look at their first bytes may spare the engine's call. */
const MAX_STARTS_TO_GLANCE = 16;
/** What a search for the needles' heads costs, in bytes compared. */
const HEAD_SEARCH_WORK = 32;

export class PassCursor implements Cursor {
  decided: number = UNSET;
  private readonly pass: Finder;
  private readonly range: MatchRange;
  private readonly tally: Tally;
  /** Where the last block ended. */
  private seen: number = 0;
  private walker: Walker | undefined = undefined;
  private isWalking: boolean = false;
  /** What is left of this step's budget for comparing the block's end with the needles. */
  private budget: number = 0;

  constructor(pass: Finder, range: MatchRange, tally: Tally) {
    this.decided = 0;
    this.pass = pass;
    this.range = range;
    this.tally = tally;
  }

  get needed(): number {
    return this.decided;
  }

  advance(block: TextAtHand, horizon: number): boolean {
    const { pass, range, tally } = this;
    if (this.decided === Infinity) return false;
    tally.pausedAt = Infinity;
    const first = alignUp(
      pass,
      Math.max(this.decided, Math.min(range.start, block.end), block.start),
    );
    const end = Math.min(block.end, range.end);
    let stop = Math.min(horizon, range.stop);
    if (block.isFinal || end === range.end) {
      if (horizon >= end) stop = range.stop;
      this.search(block, first, stop, end);
      this.decided = Math.max(stop, first, tally.resumeAt);
    } else this.advanceToEdge(block, first, stop);
    if (tally.pausedAt < Infinity) {
      this.decided = tally.pausedAt;
      return true;
    }
    if (
      tally.isFull ||
      Math.max(this.decided, range.start === Infinity ? 0 : range.start) >= range.stop
    )
      this.decided = Infinity;
    return false;
  }

  private advanceToEdge(block: TextAtHand, from: number, stop: number): void {
    const { tally, seen } = this;
    const end = this.wholeCharactersEnd(block);
    const held = seen - this.decided;
    const isLongHeld = held > MAX_REREAD && end - seen < held && this.hasWalker;
    if (stop >= end || isLongHeld) this.seen = end;
    if (isLongHeld) {
      this.walk(block, this.isWalking ? seen : from, end);
      return;
    }
    this.isWalking = false;
    const until = Math.min(stop, end);
    let first = from;
    if (until - first <= MAX_STARTS_TO_GLANCE) first = this.nextOpening(block, first, until);
    this.budget = WORK_PER_SHIFT * (until - first) + WORK_ALLOWANCE;
    // A match that may not be overlapped can cover the open start, and then the next is sought.
    for (let open = -1; first < until && first > open && !tally.isFull; ) {
      open = this.firstOpen(block, first, until, end);
      this.search(block, first, open, end);
      first = Math.max(open, tally.resumeAt);
      if (this.budget < 0 && this.hasWalker) {
        this.seen = end;
        this.walk(block, first, end);
        return;
      }
    }
    this.decided = first;
  }

  private get hasWalker(): boolean {
    return !this.pass.isMasked;
  }

  /** A character that the block cuts cannot be folded yet. */
  private wholeCharactersEnd({ text, end }: TextAtHand): number {
    const { step, folding } = this.pass;
    if (folding?.kind === FOLD_UTF8) return end - cutUtf8Length(text as Uint8Array, text.length);
    return step === 1 ? end : end - (end & 1);
  }

  private search({ text, start }: TextAtHand, first: number, stop: number, end: number): void {
    if (first >= stop || first > end) return;
    this.tally.origin = start;
    this.pass.find(text, first - start, Math.min(stop, end + 1) - start, end - start, this.tally);
  }

  /** The first start from `first` on that the needles' first bytes allow, or one from `stop` on. */
  private nextOpening({ text, start }: TextAtHand, first: number, stop: number): number {
    const { openings } = this.pass.prefixes();
    return start + openings.next(text, fastIndex(first - start), fastIndex(stop - start));
  }

  /** The first start before `stop` from which the text up to `end` is a needle's proper prefix, or where the budget ends. */
  private firstOpen(block: TextAtHand, first: number, stop: number, end: number): number {
    const { pass, tally } = this;
    const { text, start } = block;
    const prefixes = pass.prefixes();
    const width = widthOf(text);
    let read: ByteReader | undefined;
    let at = Math.max(first, alignUp(pass, end - pass.maxLength + 1));
    const tail = alignUp(pass, end - MAX_TAIL);
    let firstInTail = tail;
    if (prefixes.boundOpen && end - at > MAX_STARTS_TO_GLANCE) {
      read = createReader(pass.folding, text, width * (first - start));
      firstInTail = alignUp(
        pass,
        end - Math.floor(prefixes.boundOpen(read, width * (end - start)) / width),
      );
    }
    for (; at < stop; at += pass.step) {
      if (at < tail && prefixes.heads) {
        const found = prefixes.heads().findFirst(text, at - start, tail + HEAD_LENGTH - start);
        at = found < 0 ? tail : Math.min(start + found, tail);
        this.budget -= HEAD_SEARCH_WORK;
      }
      at = this.nextOpening(block, at < tail ? at : Math.max(at, firstInTail), stop);
      if (at >= stop || (this.budget < 0 && this.hasWalker)) break;
      read ??= createReader(pass.folding, text, width * (first - start));
      const work = prefixes.compare(read, width * (at - start), width * (end - start));
      const done = work === OPEN ? end - at : work;
      this.budget -= done;
      tally.work += done;
      if (work === OPEN) break;
    }
    return Math.min(at, alignUp(pass, stop));
  }

  private walk({ text, start }: TextAtHand, from: number, end: number): void {
    const { pass, tally } = this;
    const width = widthOf(text);
    const walker = (this.walker ??= pass.prefixes().createWalker?.()) as Walker;
    if (!this.isWalking) walker.begin(width * from);
    this.isWalking = true;
    walker.stop = width * this.range.stop;
    // The walker's positions count from the whole text's start.
    tally.origin = 0;
    tally.scale = 1 / width;
    const origin = width * start;
    const read = createReader(pass.folding, text, width * (alignUp(pass, start) - start));
    const stop = width * (end - start);
    for (let at = width * (from - start); at < stop && !tally.isFull; )
      walker.step(read(at), origin + ++at, tally);
    tally.work += width * (end - from);
    this.decided = Math.max(end - Math.floor(walker.depth / width), tally.resumeAt);
  }
}
