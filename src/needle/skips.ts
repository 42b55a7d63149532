// The skip loops of TypeScript. Each jumps over shifts that cannot match, and reads the text where it lies.

import type { Text } from '../input/bytes.js';
import type { Credit } from './credit.js';
import type { Pattern } from './pattern.js';
import { type GroupTable, slotAt, slotOf } from './tables.js';

/** From these lengths, reading one group a stride beats the SIMD loop. `resident` bytes need no copy. */
export const MIN_LENGTH_FOR_GROUPS = { bytes: 48, resident: 192, string: 96 } as const;
/** Far enough to be another group, and near enough to lie in the same cache line more often than not. */
const MAX_NEIGHBOUR_DISTANCE = 16;

/** A hit breaks the processor's pipeline, for about the time that the kernel takes on this many bytes. */
const HIT_COST = 768;

const EVERY_LANE = 0x01010101;
const LOW_BITS = 0x7f7f7f7f;

export interface Skip {
  /** Text bytes or groups read so far. */
  work: number;
  /** Present if it stands in for the kernel. */
  readonly credit?: Credit | undefined;
  /** Gives a shift from `shift` on, with no match before it. It may lie past the last one. */
  next(shift: number): number;
}

/** For a short needle: tests up to four of its bytes at four shifts at a time, in the lanes of a 32-bit word. */
export class WordSkip implements Skip {
  work: number = 0;
  private readonly view: DataView;
  private readonly positions: number[];
  private readonly ignoredWords: Int32Array;
  private readonly words: Int32Array;
  /** The high bit of each lane in which a match can start. */
  private readonly lanes: number;

  constructor(
    { bytes, folding, unitSize }: Pattern,
    text: Uint8Array,
    private readonly lastShift: number,
  ) {
    const end = bytes.length - 1;
    const ignored = (at: number): number => folding?.ignoredBits[at] ?? 0;
    this.view = new DataView(text.buffer, text.byteOffset, text.length);
    this.positions = [0, Math.min(1, end), Math.max(end - 1, 0), end];
    this.ignoredWords = Int32Array.from(this.positions, (at: number) =>
      Math.imul(ignored(at), EVERY_LANE),
    );
    this.words = Int32Array.from(this.positions, (at: number) =>
      Math.imul(bytes[at] | ignored(at), EVERY_LANE),
    );
    this.lanes = unitSize === 1 ? ~LOW_BITS : 0x00800080;
  }

  next(shift: number): number {
    const { view, lanes, positions, words, ignoredWords } = this;
    const { 1: position1, 2: position2, 3: position3 } = positions;
    const { 0: word0, 1: word1, 2: word2, 3: word3 } = words;
    const { 0: ignored0, 1: ignored1, 2: ignored2, 3: ignored3 } = ignoredWords;
    let at = shift;
    let passed = 0;
    for (const lastWord = this.lastShift - 3; at <= lastWord; at += 4) {
      const unequal =
        ((view.getInt32(at, true) | ignored0) ^ word0) |
        ((view.getInt32((at + position1) | 0, true) | ignored1) ^ word1) |
        ((view.getInt32((at + position2) | 0, true) | ignored2) ^ word2) |
        ((view.getInt32((at + position3) | 0, true) | ignored3) ^ word3);
      passed = ~(((unequal & LOW_BITS) + LOW_BITS) | unequal) & lanes;
      if (passed !== 0) break;
    }
    this.work += at - shift + 4;
    return passed === 0 ? at : at + ((31 - Math.clz32(passed & -passed)) >> 3);
  }
}

/**
 * The bad-character rule on groups of bytes: if the needle lacks the group at a place in the text, no shift
 * that covers the place can match. So one group is read for each stride.
 */
export class GroupSkip implements Skip {
  work: number = 0;
  private readonly table: GroupTable;
  private readonly source: DataView | string;
  private readonly textSize: number;

  constructor(
    pattern: Pattern,
    text: Text,
    private readonly lastShift: number,
    readonly credit: Credit | undefined,
  ) {
    this.table = pattern.groupTable();
    this.source =
      typeof text === 'string' ? text : new DataView(text.buffer, text.byteOffset, text.length);
    this.textSize = typeof text === 'string' ? 2 * text.length : text.length;
  }

  next(from: number, lastShift: number = this.lastShift): number {
    const { stride, anchor } = this.table;
    let shift = from;
    while (shift <= lastShift) {
      const groups = (((lastShift - shift) / stride) | 0) + 1;
      const absent = this.countAbsent(shift + anchor, stride, groups);
      shift += absent * stride;
      if (absent === groups || this.credit?.isResting) break;
      const advance = this.shiftAfterHit(shift);
      shift += advance;
      if (advance === 0) break;
    }
    return shift;
  }

  /** Goes backward from the last shift to `first`. Gives a shift with no match after it, which may lie before `first`. */
  previous(first: number): number {
    const { stride, anchor } = this.table;
    let shift = this.lastShift;
    for (; shift >= first; shift -= stride) {
      const groups = (((shift - first) / stride) | 0) + 1;
      shift -= stride * this.countAbsent(shift, -stride, groups);
      // The table has only forward shifts, so the stride of a hit is tried forward.
      if (shift < first || this.next(Math.max(shift - anchor, first), shift) <= shift) break;
    }
    return shift;
  }

  /** How many of `groups`, a `step` apart from `from`, come before the first that the needle has. */
  private countAbsent(from: number, step: number, groups: number): number {
    const { source, table } = this;
    const absent =
      typeof source === 'string'
        ? countInString(source, table, from, step, groups)
        : countInBytes(source, table, from, step, groups);
    this.work += absent + 1;
    this.credit?.settle(absent * table.stride, absent < groups ? HIT_COST : 0);
    return absent;
  }

  /**
   * A match that covers this group covers one of the groups beside it too. If the needle has neither, the whole stride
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

function countInBytes(
  view: DataView,
  table: GroupTable,
  from: number,
  step: number,
  groups: number,
): number {
  const { shifts, gap, ignoredWord } = table;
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

function countInString(
  text: string,
  table: GroupTable,
  from: number,
  step: number,
  groups: number,
): number {
  const { shifts, gap, ignoredWord } = table;
  let absent = 0;
  for (let at = from; absent < groups; absent++, at += step)
    if (shifts[slotInString(text, at, gap, ignoredWord)] !== 0) break;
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
