// For a stream of text with a long needle. A string cannot be added to without copying it, so each
// chunk would cost all that is held back. Its code units go into a queue of bytes, which can.

import { ByteQueue } from '../input/byte-queue.js';
import { MatchRange } from '../input/range.js';
import { writeCodeUnits } from '../kernel/host.js';
import type { Cursor, Matcher, TextAtHand } from './cursor.js';
import { MatchList, Tally } from './matches.js';

/** Gives a matcher for strings. `ofBytes` seeks the same needles in UTF-16LE. */
export function codeUnitMatcher(ofBytes: Matcher): Matcher {
  return {
    maxLength: ofBytes.maxLength / 2,
    step: 1,
    isSet: ofBytes.isSet,
    isUniform: ofBytes.isUniform,
    margin: ofBytes.margin / 2,
    maxListed: ofBytes.maxListed,
    pass: undefined,
    open: (range: MatchRange, tally: Tally): Cursor => new CodeUnitCursor(ofBytes, range, tally),
  };
}

class CodeUnitCursor implements Cursor {
  decided: number = 0;
  /** The text has been queued up to here. */
  needed: number = 0;
  private readonly tally: Tally;
  /** How far past its start a match and its neighbour may reach. */
  private readonly reach: number;
  /** These count bytes. */
  private readonly queue: ByteQueue = new ByteQueue();
  private readonly own: Tally;
  private readonly cursor: Cursor;

  constructor(ofBytes: Matcher, { start, stop, end }: MatchRange, tally: Tally) {
    this.tally = tally;
    this.reach = (ofBytes.maxLength + ofBytes.margin) / 2;
    const found = tally.list && new MatchList(ofBytes.isUniform);
    this.own = new Tally(1, tally.overlapping, tally.limit, found);
    this.own.isNested = tally.isNested;
    this.cursor = ofBytes.open(new MatchRange(2 * start, 2 * stop, 2 * end), this.own);
  }

  advance(block: TextAtHand, horizon: number): boolean {
    const { queue, cursor } = this;
    if (this.decided === Infinity) return false;
    const until = Math.min(horizon + this.reach, block.end);
    const fresh = (block.text as string).slice(this.needed - block.start, until - block.start);
    writeCodeUnits(fresh, queue.extend(2 * fresh.length));
    const end = 2 * until;
    const start = end - queue.length;
    const isFinal = block.isFinal && until === block.end;
    const hasMore = cursor.advance({ text: queue.view(), start, end, isFinal }, 2 * horizon);
    this.handOn();
    this.decided = Math.ceil(cursor.decided / 2);
    this.needed = this.decided === Infinity ? Infinity : until;
    const unneeded = Math.max(Math.min(cursor.needed, end) - start, 0);
    queue.drop(unneeded - (unneeded % 2));
    return hasMore;
  }

  private handOn(): void {
    const { own, tally } = this;
    const { list } = own;
    for (let place = 0; list && place < list.length; place++)
      tally.addOffset(list.offsets[place] / 2, list.lengthAt(place) / 2, list.indexAt(place));
    list?.clear();
    tally.count = own.count;
    tally.work += own.work;
    own.work = 0;
  }
}
