// The bad-character rule for a set, after Wu and Manber. Any match covers one of the groups of
// bytes that are read, a stride apart, and a table tells at which places needles have that group.
// Each bit of an entry is a shift: bit 0 says that a needle has the group at its last place.

import { FILTER_PLACES, GROUPS } from '../format.js';
import type { NeedleList } from '../needle-list.js';
import { type Filter, GroupHasher } from './filter.js';

/** Slots for each entry, as a power of two: about one group in 256 passes falsely. */
const SPARSITY = 8;
const MIN_BITS = 10;
/** 256 KiB: a larger table loses more in the cache than it gains, until this one would be full. */
const MAX_CACHED_BITS = 18;
const MIN_SPARSITY = 1;
const MAX_BITS = 26;

export function strideOf(prefixLength: number, groupLength: number): number {
  return Math.min(prefixLength - groupLength + 1, FILTER_PLACES);
}

export function buildGroupFilter(
  list: NeedleList,
  needles: readonly number[],
  prefixLength: number,
  groupLength: number,
): Filter {
  const stride = strideOf(prefixLength, groupLength);
  // The groups lie late, since needles often start alike.
  const from = prefixLength - groupLength - stride + 1;
  const hasher = new GroupHasher(list, needles, groupLength, from, stride);
  const { ignoredWord, multipliers, hashes } = hasher;
  const needed = Math.ceil(Math.log2(hasher.spellings * stride));
  const bits = Math.max(
    Math.min(needed + SPARSITY, MAX_CACHED_BITS),
    needed + MIN_SPARSITY,
    MIN_BITS,
  );
  const shift = 32 - Math.min(bits, 8 * groupLength, MAX_BITS);
  const table = new Uint8Array(2 ** (32 - shift));
  for (const needle of needles) {
    for (let place = 0; place < stride; place++) {
      const count = hasher.hash(needle, from + place);
      for (let index = 0; index < count; index++)
        table[hashes[index] >>> shift] |= 1 << (stride - 1 - place);
    }
  }
  return {
    kind: GROUPS,
    table,
    buckets: [needles],
    places: [from],
    stride,
    ignoredWord,
    multipliers,
    shift,
  };
}
