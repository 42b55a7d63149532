import { HASH_MULTIPLIER } from './fold-format.js';

/** The groups of consecutive bytes that a needle holds: the bad-character rule's wide alphabet. */
export interface GroupTable {
  /** Bytes in a group: 4, 8 or 16. */
  readonly width: number;
  /** How many shifts one absent group rules out, in bytes. */
  readonly stride: number;
  /** Set in each word before hashing, so that a letter hashes like its other cases. */
  readonly looseWord: number;
  /** Nonzero at the hash of each of the needle's groups. */
  readonly present: Uint8Array;
}

/** The shortest needle for which a group of 4 bytes rules out more shifts than it reads bytes. */
export const MIN_GROUPED_LENGTH = 8;
/** A wider group is rarer but shortens the stride: each width starts where it costs about a third. */
const MIN_LENGTH_FOR_8_BYTES = 16;
const MIN_LENGTH_FOR_16_BYTES = 48;
/** At this stride a search costs next to nothing already, and more groups would crowd the table. */
const MAX_STRIDE = 2048;
/** 32 KiB: sparse at the longest stride, and small enough for a level 1 cache. */
const HASH_BITS = 15;

export function buildGroupTable(
  bytes: Uint8Array,
  unitSize: number,
  looseBits: Uint8Array | undefined,
): GroupTable {
  const { length } = bytes;
  const width = length < MIN_LENGTH_FOR_8_BYTES ? 4 : length < MIN_LENGTH_FOR_16_BYTES ? 8 : 16;
  const stride = Math.min(length - width + unitSize, MAX_STRIDE);
  // A group can start at any unit, so each of its units gets the loose bits of all of them.
  let looseUnit = 0;
  looseBits?.forEach((bits: number, index: number): void => {
    looseUnit |= bits << (8 * (index % unitSize));
  });
  const looseWord = Math.imul(looseUnit, unitSize === 1 ? 0x01010101 : 0x00010001);
  const present = new Uint8Array(1 << HASH_BITS);
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  for (let start = 0; start < stride; start += unitSize) {
    let hash = 0;
    for (let at = start; at < start + width; at += 4) {
      hash = mixWord(hash, view.getInt32(at, true), looseWord);
    }
    present[slotOf(hash)] = 1;
  }
  return { width, stride, looseWord, present };
}

export function mixWord(hash: number, word: number, looseWord: number): number {
  return Math.imul(hash ^ (word | looseWord), HASH_MULTIPLIER);
}

export function slotOf(hash: number): number {
  return hash >>> (32 - HASH_BITS);
}
