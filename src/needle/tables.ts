// The tables that say how far a needle may shift.

import { HASH_MULTIPLIER } from '../kernel/layout.js';

/** Shifts are in bytes. The examples are for the needle `abcab`. */
export interface ShiftTables {
  /**
   * For each byte, how far its nearest copy lies from the right end, or m if
   * there is none: `b` 0, `a` 1, `c` 2, others 5. Less the bytes matched, that is the shift.
   */
  readonly badCharacter: Int32Array;
  /**
   * For each number of symbols matched, the least shift that keeps them matched and brings another
   * symbol under the mismatch: 1, 5, 3, 3, 3. Then, for a whole match, the needle's period: 3.
   */
  readonly goodSuffix: Int32Array;
}

/** Takes O(m). With a `unitSize` of 2 the symbols are UTF-16 code units, so shifts stay even. */
export function buildShiftTables(bytes: Uint8Array, unitSize: number): ShiftTables {
  const compared = new Uint8Array(bytes).reverse();
  const badCharacter = new Int32Array(256).fill(compared.length);
  for (let index = compared.length - 1; index >= 0; index--) badCharacter[compared[index]] = index;
  const symbols = unitSize === 1 ? compared : new Uint16Array(compared.buffer);
  return { badCharacter, goodSuffix: buildGoodSuffix(symbols, unitSize) };
}

/** `symbols` is the needle in the order of comparison, so a good suffix is a prefix of it. */
function buildGoodSuffix(symbols: Uint8Array | Uint16Array, unitSize: number): Int32Array {
  const length = symbols.length;
  const overlaps = selfOverlaps(symbols);
  const shifts = new Int32Array(length + 1).fill(length * unitSize);
  // A shift that is a period of the needle fits every match that reaches past its overlap.
  for (let shift = 1, matched = length; shift < length; shift++) {
    if (overlaps[shift] !== length - shift) continue;
    for (; matched >= length - shift; matched--) shifts[matched] = shift * unitSize;
  }
  // Any other shift fits exactly one: where the overlap ends in a different symbol.
  for (let shift = length - 1; shift > 0; shift--) {
    shifts[overlaps[shift]] = Math.min(shifts[overlaps[shift]], shift * unitSize);
  }
  return shifts;
}

/** For each shift, how many symbols the needle has in common with itself so shifted (Z values). */
function selfOverlaps(symbols: Uint8Array | Uint16Array): Int32Array {
  const length = symbols.length;
  const overlaps = new Int32Array(length);
  for (let shift = 1, boxStart = 0, boxEnd = 0; shift < length; shift++) {
    let common = shift < boxEnd ? Math.min(overlaps[shift - boxStart], boxEnd - shift) : 0;
    while (shift + common < length && symbols[common] === symbols[shift + common]) common++;
    overlaps[shift] = common;
    if (shift + common > boxEnd) {
      boxStart = shift;
      boxEnd = shift + common;
    }
  }
  return overlaps;
}

/**
 * For each length from 0 to m, the length of the longest proper prefix of the needle that is also
 * a suffix of its first `length` symbols. For `abab`: 0, 0, 0, 1, 2.
 */
export function buildPrefixFunction(symbols: ArrayLike<unknown>): Int32Array {
  const borders = new Int32Array(symbols.length + 1);
  for (let length = 2, border = 0; length <= symbols.length; length++) {
    const symbol = symbols[length - 1];
    while (border > 0 && symbols[border] !== symbol) border = borders[border];
    if (symbols[border] === symbol) border++;
    borders[length] = border;
  }
  return borders;
}

/**
 * The bad-character table over a wide alphabet. A group is two 4-byte words, `gap` bytes apart,
 * and is known by its hash.
 */
export interface GroupTable {
  readonly gap: number;
  /** How many shifts one absent group rules out, in bytes. */
  readonly stride: number;
  /** Where in the needle a search reads its group; the last one that the table knows. */
  readonly anchor: number;
  /** Set in each word before hashing, so that a letter hashes like its other cases. */
  readonly ignoredWord: number;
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
  ignoredBits: Uint8Array | undefined,
): GroupTable {
  const { length } = bytes;
  const gap = GAPS.find(([minLength]): boolean => length >= minLength)?.[1] ?? 0;
  const stride = Math.min(length - gap - 4 + unitSize, MAX_STRIDE);
  const anchor = stride - unitSize;
  // A group can start at any unit, so each of its units gets the ignored bits of all of them.
  let ignoredUnit = 0;
  ignoredBits?.forEach((bits: number, index: number): void => {
    ignoredUnit |= bits << (8 * (index % unitSize));
  });
  const ignoredWord = Math.imul(ignoredUnit, unitSize === 1 ? 0x01010101 : 0x00010001);
  const shifts = new Uint8Array(1 << HASH_BITS);
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  for (let shift = stride - unitSize; shift >= 0; shift -= unitSize) {
    const slot = slotAt(view, anchor - shift, gap, ignoredWord);
    shifts[slot] = 1 + Math.min(shift, MAX_SHIFT);
  }
  return { gap, stride, anchor, ignoredWord, shifts };
}

export function slotAt(view: DataView, at: number, gap: number, ignoredWord: number): number {
  return slotOf(view.getInt32(at, true), view.getInt32((at + gap) | 0, true), ignoredWord);
}

export function slotOf(first: number, second: number, ignoredWord: number): number {
  const mixed = Math.imul(first | ignoredWord, HASH_MULTIPLIER) + (second | ignoredWord);
  return Math.imul(mixed, HASH_MULTIPLIER) >>> (32 - HASH_BITS);
}
