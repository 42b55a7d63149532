// The skip loop for a long needle: the bad-character rule on groups of bytes, also called q-grams. If the needle lacks
// the group at a place in the text, no shift that covers the place can match. So one group is read for each stride of
// nearly the needle's length, and most of the text is never read.

import { HASH_MULTIPLIER } from './layout.js';
import { min } from './numbers.js';

/** At this stride a search costs next to nothing already, and more groups would crowd the table. */
const MAX_STRIDE = 2048;
/** 32 KiB: sparse at the longest stride, and small enough for a level 1 cache. */
const HASH_BITS = 15;
/** An entry is a byte, and a shift must stay even for UTF-16. */
const MAX_SHIFT = 254;
/** Far enough to be another group, and near enough to lie in the same cache line more often than not. */
const NEIGHBOUR_DISTANCE = 16;

/** A group is two 4-byte words, `gap` bytes apart, and is known by its hash. */
export interface GroupTable {
  readonly gap: number;
  /** How many shifts one absent group rules out. */
  readonly stride: number;
  /** Where in the needle a search reads its group: the last one that the table knows. */
  readonly anchor: number;
  /** Set in each word before hashing, so that a letter hashes like its other cases. */
  readonly ignoredWord: number;
  /** 0 for a group that the needle lacks, else 1 more than a safe shift. */
  readonly shifts: Uint8Array;
}

/** What the skip needs of a pattern. */
export interface Grouped {
  readonly bytes: Uint8Array;
  readonly length: number;
  readonly unitSize: number;
  readonly ignoredBits: Uint8Array | undefined;
  groups: GroupTable | undefined;
}

function buildGroupTable({ bytes, length, unitSize, ignoredBits }: Grouped): GroupTable {
  // Words further apart are rarer together, but shorten the stride. So the gap is at most a quarter of the needle.
  const gap = length >= 48 ? 12 : length >= 16 ? 4 : 0;
  const stride = min(length - gap - 4 + unitSize, MAX_STRIDE);
  const anchor = stride - unitSize;
  // A group can start anywhere, so each of its bytes gets the ignored bits of all of them.
  const ignored = ignoredBits?.reduce((all: number, bits: number): number => all | bits) ?? 0;
  const table = {
    gap,
    stride,
    anchor,
    ignoredWord: Math.imul(ignored, 0x01010101),
    shifts: new Uint8Array(1 << HASH_BITS),
  };
  const words = wordsOf(bytes);
  for (let at = 0; at <= anchor; at += unitSize)
    table.shifts[slotAt(words, at, gap, table.ignoredWord)] = 1 + min(anchor - at, MAX_SHIFT);
  return table;
}

/** A subclass reads the groups of one kind of text. */
export abstract class GroupSkip {
  /** How many of the groups that it has read are the needle's. Its user adds what else they have cost. */
  hits: number = 0;
  readonly table: GroupTable;
  /** The table's entry for the latest of those. */
  protected entry: number = 0;

  constructor(pattern: Grouped) {
    this.table = pattern.groups ??= buildGroupTable(pattern);
  }

  /** The first of the positions a stride apart from `from` on whose group the needle has, or one past `last`. It sets `entry`. */
  protected abstract nextHit(from: number, last: number): number;

  /** Gives a shift from `from` on, with no match before it, or one past `last`. It stops once it has over `maxHits`. */
  next(from: number, last: number, maxHits: number): number {
    const { stride, anchor } = this.table;
    const distance = min((anchor >> 2) << 1, NEIGHBOUR_DISTANCE);
    const lastAt = last + anchor;
    let at = from + anchor;
    while ((at = this.nextHit(at, lastAt)) <= lastAt && ++this.hits <= maxHits) {
      const advance = this.entry - 1;
      // A match that covers this group covers one of the groups beside it too. If the needle has neither, the whole stride
      // is ruled out, which also keeps to the cache lines that the processor is already fetching.
      if (at + distance <= lastAt && this.lacks(at - distance) && this.lacks(at + distance))
        at += stride;
      else if (advance > 0) at += advance;
      else break;
    }
    return at - anchor;
  }

  private lacks(at: number): boolean {
    return this.nextHit(at, at) > at;
  }
}

export class ByteGroupSkip extends GroupSkip {
  private readonly words: DataView;

  constructor(pattern: Grouped, text: Uint8Array) {
    super(pattern);
    this.words = wordsOf(text);
  }

  protected nextHit(from: number, last: number): number {
    const { words } = this;
    const { shifts, stride, gap, ignoredWord } = this.table;
    let at = from;
    let entry = 0;
    // Four to a branch keeps more cache misses in flight, and those are all that a long stride costs.
    for (; at + 3 * stride <= last; at += 4 * stride) {
      const entries =
        shifts[slotAt(words, at, gap, ignoredWord)] |
        shifts[slotAt(words, at + stride, gap, ignoredWord)] |
        shifts[slotAt(words, at + 2 * stride, gap, ignoredWord)] |
        shifts[slotAt(words, at + 3 * stride, gap, ignoredWord)];
      if (entries !== 0) break;
    }
    while (at <= last && (entry = shifts[slotAt(words, at, gap, ignoredWord)]) === 0) at += stride;
    this.entry = entry;
    return at;
  }
}

function wordsOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function slotAt(words: DataView, at: number, gap: number, ignoredWord: number): number {
  return slotOf(words.getInt32(at, true), words.getInt32(at + gap, true), ignoredWord);
}

export function slotOf(first: number, second: number, ignoredWord: number): number {
  const mixed = Math.imul(first | ignoredWord, HASH_MULTIPLIER) + (second | ignoredWord);
  return Math.imul(mixed, HASH_MULTIPLIER) >>> (32 - HASH_BITS);
}
