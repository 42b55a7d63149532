import type { MatchRange } from '../input/range.js';
import type { Cursor, GrowingMatch, Matcher, TextAtHand } from './cursor.js';
import {
  borrowList,
  type MatchList,
  returnList,
  type Tally,
  tallyOfLongest,
  UNSET,
} from './matches.js';

/** The cursor for what the tally asks for. */
export function openCursor(matcher: Matcher, range: MatchRange, tally: Tally): Cursor {
  return tally.merges ? new Merger(matcher, range, tally) : matcher.open(range, tally);
}

/** Joins the occurrences that share a unit. It needs none of the text that a match has covered. */
class Merger implements Cursor {
  decided: number = UNSET;
  growing: GrowingMatch | undefined = undefined;
  private readonly occurrences: MatchList;
  private readonly own: Tally;
  private readonly cursor: Cursor;
  private readonly tally: Tally;

  constructor(matcher: Matcher, range: MatchRange, tally: Tally) {
    this.decided = 0;
    this.occurrences = borrowList(matcher.isUniform);
    this.own = tallyOfLongest(this.occurrences);
    this.cursor = matcher.open(range, this.own);
    this.tally = tally;
  }

  get needed(): number {
    return this.decided === Infinity ? Infinity : this.cursor.needed;
  }

  advance(block: TextAtHand, horizon: number): boolean {
    const { occurrences, cursor, tally, own } = this;
    if (this.decided === Infinity) return false;
    const hasMore = cursor.advance(block, horizon);
    for (let place = 0; place < occurrences.length; place++) {
      const offset = occurrences.offsets[place];
      const end = occurrences.endAt(place);
      this.closeBy(offset);
      if (this.growing) this.growing.end = Math.max(this.growing.end, end);
      else if (!tally.isFull) this.growing = { offset, end, index: occurrences.indexAt(place) };
    }
    occurrences.clear();
    tally.work += own.work;
    own.work = 0;
    this.closeBy(cursor.decided);
    this.decided = tally.isFull ? Infinity : (this.growing?.offset ?? cursor.decided);
    if (this.decided === Infinity) returnList(occurrences);
    return hasMore && this.decided < Infinity;
  }

  /** No occurrence is still to come that starts before `offset`. */
  private closeBy(offset: number): void {
    const { growing } = this;
    if (growing === undefined || offset < growing.end) return;
    this.tally.addOffset(growing.offset, growing.end - growing.offset, growing.index);
    this.growing = undefined;
  }
}
