// What a search for one needle has found.

import { UNSET } from './numbers.js';

/** V8 keeps arrays of up to 64 bytes on its heap, where they cost almost nothing to make. */
const SMALL_LENGTH = 8;
/** Growing by so much saves copies, and the pages that stay untouched cost nothing. */
const GROWTH = 3;
/** An emptied list lets a longer array go, so that one dense text does not hold memory for good. */
export const MAX_IDLE_LENGTH = 2 ** 19;

export const NO_NUMBERS: Float64Array = /* @__PURE__ */ new Float64Array(0);

/** Counts matches up to a `limit`, and if it `isListing` keeps their offsets too. */
export class Offsets {
  limit: number = UNSET;
  overlapping!: boolean;
  isListing!: boolean;
  /** A match at a shift has the offset `origin + shift`. For a string `unitShift` is 1, and halves the shift. */
  origin: number = UNSET;
  unitShift: number = 0;

  count: number = UNSET;
  /** The offset of the latest match, or -1. */
  last: number = UNSET;
  /** Bytes compared, copied and probed. Tests of linear time read this instead of a clock. */
  work: number = UNSET;
  /** The list is the first `length` of these. */
  offsets: Float64Array = NO_NUMBERS;
  length: number = 0;

  begin(limit: number, overlapping: boolean, isListing: boolean): this {
    this.limit = limit;
    this.overlapping = overlapping;
    this.isListing = isListing;
    this.origin = this.count = this.work = this.length = 0;
    this.last = -1;
    return this;
  }

  offsetOf(shift: number): number {
    // A shift in bytes may pass 2^31, which even a shift by 0 would spoil.
    return this.origin + (this.unitShift ? shift >> 1 : shift);
  }

  addShift(shift: number): void {
    this.last = this.offsetOf(shift);
    this.count++;
    if (!this.isListing) return;
    const place = this.reserve(1);
    this.offsets[place] = this.last;
  }

  /** Adds the first `count` of these offsets. It leaves `last` to the caller. */
  addAll(offsets: Float64Array, count: number): void {
    this.count += count;
    if (!this.isListing) return;
    const place = this.reserve(count);
    copyStart(offsets, count, this.offsets, place);
  }

  /** Empties the list into an array with a buffer of its own, even if there are none: users transfer it. */
  takeOffsets(): Float64Array {
    // V8 copies an empty array several times as fast as it makes one from a length of 0.
    if (this.length === 0) return new Float64Array(NO_NUMBERS);
    const all = copyColumn(Float64Array, this.offsets, this.length);
    this.clear();
    return all;
  }

  clear(): void {
    this.length = 0;
    if (this.offsets.length > MAX_IDLE_LENGTH) this.offsets = NO_NUMBERS;
  }

  /** Makes the list `count` longer, and gives the first new place. */
  protected reserve(count: number): number {
    const { offsets, length } = this;
    if (length + count > offsets.length)
      this.offsets = copyColumn(Float64Array, offsets, length, GROWTH * length + count);
    this.length += count;
    return length;
  }
}

type Column = Float64Array | Uint32Array;

/** The first `length` entries, in a buffer of their own. */
export function copyColumn<Copy extends Column>(
  Kind: new (length: number) => Copy,
  source: Column,
  length: number,
  capacity: number = length,
): Copy {
  let copy: Copy;
  try {
    copy = new Kind(capacity);
  } catch {
    throw new RangeError(
      `there is no memory for ${capacity} matches at once. Use count, limit or matches`,
    );
  }
  copyStart(source, length, copy, 0);
  return copy;
}

export function copyStart(source: Column, count: number, target: Column, at: number): void {
  if (count > SMALL_LENGTH) target.set(source.subarray(0, count), at);
  else for (let index = 0; index < count; index++) target[at + index] = source[index];
}
