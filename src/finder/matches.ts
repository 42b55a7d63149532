// What a search has found, for any finder.

import { min, UNSET } from '../core/numbers.js';
import { copyColumn, copyStart, MAX_IDLE_LENGTH, NO_NUMBERS, Offsets } from '../core/offsets.js';
import { asIndex } from '../input/text.js';
import type { SharedCopy } from '../kernel/placing.js';
import type { Match, MatchColumns } from '../types.js';
import { LONGEST_AT_EACH_OFFSET, type Request } from './request.js';

/** Enough for all but a set that is shared out among many finders. */
const MAX_SPARE_LISTS = 6;
const MAX_COLUMN_VALUE = 0xffffffff;
/** No more objects or pieces than this are made at once, since they take far more memory than their text. */
const MAX_PORTION = 64 * 1024;

const NO_INDEXES: Uint32Array = /* @__PURE__ */ new Uint32Array(0);

/** Matches as columns, from the kernel or another thread. */
export interface Columns {
  readonly offsets: Float64Array;
  readonly lengths: Float64Array;
  readonly indexes: Uint32Array;
}

/**
 * The matches of a request. To the core's offsets it adds each match's length and needle, and it is a queue: those from
 * `taken` up to `length` wait to be used. Offsets count from the start of the whole haystack or stream.
 */
export class Matches extends Offsets {
  request!: Request;
  /** The offset of the latest match's end, or 0. */
  lastEnd: number = UNSET;
  /** Whether the whole ends with the text that is being searched. */
  isTextFinal: boolean = true;
  /** Present where several steps read each slice of that text in the kernel. */
  sharedCopy: SharedCopy | undefined = undefined;

  lengths: Float64Array = NO_NUMBERS;
  indexes: Uint32Array = NO_INDEXES;
  taken: number = 0;
  /** Whether all have the index 0 and the length `uniformLength`, so that only offsets are kept. */
  isUniform: boolean = false;
  uniformLength: number = UNSET;

  constructor(request: Request, isListing: boolean, isUniform: boolean) {
    super();
    this.restart(request, isListing, isUniform);
  }

  restart(request: Request, isListing: boolean, isUniform: boolean): this {
    this.request = request;
    this.isUniform = isUniform && !request.merges;
    this.lastEnd = this.uniformLength = this.taken = 0;
    this.isTextFinal = true;
    this.sharedCopy = undefined;
    return this.begin(request.limit, request.overlapping, isListing);
  }

  /** Goes on with another request. */
  ask(request: Request): void {
    this.request = request;
    this.limit = request.limit;
    this.overlapping = request.overlapping;
  }

  get isFull(): boolean {
    return this.count >= this.limit;
  }

  /** The least offset at which a forward search may report its next match. */
  get resumeAt(): number {
    return this.overlapping ? 0 : this.lastEnd;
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
    this.add(this.offsetOf(position), byteLength >> this.unitShift, index);
  }

  /** Counts the needles that are prefixes of the latest match, if they are wanted. To list them takes a `Selection`. */
  countShorter(count: number): void {
    if (this.request.nested) this.count = min(this.count + count, this.limit);
  }

  /** Adds the first `size` matches of the columns, or as many as the limit allows. It leaves `last` and `lastEnd` to the caller. */
  addColumns(size: number, columns: Columns, uniformLength: number | undefined): void {
    const count = this.count + size > this.limit ? this.limit - this.count : size;
    const place = this.length;
    this.addAll(columns.offsets, count);
    if (uniformLength !== undefined) this.fillLengths(place, uniformLength);
    else if (this.isListing) {
      copyStart(columns.lengths, count, this.lengths, place);
      copyStart(columns.indexes, count, this.indexes, place);
    }
  }

  /** The core has added matches of this length, and has listed them from `place` on. */
  noteLengths(place: number, length: number): void {
    this.lastEnd = this.last + length;
    this.fillLengths(place, length);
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

  override clear(): void {
    this.taken = 0;
    if (this.offsets.length > MAX_IDLE_LENGTH)
      [this.lengths, this.indexes] = [NO_NUMBERS, NO_INDEXES];
    super.clear();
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

  /** Empties the list into a set's three columns. */
  takeColumns(): MatchColumns {
    const { offsets, lengths, indexes, length } = this;
    const isTooLong = (value: number): boolean => value > MAX_COLUMN_VALUE;
    const mayBeTooLong = length > 0 && isTooLong(this.endAt(length - 1) - offsets[0]);
    if (mayBeTooLong && lengths.subarray(0, length).some(isTooLong))
      throw new RangeError(
        'a merged match is 4 GiB or longer, which lengths cannot hold. Take matches one by one',
      );
    this.clear();
    if (length === 0)
      return {
        offsets: this.takeOffsets(),
        lengths: new Uint32Array(NO_INDEXES),
        indexes: new Uint32Array(NO_INDEXES),
      };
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

  protected override reserve(count: number): number {
    const place = super.reserve(count);
    // The indexes grow last, so the lengths have room even if growing them was once cut off.
    if (!this.isUniform && this.length > this.indexes.length) {
      this.lengths = copyColumn(Float64Array, this.lengths, place, this.offsets.length);
      this.indexes = copyColumn(Uint32Array, this.indexes, place, this.offsets.length);
    }
    return place;
  }

  private fillLengths(from: number, length: number): void {
    if (this.isUniform) this.uniformLength = length;
    else
      for (let place = from; place < this.length; place++) {
        this.lengths[place] = length;
        this.indexes[place] = 0;
      }
  }
}

const shared = /* @__PURE__ */ new Matches(LONGEST_AT_EACH_OFFSET, false, false);

/** For a search during which no code of the user's runs. All of those share one list, which is valid until the next. */
export function sharedMatches(request: Request, isListing: boolean, isUniform: boolean): Matches {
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
