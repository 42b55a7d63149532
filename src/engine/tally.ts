import { readBoolean, readCount } from '../input/options.js';
import type { Direction } from '../pattern/shift-tables.js';
import type { MatchOptions } from '../types.js';
import type { OffsetList } from './offset-list.js';

/**
 * What one search asks for and what it has found. Engines report positions in bytes of the
 * haystack that they were given; the offset is `origin + scale * position`.
 */
export class Tally {
  readonly direction: Direction;
  readonly overlapping: boolean;
  limit: number;
  /** Left out when only the count or the last position matters. */
  offsets: OffsetList | undefined;
  origin: number = 0;
  /** 1 for bytes; 0.5 for a string, which engines read as UTF-16LE. */
  scale: number = 1;
  count: number = 0;
  /** The offset of the latest match, or -1. */
  last: number = -1;
  /** Bytes compared, copied and probed. Tests of linear time read this instead of a clock. */
  work: number = 0;

  constructor(direction: Direction, overlapping: boolean, limit: number, offsets?: OffsetList) {
    this.direction = direction;
    this.overlapping = overlapping;
    this.limit = limit;
    this.offsets = offsets;
  }

  get isFull(): boolean {
    return this.count >= this.limit;
  }

  /** The position of the latest match, if there is one. */
  get lastPosition(): number {
    return (this.last - this.origin) / this.scale;
  }

  add(position: number): void {
    this.addOffset(this.origin + this.scale * position);
  }

  addOffset(offset: number): void {
    this.last = offset;
    this.offsets?.push(offset);
    this.count++;
  }

  /** Adds `base + position` for the first `count` positions, as far as the limit allows. */
  addBatch(positions: Int32Array, count: number, base: number): void {
    const taken = Math.min(count, this.limit - this.count);
    if (taken <= 0) return;
    const origin = this.origin + this.scale * base;
    this.last = origin + this.scale * positions[taken - 1];
    this.offsets?.pushAll(positions, taken, origin, this.scale);
    this.count += taken;
  }
}

/** A tally for a forward search, from the user's unchecked options. */
export function createTally(options: MatchOptions, offsets?: OffsetList): Tally {
  const overlapping = readBoolean(options.overlapping, 'overlapping', true);
  return new Tally(1, overlapping, readCount(options.limit, 'limit', Infinity), offsets);
}
