// A cursor is a search under way. It takes a finder through a haystack or a stream, a slice at a time.

import { LONG_SLICE, SLICE } from '../core/layout.js';
import { max, min, UNSET } from '../core/numbers.js';
import type { Text } from '../input/text.js';
import { allocatedWorkspace } from '../kernel/allocated.js';
import { type BasicFinder, type Finder, findRange, sliceEnd } from './finder.js';
import { borrowInner, Matches, returnInner } from './matches.js';
import type { Request } from './request.js';

/** Closer matches take longer to handle than the steps that find them. */
const MIN_SPARSE_SPACING = 4096;

/** A finder for one stream. */
export interface StreamFinder extends Finder {
  /** A quick look at a short chunk, whose offset is `origin`. Gives an index before which no match starts, not even a partial one. */
  glance(chunk: Text, origin: number): number;
  /** The first index from `from` on at which the rest of the text may be the start of a match. */
  firstPartial(text: Text, from: number, matches: Matches): number;
  /** Present if it keeps a copy of the text: the offset up to which it has one. */
  readonly copiedEnd?: number | undefined;
}

/** A merged match that later ones may still lengthen. */
export interface GrowingMatch {
  readonly offset: number;
  end: number;
  readonly index: number;
}

export class Cursor {
  growing: GrowingMatch | undefined = undefined;
  /** All matches that start before this offset have been found. `Infinity` once there can be no more. */
  private searchedTo: number = UNSET;

  /** Unless all the text comes at once, the finder must be a `StreamFinder`. */
  constructor(
    private readonly finder: Finder,
    readonly matches: Matches,
  ) {
    // The empty needle has no length either, but it is uniform.
    const isEmptySet = finder.maxLength === 0 && !finder.isUniform;
    this.searchedTo = isEmptySet || matches.isFull ? Infinity : matches.request.start;
  }

  /** No match that has yet to be listed starts before this offset. */
  get decided(): number {
    return this.growing?.offset ?? this.searchedTo;
  }

  /** The next step needs the text from this offset on. */
  get needed(): number {
    const { finder, searchedTo } = this;
    return searchedTo === Infinity
      ? searchedTo
      : ((finder as StreamFinder).copiedEnd ?? searchedTo - finder.margin);
  }

  /** Moves past the start of a new chunk, as far as a glance rules matches out. Gives whether the search needs none of it. */
  skipAhead(chunk: Text, origin: number): boolean {
    const finder = this.finder as StreamFinder;
    const { request } = this.matches;
    const end = origin + chunk.length;
    if (this.searchedTo !== origin || end >= request.end || end >= request.stop) return false;
    this.searchedTo = origin + finder.glance(chunk, origin);
    return this.searchedTo === end && finder.margin === 0 && this.growing === undefined;
  }

  /** Searches the next slice of `text`, whose offset is `origin`. Gives whether this text has more to search. */
  advance(text: Text, origin: number, isFinal: boolean): boolean {
    const { matches, searchedTo } = this;
    const finder = this.finder as StreamFinder;
    const { request } = matches;
    if (searchedTo === Infinity) return false;
    const { length } = text;
    const isAtRangeEnd = origin + length >= request.end;
    const goesOn = !isFinal && !isAtRangeEnd;
    const end = isAtRangeEnd ? request.end - origin : length;
    // Where the text ends for good, the empty needle matches at `end` too.
    let searchEnd = goesOn ? end : end + 1;
    const isAtStop = origin + searchEnd >= request.stop;
    if (isAtStop) searchEnd = request.stop - origin;

    const from = searchedTo - origin;
    let reached = from;
    let partial = searchEnd;
    if (from < searchEnd) {
      matches.origin = origin;
      matches.isTextFinal = isFinal;
      const isLong = searchEnd - from > SLICE && this.suitsLongSlice(text);
      let stop = sliceEnd(finder, text, from, searchEnd, matches, isLong ? LONG_SLICE : SLICE);
      // What starts at a partial match, or after it, must wait for the next chunk.
      if (goesOn && stop > end - finder.maxLength)
        partial = finder.firstPartial(text, from, matches);
      stop = min(stop, partial);
      if (from < stop)
        reached = request.merges
          ? this.findMerged(text, from, stop, end)
          : finder.find(text, from, stop, end, matches);
      // Without overlapping, the latest match may end past the partial match's start. The next step then looks for another.
      reached = max(reached, matches.resumeAt - origin);
    }
    const isFinished = reached >= searchEnd && (!goesOn || isAtStop);
    if (this.growing) this.closeBy(isFinished ? Infinity : origin + reached);
    this.searchedTo = isFinished || matches.isFull ? Infinity : origin + reached;
    return (
      this.searchedTo !== Infinity && reached > from && reached < searchEnd && reached !== partial
    );
  }

  /** Whether a long slice would still be a short step: the text needs no copy, and its matches so far are few. */
  private suitsLongSlice(text: Text): boolean {
    const { count, request } = this.matches;
    const { isUniform, isMasked } = this.finder as Partial<BasicFinder>;
    // Sets, wildcards and the finders for options take far longer over each byte than one plain needle.
    if (!isUniform || isMasked !== false || request.merges) return false;
    const isSparse = (count + 1) * MIN_SPARSE_SPACING < this.searchedTo - request.start;
    return isSparse && allocatedWorkspace(text) !== undefined;
  }

  /** As `Finder#find`, but joins the occurrences that share a unit. */
  private findMerged(text: Text, from: number, stop: number, end: number): number {
    const { finder, matches } = this;
    const occurrences = borrowInner(matches, finder.isUniform);
    const reached = finder.find(text, from, stop, end, occurrences);
    for (let place = 0; place < occurrences.length; place++) {
      const offset = occurrences.offsetAt(place);
      const occurrenceEnd = occurrences.endAt(place);
      this.closeBy(offset);
      if (this.growing) this.growing.end = max(this.growing.end, occurrenceEnd);
      else if (!matches.isFull)
        this.growing = { offset, end: occurrenceEnd, index: occurrences.indexAt(place) };
    }
    returnInner(occurrences, matches);
    return reached;
  }

  /** Adds the growing match if it ends by `offset`, before which no further occurrence can start. */
  private closeBy(offset: number): void {
    const { growing } = this;
    if (growing === undefined || offset < growing.end) return;
    this.matches.add(growing.offset, growing.end - growing.offset, growing.index);
    this.growing = undefined;
  }
}

/** Adds all the matches of a haystack in memory, and gives them back. */
export function searchAll(finder: Finder, text: Text, matches: Matches): Matches {
  const { start, merges } = matches.request;
  const end = min(matches.request.end, text.length);
  if (merges) for (const cursor = new Cursor(finder, matches); cursor.advance(text, 0, true); );
  else findRange(finder, text, start, end + 1, end, matches);
  return matches;
}

/** The same a slice at a time. It gives one list again and again, filled afresh. `origin` is the text's offset. */
export function* matchesBySlice(
  finder: Finder,
  text: Text,
  request: Request,
  origin: number = 0,
): Generator<Matches> {
  const matches = new Matches(request, true, finder.isUniform);
  const cursor = new Cursor(finder, matches);
  for (let hasMore = true; hasMore; matches.clear()) {
    hasMore = cursor.advance(text, origin, true);
    yield matches;
  }
}
