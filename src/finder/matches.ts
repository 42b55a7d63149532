// What a search has found.

import { asIndex, min, UNSET } from '../input/numbers.js';
import type { SharedCopy } from '../kernel/shared-copy.js';
import type { Match, MatchColumns } from '../types.js';
import { LONGEST_AT_EACH_OFFSET, type Request } from './request.js';

/** V8 keeps arrays of up to 64 bytes on its heap, where they cost almost nothing to make. */
const SMALL_LENGTH = 8;
/** Below this, growing fourfold saves copies, and the pages that stay untouched cost nothing. */
const MAX_LENGTH_TO_QUADRUPLE = 2 ** 22;

/** An emptied list lets longer columns go, so that one dense text does not hold memory for good. */
const MAX_IDLE_LENGTH = 2 ** 19;
/** From this length, a full list that may stash does so. Growing fourfold would make its columns too long to keep. */
const MIN_LENGTH_TO_STASH = MAX_IDLE_LENGTH / 4;
/** Enough for all but a set that is shared out among many finders. */
const MAX_SPARE_LISTS = 6;
const MAX_COLUMN_VALUE = 0xffffffff;
/** No more objects or pieces than this are made at once, since they take far more memory than their text. */
const MAX_PORTION = 64 * 1024;

const NO_NUMBERS: Float64Array = new Float64Array(0);
const NO_INDEXES: Uint32Array = new Uint32Array(0);

/** Matches as columns, from the kernel or another thread. */
export interface Columns {
  readonly offsets: Float64Array;
  readonly lengths: Float64Array;
  readonly indexes: Uint32Array;
}

/**
 * Counts the matches of a request, and if it `isListing` queues them too, as columns. Those from `taken` up
 * to `length` wait to be used. Offsets count from the start of the whole haystack or stream.
 */
export class Matches {
  count: number = UNSET;
  /** The offset of the latest match, or -1; and that of its end, or 0. */
  last: number = UNSET;
  lastEnd: number = UNSET;
  /** Bytes compared, copied and probed. Tests of linear time read this instead of a clock. */
  work: number = UNSET;

  /** The offset of the text that is being searched, and whether the whole ends with it. */
  origin: number = UNSET;
  isTextFinal: boolean = true;
  /** Routes report positions in bytes of that text. For a string this is 1, and halves them. */
  unitShift: number = 0;
  /** Present where several steps read each slice of that text in the kernel. */
  sharedCopy: SharedCopy | undefined = undefined;

  offsets: Float64Array = NO_NUMBERS;
  lengths: Float64Array = NO_NUMBERS;
  indexes: Uint32Array = NO_INDEXES;
  length: number = 0;
  taken: number = 0;
  uniformLength: number = UNSET;
  /**
   * Lets a long list empty itself into `stash` when it is full, which takes less fresh memory than growing. Its `length`
   * then drops to 0 during a search, so only `takeOffsets` may read it.
   */
  mayStash: boolean = false;
  private stash: Float64Array[] | undefined = undefined;

  request!: Request;
  isListing!: boolean;
  /** Whether all have the index 0 and the length `uniformLength`, so that only offsets are kept. */
  isUniform!: boolean;

  constructor(request: Request, isListing: boolean, isUniform: boolean) {
    this.restart(request, isListing, isUniform);
  }

  restart(request: Request, isListing: boolean, isUniform: boolean): this {
    this.request = request;
    this.isListing = isListing;
    this.isUniform = isUniform && !request.merges;
    this.count = this.lastEnd = this.work = this.origin = this.uniformLength = 0;
    this.last = -1;
    this.isTextFinal = true;
    this.sharedCopy = undefined;
    this.mayStash = false;
    this.stash = undefined;
    return this;
  }

  get isFull(): boolean {
    return this.count >= this.request.limit;
  }

  /** The least offset at which a forward search may report its next match. */
  get resumeAt(): number {
    return this.request.overlapping ? 0 : this.lastEnd;
  }

  /** The same as a position, for a route. */
  get resumePosition(): number {
    const { resumeAt, origin } = this;
    return resumeAt > origin ? (resumeAt - origin) << this.unitShift : 0;
  }

  /** The place at which the next portion of those that wait ends. */
  get portionEnd(): number {
    return min(this.taken + MAX_PORTION, this.length);
  }

