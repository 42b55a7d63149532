import { HASH_MULTIPLIER } from './fold-format.js';
import type { Direction } from './shift-tables.js';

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
