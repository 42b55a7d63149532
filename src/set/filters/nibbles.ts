// The filter for a few short needles, after Hyperscan's Teddy. Needles are put in eight buckets, and
// for each of three places, two tables give the buckets that allow a byte's low and high half.

import { NIBBLES } from '../format.js';
import { byteLengthOf, type NeedleList, unitAt } from '../needle-list.js';
import { alikeBytes, type Filter } from './filter.js';

const NIBBLE_PLACES = 3;
const NIBBLE_BUCKETS = 8;

/** Its table is six of 16 bytes, and then a vector that masks a nibble. */
export function buildNibbleFilter(
  list: NeedleList,
  unsorted: readonly number[],
  prefixLength: number,
): Filter {
  const alike = alikeBytes(list);
  const needles = [...unsorted].sort(
    (a: number, b: number): number => byteLengthOf(list, a) - byteLengthOf(list, b),
  );
  const hasPlace = (needle: number, place: number): boolean =>
    place * list.unitSize < byteLengthOf(list, needle);
  // Where needles differ, text does too: in UTF-8, not in the first byte of each letter.
  const variety = (place: number): number =>
    new Set(
      needles.map((needle: number): number =>
        hasPlace(needle, place) ? unitAt(list, needle, place) : -1,
      ),
    ).size;
  const places = [...Array(Math.max(prefixLength, NIBBLE_PLACES)).keys()]
    .sort((a: number, b: number): number => variety(b) - variety(a) || b - a)
    .slice(0, NIBBLE_PLACES);
  const table = new Uint8Array(32 * NIBBLE_PLACES + 16).fill(0x0f, 32 * NIBBLE_PLACES);
  needles.forEach((needle: number, rank: number): void => {
    // They come by length, and a short one allows any byte past its end, so neighbours share.
    const bucket = 1 << Math.floor((rank * NIBBLE_BUCKETS) / needles.length);
    places.forEach((place: number, slot: number): void => {
      const tables = table.subarray(32 * slot, 32 * slot + 32);
      if (!hasPlace(needle, place))
        for (let nibble = 0; nibble < 32; nibble++) tables[nibble] |= bucket;
      else {
        for (const byte of alike[unitAt(list, needle, place)]) {
          tables[byte & 0xf] |= bucket;
          tables[16 + (byte >> 4)] |= bucket;
        }
      }
    });
  });
  const unhashed = { stride: 1, ignoredWord: 0, multipliers: [], shift: 0 };
  return { kind: NIBBLES, table, buckets: [needles], places, ...unhashed };
}

/** At what share of places it would pass a text whose bytes have these shares. */
export function shareOfPassing({ table }: Filter, shares: Float64Array): number {
  const passing = new Array<number>(NIBBLE_BUCKETS).fill(1);
  for (let at = 0; at < 32 * NIBBLE_PLACES; at += 32) {
    const allowed = new Array<number>(NIBBLE_BUCKETS).fill(0);
    for (let high = 0; high < 16; high++) {
      const highBuckets = table[at + 16 + high];
      for (let low = 0; low < 16 && highBuckets !== 0; low++)
        for (let buckets = highBuckets & table[at + low]; buckets !== 0; buckets &= buckets - 1)
          allowed[31 - Math.clz32(buckets & -buckets)] += shares[16 * high + low];
    }
    for (let bucket = 0; bucket < NIBBLE_BUCKETS; bucket++) passing[bucket] *= allowed[bucket];
  }
  return Math.min(
    passing.reduce((sum: number, own: number): number => sum + own),
    1,
  );
}