  add(offset: number, length: number, index: number): void {
    this.last = offset;
    this.lastEnd = offset + length;
    this.count++;
    if (this.isListing) this.list(offset, length, index);
  }

  /** Queues a match without counting it. */
  list(offset: number, length: number, index: number): void {
    const place = this.reserve(1);
    this.offsets[place] = offset;
    if (this.isUniform) this.uniformLength = length;
    else {
      this.lengths[place] = length;
      this.indexes[place] = index;
    }
  }

  /** Adds a match by its position and length in bytes. */
  addAt(position: number, byteLength: number, index: number = 0): void {
    const { unitShift } = this;
    // A walker's position may pass 2^31, which even a shift by 0 would spoil.
    this.add(this.origin + (unitShift ? position >> 1 : position), byteLength >> unitShift, index);
  }

  /** Counts the needles that are prefixes of the latest match, if they are wanted. To list them takes a `Selection`. */
  countShorter(count: number): void {
    if (this.request.nested) this.count = min(this.count + count, this.request.limit);
  }

  /** Adds the first `size` matches of the columns, or as many as the limit allows. It leaves `last` and `lastEnd` to the caller. */
  addColumns(size: number, columns: Columns, uniformLength: number | undefined): void {
    const count = this.count + size > this.request.limit ? this.request.limit - this.count : size;
    this.count += count;
    if (!this.isListing || count === 0) return;
    const place = this.reserve(count);
    copyStart(columns.offsets, count, this.offsets, place);
    if (this.isUniform) this.uniformLength = uniformLength as number;
    else if (uniformLength === undefined) {
      copyStart(columns.lengths, count, this.lengths, place);
      copyStart(columns.indexes, count, this.indexes, place);
    } else {
      this.lengths.fill(uniformLength, place, place + count);
      this.indexes.fill(0, place, place + count);
    }
  }

  noteLast(position: number, byteLength: number): void {
    this.last = this.origin + (position >> this.unitShift);
    this.lastEnd = this.last + (byteLength >> this.unitShift);
  }

  offsetAt(place: number): number {
    return asIndex(this.offsets[place]);
  }

  lengthAt(place: number): number {
    return this.isUniform ? this.uniformLength : asIndex(this.lengths[place]);
  }

  endAt(place: number): number {
    return this.offsetAt(place) + this.lengthAt(place);
  }

  indexAt(place: number): number {
    return this.isUniform ? 0 : this.indexes[place];
  }

  clear(): void {
    this.length = this.taken = 0;
    if (this.offsets.length <= MAX_IDLE_LENGTH) return;
    this.offsets = this.lengths = NO_NUMBERS;
    this.indexes = NO_INDEXES;
  }

  /** Frees the places of those taken, once that moves no more matches than it frees. */
  compact(): void {
    const { taken, length } = this;
    if (taken === length) this.clear();
    else if (2 * taken >= length) {
      for (const column of [this.offsets, this.lengths, this.indexes])
        column.copyWithin(0, taken, length);
      this.length -= taken;
      this.taken = 0;
    }
  }

  /** Empties the stash and the list into an array of its own. */
  takeOffsets(): Float64Array {
    const { offsets, length, stash } = this;
    this.clear();
    if (stash === undefined) return copyColumn(Float64Array, offsets, length);
    this.stash = undefined;
    // Together they are all that were counted.
    const all = copyColumn(Float64Array, offsets, 0, this.count);
    let at = 0;
    for (const column of stash) {
      all.set(column, at);
      at += column.length;
    }
    copyStart(offsets, length, all, at);
    return all;
  }

  /** The same for a set's three columns. */
  takeColumns(): MatchColumns {
    const { offsets, lengths, indexes, length } = this;
    const isTooLong = (value: number): boolean => value > MAX_COLUMN_VALUE;
    const mayBeTooLong = length > 0 && isTooLong(this.endAt(length - 1) - offsets[0]);
    if (mayBeTooLong && lengths.subarray(0, length).some(isTooLong))
      throw new RangeError(
        'a merged match is 4 GiB or longer, which lengths cannot hold. Take matches one by one',
      );
    this.clear();
    return {
      offsets: copyColumn(Float64Array, offsets, length),
      lengths: copyColumn(Uint32Array, lengths, length),
      indexes: copyColumn(Uint32Array, indexes, length),
    };
  }

