// The bad-character rule on groups of bytes: if the needle does not hold the group at a place in
// the text, no shift that covers the place can match. So one group is read for each stride.

import type { Window } from '../finder/windows.js';
import { HASH_MULTIPLIER } from '../text/format.js';
import type { Credit } from './credit.js';
import type { Pattern } from './pattern.js';
import type { Direction } from './shift-tables.js';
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
  private readonly direction: Direction;
  private readonly finalShift: number;
  private readonly credit: Credit | undefined;

  constructor(
    pattern: Pattern,
    { text, finalShift }: Window,
    direction: Direction,
    credit: Credit | undefined,
  ) {
    this.table = pattern.groupTable(direction);
    this.source =
      typeof text === 'string' ? text : new DataView(text.buffer, text.byteOffset, text.length);
    this.textSize = typeof text === 'string' ? 2 * text.length : text.length;
    this.direction = direction;
    this.finalShift = finalShift;
    this.credit = credit;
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
    const { shifts, gap, looseWord } = table;
    if (typeof source === 'string') return shifts[slotInString(source, at, gap, looseWord)];
    return shifts[slotAt(source, at, gap, looseWord)];
  }
}

function countAbsent(
  view: DataView,
  { shifts, gap, looseWord }: GroupTable,
  from: number,
  step: number,
  groups: number,
): number {
  let at = from;
  let absent = 0;
  // Four to a branch keeps more cache misses in flight, and those are all that a long stride costs.
  for (; absent + 4 <= groups; absent += 4, at = (at + 4 * step) | 0) {
    const hits =
      shifts[slotAt(view, at, gap, looseWord)] |
      shifts[slotAt(view, (at + step) | 0, gap, looseWord)] |
      shifts[slotAt(view, (at + 2 * step) | 0, gap, looseWord)] |
      shifts[slotAt(view, (at + 3 * step) | 0, gap, looseWord)];
    if (hits !== 0) break;
  }
  for (; absent < groups && shifts[slotAt(view, at, gap, looseWord)] === 0; at += step) absent++;
  return absent;
}

function countAbsentInString(
  text: string,
  { shifts, gap, looseWord }: GroupTable,
  from: number,
  step: number,
  groups: number,
): number {
  let absent = 0;
  for (let at = from; absent < groups; absent++, at += step) {
    if (shifts[slotInString(text, at, gap, looseWord)] !== 0) break;
  }
  return absent;
}

function slotInString(text: string, at: number, gap: number, looseWord: number): number {
  const first = at >> 1;
  const second = (at + gap) >> 1;
  return slotOf(
    text.charCodeAt(first) | (text.charCodeAt(first + 1) << 16),
    text.charCodeAt(second) | (text.charCodeAt(second + 1) << 16),
    looseWord,
  );
}

/**
 * The bad-character table over a wide alphabet. A group is two 4-byte words, `gap` bytes apart,
 * and is known by its hash.
 */
export interface GroupTable {
  readonly gap: number;
  /** How many shifts one absent group rules out, in bytes. */
  readonly stride: number;
  /** Where in the needle a search reads its group: the last one forward, the first backward. */
  readonly anchor: number;
  /** Set in each word before hashing, so that a letter hashes like its other cases. */
  readonly looseWord: number;
  /** 0 for a group that the needle lacks, else 1 more than a safe shift in bytes. */
  readonly shifts: Uint8Array;
}

/** The shortest needle for which a group rules out more shifts than it reads bytes. */
export const MIN_GROUPED_LENGTH = 8;
/** Words further apart are rarer together, but shorten the stride: each gap costs about a third. */
const GAPS: readonly (readonly [minLength: number, gap: number])[] = [
  [48, 12],
  [16, 4],
];
/** At this stride a search costs next to nothing already, and more groups would crowd the table. */
const MAX_STRIDE = 2048;
/** 32 KiB: sparse at the longest stride, and small enough for a level 1 cache. */
const HASH_BITS = 15;
/** The longest even shift that fits an entry. */
const MAX_SHIFT = 254;

export function buildGroupTable(
  bytes: Uint8Array,
  unitSize: number,
  looseBits: Uint8Array | undefined,
  direction: Direction,
): GroupTable {
  const { length } = bytes;
  const gap = GAPS.find(([minLength]): boolean => length >= minLength)?.[1] ?? 0;
  const stride = Math.min(length - gap - 4 + unitSize, MAX_STRIDE);
  const anchor = direction > 0 ? stride - unitSize : 0;
  // A group can start at any unit, so each of its units gets the loose bits of all of them.
  let looseUnit = 0;
  looseBits?.forEach((bits: number, index: number): void => {
    looseUnit |= bits << (8 * (index % unitSize));
  });
  const looseWord = Math.imul(looseUnit, unitSize === 1 ? 0x01010101 : 0x00010001);
  const shifts = new Uint8Array(1 << HASH_BITS);
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  for (let shift = stride - unitSize; shift >= 0; shift -= unitSize) {
    const slot = slotAt(view, anchor - direction * shift, gap, looseWord);
    shifts[slot] = 1 + Math.min(shift, MAX_SHIFT);
  }
  return { gap, stride, anchor, looseWord, shifts };
}

export function slotAt(view: DataView, at: number, gap: number, looseWord: number): number {
  return slotOf(view.getInt32(at, true), view.getInt32((at + gap) | 0, true), looseWord);
}

export function slotOf(first: number, second: number, looseWord: number): number {
  const mixed = Math.imul(first | looseWord, HASH_MULTIPLIER) + (second | looseWord);
  return Math.imul(mixed, HASH_MULTIPLIER) >>> (32 - HASH_BITS);
}
