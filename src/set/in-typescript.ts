// A set's routes without the kernel. The twin of assembly/set/, without its filter of nibbles.

import * as layout from '../core/layout.js';
import { min } from '../core/numbers.js';
import { copyBytes, type Text } from '../input/text.js';
import { createReader } from '../text/folding.js';
import { searchByAutomaton } from './automaton.js';
import type { Filter } from './filters.js';
import { CROWDED, longestByKey } from './key-table.js';
import type { SetPattern } from './pattern.js';
import { type Route, sliceShifts } from './routes.js';
import { byteLengthOf, type NeedleList } from './trie.js';

/** The naive search: down the trie from each shift. It has nothing to set up, and gets few shifts. */
export const setByTrie: Route<SetPattern> = (pattern, text, first, last, matches, end) => {
  const read = createReader(pattern.list.folding, text, first);
  for (let shift = first; shift <= last && !matches.isFull; shift += pattern.unitSize) {
    const needle =
      shift < matches.resumePosition ? -1 : pattern.longestAt(read, shift, end, matches);
    if (needle >= 0) pattern.report(shift, needle, matches);
  }
  return last + pattern.unitSize;
};

export const setInTypeScript: Route<SetPattern> = (pattern, text, start, most, matches, end) => {
  const { list, unitSize } = pattern;
  const last = min(start + sliceShifts(pattern.maxLength, unitSize), most);
  const filter = pattern.filter(false);
  const read = createReader(list.folding, text, start);
  // Keys are hashed straight from the text, so a string or a folded text is left to the trie.
  const isPlain = typeof text !== 'string' && !list.folding;
  const view = isPlain ? new DataView(text.buffer, text.byteOffset, end) : undefined;
  const keys = view && pattern.keyTable(filter);
  matches.work += last - start;
  const allowance = matches.work + layout.WORK_ALLOWANCE + 2 * min(pattern.maxLength, end - start);
  let resumeAt = 0;
  for (let first = start; first <= last; first += layout.SET_STRETCH * unitSize) {
    const count = min((last - first) / unitSize + 1, layout.SET_STRETCH) | 0;
    readUnits(list, text, first, min(count + layout.MAX_PREFIX, (end - first) / unitSize) | 0);
    const listed = (filter.kind === layout.GROUPS ? listByGroups : listByShiftOr)(filter, count);
    for (let place = 0; place < listed; place++) {
      const shift = first + unitSize * (candidates[place] >> layout.BUCKET_BITS);
      if (shift < resumeAt) continue;
      if (matches.work > layout.WORK_PER_SHIFT * (shift - start) + allowance) {
        searchByAutomaton(pattern, text, shift, last, end, matches);
        return last + unitSize;
      }
      const bucket = candidates[place] & ((1 << layout.BUCKET_BITS) - 1);
      let needle = keys ? longestByKey(keys, list, bucket, view, shift, end, matches) : CROWDED;
      if (needle === CROWDED) needle = pattern.longestAt(read, shift, end, matches);
      if (needle < 0) continue;
      pattern.report(shift, needle, matches);
      if (matches.isFull) return shift + unitSize;
      resumeAt = shift + (matches.request.overlapping ? 1 : byteLengthOf(list, needle));
    }
  }
  return last + unitSize;
};

/** Fills `units` from the byte `first`. */
function readUnits(
  { unitSize, lowByte }: NeedleList,
  text: Text,
  first: number,
  length: number,
): void {
  if (typeof text === 'string')
    for (let unit = 0; unit < length; unit++) units[unit] = text.charCodeAt((first >> 1) + unit);
  else if (unitSize === 1) copyBytes(text, first, first + length, units, 0);
  else for (let unit = 0; unit < length; unit++) units[unit] = text[first + 2 * unit + lowByte];
}

/** A stretch's code units, one byte of each, with room for the words that are read past them. */
const units = new Uint8Array(layout.SET_STRETCH + 2 * layout.MAX_PREFIX);
const words = new DataView(units.buffer);
/** Each is a unit of the stretch, shifted left by `BUCKET_BITS`, and a bucket. They ascend. */
const candidates: Uint16Array = new Uint16Array(layout.SET_STRETCH << layout.BUCKET_BITS);

/** Fills `candidates` for the first `count` of `units`, and gives their number. */
function listByGroups(filter: Filter, count: number): number {
  const { stride, ignoredWord, shift, table } = filter;
  const { 0: from } = filter.places;
  const { 0: multiplier0, 1: multiplier1 } = filter.multipliers;
  let listed = 0;
  for (let at = stride - 1, end = count + stride - 1; at < end; at += stride) {
    const hash =
      (Math.imul(words.getInt32(from + at, true) | ignoredWord, multiplier0 | 0) +
        Math.imul(words.getInt32(from + at + 4, true) | ignoredWord, multiplier1 | 0)) |
      0;
    for (let places = table[hash >>> shift]; places !== 0; places &= places - 1) {
      const start = at - stride + 32 - Math.clz32(places & -places);
      if (start < count) candidates[listed++] = start << layout.BUCKET_BITS;
    }
  }
  return listed;
}

function listByShiftOr(filter: Filter, count: number): number {
  const { places, multipliers, ignoredWord, shift, table } = filter;
  const entries = new DataView(table.buffer);
  const { 0: from } = places;
  const multiplier = multipliers[0] | 0;
  // The two halves of the state. Its lowest byte is for the start seven places back.
  let low = -1;
  let high = -1;
  let listed = 0;
  for (let start = 1 - layout.FILTER_PLACES; start < count; start++) {
    const group = words.getInt32(from + start + layout.FILTER_PLACES - 1, true) | ignoredWord;
    const entry = (Math.imul(group, multiplier) >>> shift) << 3;
    low = (low >>> 8) | (high << 24) | entries.getInt32(entry, true);
    high = (high >>> 8) | entries.getInt32(entry + 4, true);
    for (let buckets = ~low & 0xff; buckets !== 0; buckets &= buckets - 1)
      candidates[listed++] = (start << layout.BUCKET_BITS) | (31 - Math.clz32(buckets & -buckets));
  }
  return listed;
}
