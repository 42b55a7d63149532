// The filter for long and mixed lists, after Hyperscan's FDR. Needles are put in eight buckets by
// length, so that short ones blunt only their own. The group at each place of the text is hashed to
// an entry of 8 bytes. In its byte 7 - j, a bucket's bit is 0 if that bucket allows the group at place j.
// A start is a candidate for the buckets that allow all eight groups from there.

import { FILTER_PLACES, SHIFT_OR } from '../format.js';
import { byteLengthOf, type NeedleList, unitAt } from '../needle-list.js';
import { type Filter, GroupHasher } from './filter.js';

export const MIN_SHIFT_OR_LENGTH = 3;
const MAX_GROUP_LENGTH = 4;
const BUCKETS = 8;
/** By how many units a needle exceeds the shortest, each of these starts a bucket. */
const BUCKET_EDGES = [9, 6, 4, 3, 2, 1, 0];
/** An entry for each needle, within tables of 32 KiB to 2 MiB. A sparser one loses more in the cache. */
const MIN_BITS = 12;
const MAX_BITS = 18;

export function buildShiftOrFilter(
  list: NeedleList,
  needles: readonly number[],
  shortest: number,
): Filter {
  const groupLength = Math.min(shortest, MAX_GROUP_LENGTH);
  // The groups lie as late as they can, since needles often start alike.
  const from = Math.max(shortest - groupLength - FILTER_PLACES + 1, 0);
  const hasher = new GroupHasher(list, needles, groupLength, from, FILTER_PLACES);
  const { ignoredWord, multipliers, hashes } = hasher;
  const bits = Math.ceil(Math.log2(hasher.spellings));
  const shift = 32 - Math.min(Math.max(bits, MIN_BITS), MAX_BITS);
  const table = new Uint8Array(FILTER_PLACES * 2 ** (32 - shift));
  const buckets = fillBuckets(list, needles, shortest);
  /** For each bucket, at how many places its shortest needle has a whole group. */
  const reaches = buckets.map((members: readonly number[]): number =>
    Math.min(
      byteLengthOf(list, members[members.length - 1]) / list.unitSize - from - groupLength + 1,
      FILTER_PLACES,
    ),
  );
  // Past that, a bucket allows any group. The first entry says so, and all others start as copies of it.
  reaches.forEach((reach: number, bucket: number): void => {
    for (let place = 0; place < reach; place++) table[FILTER_PLACES - 1 - place] |= 1 << bucket;
  });
  for (let place = 0; place < FILTER_PLACES; place++) table[place] |= 0xff << buckets.length;
  for (let size = FILTER_PLACES; size < table.length; size *= 2) table.copyWithin(size, 0, size);
  buckets.forEach((members: readonly number[], bucket: number): void => {
    for (let place = 0; place < reaches[bucket]; place++) {
      for (const needle of members) {
        const count = hasher.hash(needle, from + place);
        for (let index = 0; index < count; index++)
          table[FILTER_PLACES * (hashes[index] >>> shift) + FILTER_PLACES - 1 - place] &= ~(
            1 << bucket
          );
      }
    }
  });
  return {
    kind: SHIFT_OR,
    table,
    buckets,
    places: [from],
    stride: 1,
    ignoredWord,
    multipliers,
    shift,
  };
}

/** The longest first. The largest bucket is split until all are in use. */
function fillBuckets(list: NeedleList, needles: readonly number[], shortest: number): number[][] {
  const lengthOf = (needle: number): number => byteLengthOf(list, needle) / list.unitSize;
  const startOf = (needle: number): number =>
    256 * unitAt(list, needle, 0) + unitAt(list, needle, 1);
  // Needles that start alike share groups, and so fill less of a bucket's table.
  const sorted = [...needles].sort(
    (a: number, b: number): number => lengthOf(b) - lengthOf(a) || startOf(a) - startOf(b),
  );
  const byLength = BUCKET_EDGES.map((): number[] => []);
  let bucket = 0;
  for (const needle of sorted) {
    while (lengthOf(needle) - shortest < BUCKET_EDGES[bucket]) bucket++;
    byLength[bucket].push(needle);
  }
  const buckets = byLength.filter(({ length }: number[]): boolean => length > 0);
  while (buckets.length < Math.min(BUCKETS, needles.length)) {
    const largest = buckets.reduce((a: number[], b: number[]) => (b.length > a.length ? b : a));
    buckets.splice(buckets.indexOf(largest) + 1, 0, largest.splice(largest.length >> 1));
  }
  return buckets;
}
