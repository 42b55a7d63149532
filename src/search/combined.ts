// A search that is more than one pass of an engine: its matches must be whole words, or its needles
// are sought in several passes. Each pass finds all of its matches, and a `Selection` picks.

import { createReader } from '../engine/js/reader.js';
import { MatchList } from '../engine/match-list.js';
import type { Matcher, Pass, Text } from '../engine/matcher.js';
import { Tally } from '../engine/tally.js';
import type { Encoding } from '../pattern/encodings.js';
import type { ByteReader } from '../pattern/folding.js';
import { alignUp, stretchAfter } from './stretches.js';
import { isWholeWord, NOTHING } from './whole-words.js';

export interface Part {
  readonly pass: Pass;
  /** For each of the pass's needles, its index in the set; absent if those are the same. */
  readonly indexes: readonly number[] | undefined;
}

export class CombinedMatcher implements Matcher {
  readonly parts: readonly Part[];
  /** In which neighbours are read, if matches must be whole words. */
  readonly wordEncoding: Encoding | undefined;
  readonly maxLength: number = 0;
  readonly step: number = 2;
  readonly maxNesting: number = 0;
  readonly isSet: boolean;
  private readonly lengths: Uint32Array | undefined;
  /** Whether a count is the sum of the passes' counts. */
  private readonly countsAddUp: boolean;

  /** `lengths` are those of a set's needles. `areDisjoint` says that no two passes share a match. */
  constructor(
    parts: readonly Part[],
    lengths: Uint32Array | undefined,
    wordEncoding: Encoding | undefined,
    areDisjoint: boolean,
  ) {
    this.parts = parts;
    this.lengths = lengths;
    this.wordEncoding = wordEncoding;
    this.isSet = lengths !== undefined;
    this.countsAddUp = !wordEncoding && areDisjoint;
    for (const { pass } of parts) {
      this.maxLength = Math.max(this.maxLength, pass.maxLength);
      this.step = Math.min(this.step, pass.step);
      this.maxNesting += pass.maxNesting;
    }
  }

  lengthOf(index: number): number {
    return this.lengths?.[index] ?? this.maxLength;
  }

  search(text: Text, first: number, last: number, end: number, tally: Tally): void {
    const { direction } = tally;
    const selection = new Selection(this, tally, typeof text === 'string' ? 2 : 1);
    const read = readerWithin(text);
    selection.prepare();
    const final = Math.min(last, end);
    for (let progress = 0; first + progress <= final && !tally.isFull; ) {
      const stretch = stretchAfter(this, progress);
      const low =
        direction > 0 ? first + progress : Math.max(final - progress - stretch + 1, first);
      const high = direction > 0 ? Math.min(low + stretch - 1, final) : final - progress;
      this.parts.forEach(({ pass }: Part, place: number): void => {
        pass.search(text, alignUp(pass, low), high, end, selection.tallies[place]);
      });
      selection.release(Infinity, read);
      progress += stretch;
    }
  }

  findFirst(text: Text, first: number, end: number): number {
    const tally = new Tally(1, true, 1);
    this.search(text, first, end, end, tally);
    return tally.last;
  }

  /** Whether the tally needs no more of the passes than their counts. */
  onlyCounts({ list, overlapping, limit }: Tally): boolean {
    return this.countsAddUp && list === undefined && overlapping && limit === Infinity;
  }
}

/** Merges the passes' matches, and hands on those that are whole words and that the tally wants. */
export class Selection {
  /** One for each pass to report to. */
  readonly tallies: readonly Tally[];
  private readonly matcher: CombinedMatcher;
  private readonly tally: Tally;
  /** Bytes for each unit of an offset. */
  private readonly width: number;

  constructor(matcher: CombinedMatcher, tally: Tally, width: number) {
    this.matcher = matcher;
    this.tally = tally;
    this.width = width;
    this.tallies = matcher.parts.map(
      ({ pass }: Part): Tally =>
        new Tally(tally.direction, true, Infinity, new MatchList(pass.isSet)),
    );
  }

  /** Before the passes run: spares them listing their matches if only the count is wanted. */
  prepare(): void {
    if (this.matcher.onlyCounts(this.tally)) for (const own of this.tallies) own.list = undefined;
  }

  /** Decides the matches that start before `limit`. Gives the offset from which it could not. */
  release(limit: number, read: ByteReader): number {
    const { matcher, tally, tallies, width } = this;
    const { parts, wordEncoding } = matcher;
    const taken = tallies.map((): number => 0);
    let undecided = limit;
    while (!tally.isFull) {
      let best = -1;
      let offset = limit;
      let length = Infinity;
      let index = 0;
      for (let place = 0; place < parts.length; place++) {
        const { list } = tallies[place];
        if (list === undefined || taken[place] === list.length) continue;
        const next = list.offsets[taken[place]];
        if (next > offset) continue;
        const own = list.indexAt(taken[place]);
        const nextIndex = parts[place].indexes?.[own] ?? own;
        const nextLength = matcher.lengthOf(nextIndex);
        if (next === offset && (nextLength - length || index - nextIndex) < 0) continue;
        best = place;
        offset = next;
        length = nextLength;
        index = nextIndex;
      }
      if (best < 0) break;
      // Needles in two passes that match the same text are one needle.
      const isRepeat = offset === tally.last && offset + length === tally.lastEnd;
      let isWanted: boolean | undefined = !isRepeat && offset >= tally.resumeAt;
      if (isWanted && wordEncoding)
        isWanted = isWholeWord(wordEncoding, read, width * offset, width * (offset + length));
      if (isWanted === undefined) {
        undecided = offset;
        break;
      }
      if (isWanted) tally.addOffset(offset, length, index);
      taken[best]++;
    }
    tallies.forEach((own: Tally, place: number): void => {
      if (own.list) own.list.drop(taken[place]);
      else tally.count += own.count;
      tally.work += own.work;
      own.count = own.work = 0;
    });
    return undecided;
  }
}

function readerWithin(text: Text): ByteReader {
  if (typeof text !== 'string') return (index: number): number => text[index] ?? NOTHING;
  const read = createReader(undefined, text, 0);
  return (index: number): number => (index < 0 || index >= 2 * text.length ? NOTHING : read(index));
}
