// The bad-character rule on groups of bytes: if the needle does not hold the group at a place in
// the text, no shift that covers the place can match. So one group is read for each stride.

import { type GroupTable, mixWord, slotOf } from '../pattern/group-table.js';
import type { Pattern } from '../pattern/pattern.js';
import type { Direction } from '../pattern/shift-tables.js';
import type { Skip, Text } from './engine.js';

export class GroupSkip implements Skip {
  readonly reach: number;
  work: number = 0;
  private readonly table: GroupTable;
  private readonly source: DataView | string;
  private readonly step: number;
  private readonly finalShift: number;

  constructor(pattern: Pattern, text: Text, finalShift: number, direction: Direction) {
    this.table = pattern.groupTable();
    this.reach = this.table.stride - pattern.unitSize;
    this.source =
      typeof text === 'string' ? text : new DataView(text.buffer, text.byteOffset, text.length);
    this.step = direction * this.table.stride;
    this.finalShift = finalShift;
  }

  next(shift: number): number {
    const { source, table, step } = this;
    const groups = (((this.finalShift - shift) / step) | 0) + 1;
    const at = step > 0 ? shift + this.reach : shift;
    const absent =
      typeof source === 'string'
        ? countAbsentInString(source, table, at >> 1, step >> 1, groups)
        : countAbsent(source, table, at, step, groups);
    this.work += absent + 1;
    return shift + absent * step;
  }
}

function countAbsent(
  view: DataView,
  table: GroupTable,
  from: number,
  step: number,
  groups: number,
): number {
  const { present, looseWord, width } = table;
  let at = from;
  let absent = 0;
  // Four to a branch keeps more cache misses in flight, and those are all that a long stride costs.
  for (; absent + 4 <= groups; absent += 4, at = (at + 4 * step) | 0) {
    const hits =
      present[slotAt(view, at, width, looseWord)] |
      present[slotAt(view, (at + step) | 0, width, looseWord)] |
      present[slotAt(view, (at + 2 * step) | 0, width, looseWord)] |
      present[slotAt(view, (at + 3 * step) | 0, width, looseWord)];
    if (hits !== 0) break;
  }
  for (; absent < groups && present[slotAt(view, at, width, looseWord)] === 0; at += step) absent++;
  return absent;
}

function slotAt(view: DataView, at: number, width: number, looseWord: number): number {
  let hash = mixWord(0, view.getInt32(at, true), looseWord);
  for (let offset = 4; offset < width; offset += 4) {
    hash = mixWord(hash, view.getInt32((at + offset) | 0, true), looseWord);
  }
  return slotOf(hash);
}

function countAbsentInString(
  text: string,
  { present, looseWord, width }: GroupTable,
  from: number,
  step: number,
  groups: number,
): number {
  const units = width >> 1;
  let absent = 0;
  for (let at = from; absent < groups; absent++, at += step) {
    let hash = 0;
    for (let index = at; index < at + units; index += 2) {
      hash = mixWord(hash, text.charCodeAt(index) | (text.charCodeAt(index + 1) << 16), looseWord);
    }
    if (present[slotOf(hash)] !== 0) break;
  }
  return absent;
}
