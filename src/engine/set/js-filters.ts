// A set's filters in TypeScript. The twin of assembly/set/filters.ts, without its nibbles.

import { copyBytes } from '../../input/bytes.js';
import type { Filter } from '../../pattern/set/filter.js';
import { BUCKET_BITS, FILTER_PLACES, GROUPS, MAX_PREFIX } from '../../pattern/set/format.js';
import type { NeedleList } from '../../pattern/set/needle-list.js';
import { SET_STRETCH } from '../wasm/layout.js';
import type { Window } from '../windows.js';

/** A stretch's code units, one byte of each, with room for the words that are read past them. */
const units = new Uint8Array(SET_STRETCH + 2 * MAX_PREFIX);
const words = new DataView(units.buffer);
/** Each is a unit of the stretch, shifted left by `BUCKET_BITS`, and a bucket. They ascend. */
export const candidates: Uint16Array = new Uint16Array(SET_STRETCH << BUCKET_BITS);

/** Fills `candidates` for `count` units from the byte `first`. Gives their number. */
export function listCandidates(
  { unitSize, lowByte }: NeedleList,
  filter: Filter,
  { text, end }: Window,
  first: number,
  count: number,
): number {
  const length = Math.min(count + MAX_PREFIX, (end - first) / unitSize) | 0;
  if (typeof text === 'string')
    for (let unit = 0; unit < length; unit++) units[unit] = text.charCodeAt((first >> 1) + unit);
  else if (unitSize === 1) copyBytes(text, first, first + length, units, 0);
  else for (let unit = 0; unit < length; unit++) units[unit] = text[first + 2 * unit + lowByte];
  return filter.kind === GROUPS ? listByGroups(filter, count) : listByShiftOr(filter, count);
}

function listByGroups(filter: Filter, count: number): number {
  const { stride, looseWord, shift, table } = filter;
  const { 0: from } = filter.places;
  const { 0: multiplier0, 1: multiplier1 } = filter.multipliers;
  let listed = 0;
  for (let at = stride - 1, end = count + stride - 1; at < end; at += stride) {
    const hash =
      (Math.imul(words.getInt32(from + at, true) | looseWord, multiplier0 | 0) +
        Math.imul(words.getInt32(from + at + 4, true) | looseWord, multiplier1 | 0)) |
      0;
    for (let places = table[hash >>> shift]; places !== 0; places &= places - 1) {
      const start = at - stride + 32 - Math.clz32(places & -places);
      if (start < count) candidates[listed++] = start << BUCKET_BITS;
    }
  }
  return listed;
}

function listByShiftOr(
  { places, multipliers, looseWord, shift, table }: Filter,
  count: number,
): number {
  const entries = new DataView(table.buffer);
  const { 0: from } = places;
  const multiplier = multipliers[0] | 0;
  // The two halves of the state. Its lowest byte is for the start seven places back.
  let low = -1;
  let high = -1;
  let listed = 0;
  for (let start = 1 - FILTER_PLACES; start < count; start++) {
    const group = words.getInt32(from + start + FILTER_PLACES - 1, true) | looseWord;
    const entry = (Math.imul(group, multiplier) >>> shift) << 3;
    low = (low >>> 8) | (high << 24) | entries.getInt32(entry, true);
    high = (high >>> 8) | entries.getInt32(entry + 4, true);
    for (let buckets = ~low & 0xff; buckets !== 0; buckets &= buckets - 1)
      candidates[listed++] = (start << BUCKET_BITS) | (31 - Math.clz32(buckets & -buckets));
  }
  return listed;
}
