// From a candidate to the few needles that it may be. Its key is as long as its bucket's shortest
// needle, and hashes to a bit, which rules most false candidates out, and to a slot of needles.

import * as layout from '../core/layout.js';
import type { Matches } from '../finder/matches.js';
import { multiplier } from './filters.js';
import { byteLengthOf, type NeedleList } from './trie.js';

/** The bytes of a SIMD vector. */
export const VECTOR = 16;
/** Past a long common prefix, but near enough to stay within the padding after a text. */
const MAX_KEY_LENGTH = 64;
/** Slots for each needle, as a power of two. */
const SPARSITY = 1;
/** A short list costs little more for being sparser. */
const MIN_SLOT_BITS = 8;

/** What `longestByKey` gives where so many needles share a slot that the trie is faster. */
export const CROWDED = -2;

/** src/core/layout.ts has the fields of a bucket and of a record. */
export interface KeyTable {
  readonly buckets: Int32Array;
  /** A bit for each key that some needle has. */
  readonly bits: Int32Array;
  /** For each slot its first record, and then where the last one ends. */
  readonly slots: Int32Array;
  /** In each slot, the longest needle first. */
  readonly records: Int32Array;
}

export function buildKeyTable(list: NeedleList, members: readonly (readonly number[])[]): KeyTable {
  const buckets = new Int32Array(layout.BUCKET_SIZE * members.length);
  let slotCount = 0;
  members.forEach((needles: readonly number[], bucket: number): void => {
    const fields = buckets.subarray(layout.BUCKET_SIZE * bucket);
    slotCount += describeBucket(list, needles, slotCount, fields);
  });
  const bits = new Int32Array(slotCount >> (5 - layout.SLOT_BITS));
  const slots = new Int32Array(slotCount + 1);
  const view = new DataView(list.bytes.buffer);
  const slotOf = new Int32Array(list.starts.length);
  members.forEach((needles: readonly number[], bucket: number): void => {
    for (const needle of needles) {
      const bit = keyBit(buckets, bucket, view, list.bytes.length, list.starts[needle]);
      bits[bit >> 5] |= 1 << bit;
      slots[(slotOf[needle] = bit >> layout.SLOT_BITS)]++;
    }
  });
  // Each size becomes the slot's end, and then its start as it is filled from behind.
  for (let slot = 1; slot <= slotCount; slot++) slots[slot] += slots[slot - 1];
  const records = new Int32Array(layout.RECORD_SIZE * slots[slotCount]);
  const heads = new Uint8Array(records.buffer);
  const byLength = (a: number, b: number): number => byteLengthOf(list, a) - byteLengthOf(list, b);
  for (const needles of members) {
    for (const needle of [...needles].sort(byLength)) {
      const record = layout.RECORD_SIZE * --slots[slotOf[needle]];
      const start = (records[record + layout.RECORD_START] = list.starts[needle]);
      const length = (records[record + layout.RECORD_LENGTH] = byteLengthOf(list, needle));
      records[record + layout.RECORD_NEEDLE] = needle;
      records[record + layout.RECORD_MASK] = (1 << Math.min(length, VECTOR)) - 1;
      for (let index = 0; index < Math.min(length, VECTOR); index++)
        heads[4 * record + index] = list.bytes[start + index];
    }
  }
  return { buckets, bits, slots, records };
}

/** Gives how many slots it takes. */
function describeBucket(
  list: NeedleList,
  needles: readonly number[],
  firstSlot: number,
  bucket: Int32Array,
): number {
  let length = MAX_KEY_LENGTH;
  for (const needle of needles) length = Math.min(length, byteLengthOf(list, needle));
  for (let word = 0; word < 4; word++) {
    bucket[word] = multiplier(word, length - 4 * word);
    bucket[4 + word] = length > VECTOR ? multiplier(4 + word, 4) : 0;
  }
  const slotBits = Math.max(Math.ceil(Math.log2(needles.length)) + SPARSITY, MIN_SLOT_BITS);
  bucket[layout.BUCKET_KEY_LENGTH] = length;
  bucket[layout.BUCKET_KEY_TAIL] = Math.max(length - VECTOR, 0);
  bucket[layout.BUCKET_SHIFT] = 32 - slotBits - layout.SLOT_BITS;
  bucket[layout.BUCKET_FIRST_BIT] = firstSlot << layout.SLOT_BITS;
  return 2 ** slotBits;
}

/** The longest needle at `start` in a text of `size` bytes, -1 if none of this bucket matches, or `CROWDED`. */
export function longestByKey(
  { buckets, bits, slots, records }: KeyTable,
  { bytes }: NeedleList,
  bucket: number,
  text: DataView,
  start: number,
  size: number,
  matches: Matches,
): number {
  if (start + buckets[layout.BUCKET_SIZE * bucket + layout.BUCKET_KEY_LENGTH] > size) return -1;
  const bit = keyBit(buckets, bucket, text, size, start);
  if (((bits[bit >> 5] >> bit) & 1) === 0) return -1;
  const first = slots[bit >> layout.SLOT_BITS];
  const stop = slots[(bit >> layout.SLOT_BITS) + 1];
  if (stop - first > layout.MAX_SLOT_SIZE) return CROWDED;
  for (let place = first; place < stop; place++) {
    const record = layout.RECORD_SIZE * place;
    const needleAt = records[record + layout.RECORD_START];
    const length = records[record + layout.RECORD_LENGTH];
    const most = Math.min(length, size - start);
    let matched = 0;
    while (matched < most && text.getUint8(start + matched) === bytes[needleAt + matched])
      matched++;
    // A check compares a needle's start whatever the text, so that much is not held against the budget.
    matches.work += Math.max(matched - VECTOR, 0);
    if (matched === length) return records[record + layout.RECORD_NEEDLE];
  }
  return -1;
}

/** For the key at `start`, which must lie within the text. */
function keyBit(
  buckets: Int32Array,
  bucket: number,
  text: DataView,
  size: number,
  start: number,
): number {
  const at = layout.BUCKET_SIZE * bucket;
  const length = Math.min(buckets[at + layout.BUCKET_KEY_LENGTH], VECTOR);
  const tail = buckets[at + layout.BUCKET_KEY_TAIL];
  let sum = 0;
  for (let index = 0; index < length; index += 4)
    sum = (sum + Math.imul(wordAt(text, size, start + index), buckets[at + (index >> 2)])) | 0;
  for (let index = 0; tail > 0 && index < VECTOR; index += 4)
    sum =
      (sum + Math.imul(text.getInt32(start + tail + index, true), buckets[at + 4 + (index >> 2)])) |
      0;
  const hash = Math.imul(sum ^ (sum >>> 15), layout.HASH_MULTIPLIER);
  return buckets[at + layout.BUCKET_FIRST_BIT] + (hash >>> buckets[at + layout.BUCKET_SHIFT]);
}

/** Bytes past the text's `size` are 0. */
function wordAt(text: DataView, size: number, at: number): number {
  if (at + 4 <= size) return text.getInt32(at, true);
  let word = 0;
  for (let index = size - 1; index >= at; index--) word = (word << 8) | text.getUint8(index);
  return word;
}
