import type { Direction } from '../pattern/shift-tables.js';
import type { Batch, MatchList } from './match-list.js';

/**
 * The first value of a field that may come to hold `Infinity` or a fraction. Had it begun as a small
 * integer, V8 would change the object's layout later, and then fail for seconds to compile its users.
 */
export const UNSET: number = NaN;

/**
 * What one search asks for and what it has found. Engines report positions in bytes of the text
 * that they were given; the offset is `origin + scale * position`.
 */
export class Tally {
  readonly direction: Direction;
  readonly overlapping: boolean;
  /** Whether the shorter matches at an offset are wanted after the longest. */
  isNested: boolean;
  /** Whether matches that overlap are wanted as one. No engine reads this. */
  merges: boolean = false;
  limit: number = UNSET;
  /** Left out when only the count or the last match matters. */
  list: MatchList | undefined;
  /** The offset of the text's start. */
  origin: number = 0;
  /** 1 for bytes; 0.5 for a string, which engines read as UTF-16LE. */
  scale: number = UNSET;
  count: number = 0;
  /** The offset of the latest match, or -1. */
  last: number = UNSET;
  /** The offset of its end, or 0. */
  lastEnd: number = UNSET;
  /** A pass that has listed all it may at once stops early, and sets this to the first offset that it left out. */
  pausedAt: number = Infinity;
  /** Bytes compared, copied and probed. Tests of linear time read this instead of a clock. */
  work: number = 0;

  constructor(direction: Direction, overlapping: boolean, limit: number, list?: MatchList) {
    this.direction = direction;
    this.overlapping = this.isNested = overlapping;
    this.limit = limit;
    this.list = list;
    this.scale = 1;
    this.last = -1;
    this.lastEnd = 0;
  }

  get isFull(): boolean {
    return this.count >= this.limit;
  }

  /** The least offset at which a forward search may report its next match. */
  get resumeAt(): number {
    return this.overlapping ? 0 : this.lastEnd;
  }

  /** Adds a match by its position and length in bytes. */
  add(position: number, byteLength: number, index: number = 0): void {
    this.addOffset(this.origin + this.scale * position, this.scale * byteLength, index);
  }

  addOffset(offset: number, length: number, index: number): void {
    this.last = offset;
    this.lastEnd = offset + length;
    this.list?.push(offset, length, index);
    this.count++;
  }

  /** Adds `count` matches, which the limit allows. `noteLast` must follow the last batch. */
  addBatch(count: number, batch: Batch, uniformLength: number): void {
    if (count > 0) this.list?.pushAll(count, batch, uniformLength);
    this.count += count;
  }

  noteLast(position: number, byteLength: number): void {
    this.last = this.origin + this.scale * position;
    this.lastEnd = this.last + this.scale * byteLength;
  }

  positionOf(offset: number): number {
    return (offset - this.origin) / this.scale;
  }
}

/** For a forward search that wants the longest match at every offset. */
export function tallyOfLongest(list?: MatchList): Tally {
  const tally = new Tally(1, true, Infinity, list);
  tally.isNested = false;
  return tally;
}
