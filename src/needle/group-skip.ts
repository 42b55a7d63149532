// The bad-character rule on groups of bytes: if the needle does not hold the group at a place in
// the text, no shift that covers the place can match. So one group is read for each stride.

import type { Direction } from '../finder/request.js';
import type { Text } from '../input/bytes.js';
import type { Credit, Pattern } from './pattern.js';
import { type GroupTable, slotAt, slotOf } from './tables.js';
import type { Skip } from './word-skip.js';

/** Far enough to be another group, and near enough to lie in the same cache line more often than not. */
const MAX_NEIGHBOUR_DISTANCE = 16;

/** A hit breaks the processor's pipeline, for about the time that the kernel takes on this many bytes. */
const HIT_COST = 768;

export class GroupSkip implements Skip {
  work: number = 0;
  private readonly table: GroupTable;
  private readonly source: DataView | string;
  private readonly textSize: number;

  constructor(
    pattern: Pattern,
    text: Text,
    private readonly finalShift: number,
    private readonly direction: Direction,
    private readonly credit: Credit | undefined,
  ) {
    this.table = pattern.groupTable(direction);
    this.source =
      typeof text === 'string' ? text : new DataView(text.buffer, text.byteOffset, text.length);
    this.textSize = typeof text === 'string' ? 2 * text.length : text.length;
  }

  next(from: number): number {
    const { source, table, direction, finalShift } = this;
    const step = direction * table.stride;
    let shift = from;
    while (direction * (finalShift - shift) >= 0) {
      const groups = (((finalShift - shift) / step) | 0) + 1;
      const absent =
        typeof source === 'string'
          ? countAbsentInString(source, table, shift + table.anchor, step, groups)
          : countAbsent(source, table, shift + table.anchor, step, groups);
      this.work += absent + 1;
      shift += absent * step;
      const pays = this.credit?.settle(absent * table.stride, absent < groups ? HIT_COST : 0);
      if (absent === groups || pays === false) break;
      const advance = this.shiftAfterHit(shift);
      shift += direction * advance;
      if (advance === 0) break;
    }
    return shift;
  }

  /**
   * A match around this group would hold one of its neighbours too. Without one the whole stride
   * is ruled out, which also keeps to the cache lines that the processor is already fetching.
   */
  private shiftAfterHit(shift: number): number {
    const { stride, anchor } = this.table;
    const at = shift + anchor;
    const distance = Math.min(((stride - 2) >> 2) << 1, MAX_NEIGHBOUR_DISTANCE);
    const hasRoom = at >= distance && at + distance + this.table.gap + 4 <= this.textSize;
    if (hasRoom && this.entryAt(at - distance) === 0 && this.entryAt(at + distance) === 0) {
      return stride;
    }
    return this.entryAt(at) - 1;
  }

  private entryAt(at: number): number {
    const { source, table } = this;
    const { shifts, gap, ignoredWord } = table;
    if (typeof source === 'string') return shifts[slotInString(source, at, gap, ignoredWord)];
    return shifts[slotAt(source, at, gap, ignoredWord)];
  }
}

function countAbsent(
  view: DataView,
  { shifts, gap, ignoredWord }: GroupTable,
  from: number,
  step: number,
  groups: number,
): number {
  let at = from;
  let absent = 0;
  // Four to a branch keeps more cache misses in flight, and those are all that a long stride costs.
  for (; absent + 4 <= groups; absent += 4, at = (at + 4 * step) | 0) {
    const hits =
      shifts[slotAt(view, at, gap, ignoredWord)] |
      shifts[slotAt(view, (at + step) | 0, gap, ignoredWord)] |
      shifts[slotAt(view, (at + 2 * step) | 0, gap, ignoredWord)] |
      shifts[slotAt(view, (at + 3 * step) | 0, gap, ignoredWord)];
    if (hits !== 0) break;
  }
  for (; absent < groups && shifts[slotAt(view, at, gap, ignoredWord)] === 0; at += step) absent++;
  return absent;
}

function countAbsentInString(
  text: string,
  { shifts, gap, ignoredWord }: GroupTable,
  from: number,
  step: number,
  groups: number,
): number {
  let absent = 0;
  for (let at = from; absent < groups; absent++, at += step) {
    if (shifts[slotInString(text, at, gap, ignoredWord)] !== 0) break;
  }
  return absent;
}

function slotInString(text: string, at: number, gap: number, ignoredWord: number): number {
  const first = at >> 1;
  const second = (at + gap) >> 1;
  return slotOf(
    text.charCodeAt(first) | (text.charCodeAt(first + 1) << 16),
    text.charCodeAt(second) | (text.charCodeAt(second + 1) << 16),
    ignoredWord,
  );
}