  /** Takes a portion as users get it one at a time: offsets for one needle, `Match`es for a set. */
  takeEach(isSet: boolean): (number | Match)[] {
    const { offsets, lengths, indexes } = this;
    const items: (number | Match)[] = [];
    const stop = this.portionEnd;
    for (let place = this.taken; place < stop; place++) {
      const offset = offsets[place];
      items.push(isSet ? { offset, length: lengths[place], index: indexes[place] } : offset);
    }
    this.taken = stop;
    this.compact();
    return items;
  }

  /** Makes the list `count` longer, and gives the first new place. */
  private reserve(count: number): number {
    // The indexes grow last, so the others have room even if growing them was once cut off.
    if (this.length + count > (this.isUniform ? this.offsets : this.indexes).length)
      this.makeRoom(count);
    const place = this.length;
    this.length += count;
    return place;
  }

  /** Stashes the list if the emptied columns will hold `count` more, and else grows it. */
  private makeRoom(count: number): void {
    const { offsets, lengths, indexes, length, isUniform } = this;
    if (this.mayStash && length >= MIN_LENGTH_TO_STASH && count <= length) {
      (this.stash ??= []).push(copyColumn(Float64Array, offsets, length));
      this.length = 0;
      return;
    }
    const factor = length < MAX_LENGTH_TO_QUADRUPLE ? 4 : 2;
    const capacity = Math.max(length + count, factor * length, SMALL_LENGTH);
    this.offsets = copyColumn(Float64Array, offsets, length, capacity);
    if (!isUniform) this.lengths = copyColumn(Float64Array, lengths, length, capacity);
    if (!isUniform) this.indexes = copyColumn(Uint32Array, indexes, length, capacity);
  }
}

const shared = new Matches(LONGEST_AT_EACH_OFFSET, false, false);

/** For a search during which no code of the user's runs. All of those share one list, which is valid until the next. */
export function sharedMatches(request: Request, isListing: boolean, isUniform: boolean): Matches {
  shared.length = shared.taken = 0;
  return shared.restart(request, isListing, isUniform);
}

/** Other searches take these in turn, since making columns costs more than a short search. */
const spareLists: Matches[] = [];

/** As `new Matches`, for a search that lists. Giving it back is optional. */
export function borrowMatches(request: Request, isUniform: boolean): Matches {
  const spare = spareLists.pop();
  return spare?.restart(request, true, isUniform) ?? new Matches(request, true, isUniform);
}

export function returnMatches(matches: Matches): void {
  matches.clear();
  matches.sharedCopy = undefined;
  if (spareLists.length < MAX_SPARE_LISTS) spareLists.push(matches);
}

/** A list for a finder that works for another one, on the same text. */
export function borrowInner(outer: Matches, isUniform: boolean): Matches {
  const inner = borrowMatches(LONGEST_AT_EACH_OFFSET, isUniform);
  inner.origin = outer.origin;
  inner.isTextFinal = outer.isTextFinal;
  inner.sharedCopy = outer.sharedCopy;
  return inner;
}

export function returnInner(inner: Matches, outer: Matches): void {
  outer.work += inner.work;
  returnMatches(inner);
}

type Column = Float64Array | Uint32Array;

/** The first `length` entries, in a buffer of their own even if there are none: users transfer it. */
function copyColumn<Copy extends Column>(
  Kind: new (lengthOrSource: number | Column) => Copy,
  source: Column,
  length: number,
  capacity: number = length,
): Copy {
  // V8 copies an empty array of the same kind several times as fast as it makes one from a length of 0.
  if (capacity === 0) return new Kind(Kind === (Uint32Array as unknown) ? NO_INDEXES : NO_NUMBERS);
  let copy: Copy;
  try {
    copy = new Kind(capacity);
  } catch {
    throw new RangeError(
      `there is no memory for ${capacity} matches at once. Take them lazily from matches, or count them`,
    );
  }
  copyStart(source, length, copy, 0);
  return copy;
}

function copyStart(source: Column, count: number, target: Column, at: number): void {
  if (count > SMALL_LENGTH) target.set(source.subarray(0, count), at);
  else for (let index = 0; index < count; index++) target[at + index] = source[index];
}
