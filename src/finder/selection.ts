// Where a search is more than one pass of an engine: its matches must be whole words, its needles are
// sought in several passes, or some are prefixes of others. Each pass lists the longest match at every
// offset, and the selection hands on those that count, a bounded batch at a time.

import { type MatchRange, wholeRange } from '../input/range.js';
import type { Encoding } from '../text/encodings.js';
import type { Cursor, TextAtHand } from './cursor.js';
import type { Finder, Part } from './finder.js';
import {
  borrowList,
  type MatchList,
  returnList,
  type Tally,
  tallyOfLongest,
  UNSET,
} from './matches.js';
import { PassCursor } from './pass-cursor.js';
import { isWordAt, isWordBefore, NEIGHBOUR_LENGTH } from './whole-words.js';

/** A few milliseconds of work, and a few MiB of matches. */
const MAX_STEPS = 64 * 1024;
/** Up to this far from the block's end, passes look again for an open start behind a chosen match. */
const MAX_SECOND_LOOK = 256;

export class Selection implements Cursor {
  decided: number = UNSET;
  private readonly queues: readonly Queue[];
  /** In which neighbours are read, if matches must be whole words. */
  private readonly words: Encoding | undefined;
  private readonly range: MatchRange;
  /** The passes' own, which starts no earlier than the next match may. */
  private readonly passRange: MatchRange = wholeRange();
  private readonly tally: Tally;
  /** Whether listed matches wait to be decided, and whether a pass has paused with more to list. */
  private hasMore: boolean = false;
  private isPaused: boolean = false;
  /** The latest match of a needle without wildcards. Another of the same text is the same needle. */
  private plainOffset: number = UNSET;
  private plainLength: number = UNSET;

  /** With `onlyCounts`, the passes' counts add up to the result. */
  constructor(
    parts: readonly Part[],
    words: Encoding | undefined,
    range: MatchRange,
    tally: Tally,
    onlyCounts: boolean,
  ) {
    this.decided = 0;
    this.words = words;
    this.range = range;
    this.tally = tally;
    this.queues = parts.map((part: Part): Queue => new Queue(part, this.passRange, onlyCounts));
  }

  get needed(): number {
    return this.words ? this.decided - NEIGHBOUR_LENGTH : this.decided;
  }

  advance(block: TextAtHand, horizon: number): boolean {
    const { range, passRange, tally, queues } = this;
    if (this.decided === Infinity) return false;
    let listed = Infinity;
    passRange.start = Math.max(range.start, tally.resumeAt);
    passRange.stop = range.stop;
    passRange.end = range.end;
    // A paused pass goes on only when all that it listed has been decided.
    this.isPaused &&= this.hasMore;
    for (const queue of queues) {
      if (!this.hasMore && queue.fill(block, horizon, tally)) this.isPaused = true;
      listed = Math.min(listed, queue.cursor.decided);
    }
    const undecided = this.select(block, listed);
    this.decided = tally.isFull ? Infinity : Math.max(undecided, tally.resumeAt);
    if (this.decided === Infinity) {
      for (const queue of queues) queue.close();
      return false;
    }
    const coversOpenStart = tally.resumeAt > Math.max(listed, passRange.start);
    if (this.hasMore || this.isPaused) return true;
    return coversOpenStart && block.end - tally.resumeAt <= MAX_SECOND_LOOK;
  }

  /** Decides the matches that start before `listed`. Gives the offset from which it could not. */
  private select(block: TextAtHand, listed: number): number {
    const { queues, words, tally } = this;
    this.hasMore = false;
    for (let steps = 0; !tally.isFull; steps++) {
      let next = queues[0];
      for (let place = 1; place < queues.length; place++)
        if (queues[place].comesBefore(next)) next = queues[place];
      const { offset, length } = next;
      if (offset >= listed) break;
      this.hasMore = steps === MAX_STEPS;
      if (this.hasMore) return offset;
      const isHidden = offset < tally.resumeAt || (offset === tally.last && !tally.isNested);
      if (isHidden || (words && isWordBefore(words, block, offset))) {
        next.toNextOffset();
        continue;
      }
      const isJoined = words ? isWordAt(words, block, offset + length) : false;
      if (isJoined === undefined) return offset;
      if (!isJoined) this.add(next);
      next.toShorter();
    }
    return listed;
  }

  private add({ offset, length, index, pass }: Queue): void {
    if (!pass.isMasked) {
      if (offset === this.plainOffset && length === this.plainLength) return;
      this.plainOffset = offset;
      this.plainLength = length;
    }
    this.tally.addOffset(offset, length, index);
  }
}

/** One pass's matches, with the first of them in its fields. */
class Queue {
  /** `Infinity` while there is none. */
  offset: number = Infinity;
  length: number = UNSET;
  index: number = 0;
  readonly pass: Finder;
  readonly cursor: Cursor;
  /** The needle's index within the pass. */
  private needle: number = 0;
  private readonly indexes: readonly number[] | undefined;
  private readonly matches: MatchList;
  private readonly tally: Tally;

  constructor({ pass, indexes }: Part, range: MatchRange, onlyCounts: boolean) {
    this.pass = pass;
    this.indexes = indexes;
    this.matches = borrowList(!pass.isSet);
    this.tally = tallyOfLongest(onlyCounts ? undefined : this.matches);
    this.tally.isNested = onlyCounts;
    this.cursor = new PassCursor(pass, range, this.tally);
  }

  /** Takes the pass on. Its work, and its count if that is all it gives, go to `total`. Gives whether it has paused. */
  fill(block: TextAtHand, horizon: number, total: Tally): boolean {
    const { tally } = this;
    this.matches.compact();
    const isPaused = this.cursor.advance(block, horizon);
    if (tally.list === undefined) total.count += tally.count;
    total.work += tally.work;
    tally.count = tally.work = 0;
    if (this.offset === Infinity) this.toNextOffset();
    return isPaused;
  }

  comesBefore({ offset, length, index }: Queue): boolean {
    if (this.offset !== offset) return this.offset < offset;
    return this.length === length ? this.index < index : this.length > length;
  }

  /** To the longest needle that is a prefix of this one, if there is one. */
  toShorter(): void {
    const { pass } = this;
    const needle = pass.shorter ? pass.shorter[this.needle] : -1;
    if (needle < 0) this.toNextOffset();
    else this.take(needle, pass.lengthOf(needle));
  }

  toNextOffset(): void {
    const { matches } = this;
    if (matches.taken === matches.length) this.offset = Infinity;
    else {
      const place = matches.taken++;
      this.offset = matches.offsets[place];
      this.take(matches.indexAt(place), matches.lengthAt(place));
    }
  }

  close(): void {
    returnList(this.matches);
  }

  private take(needle: number, length: number): void {
    this.needle = needle;
    this.length = length;
    this.index = this.indexes ? this.indexes[needle] : needle;
  }
}
