// The route for a set where there is no kernel. The twin of assembly/set/, without its filter of nibbles.

import type { Matches } from '../finder/matches.js';
import { type Route, sliceShifts } from '../finder/routes.js';
import { copyBytes, type Text } from '../input/bytes.js';
import { min } from '../input/numbers.js';
import * as layout from '../kernel/layout.js';
import type { ByteReader } from '../text/characters.js';
import { createReader } from '../text/folding.js';
import { searchByAutomaton } from './automaton.js';
import type { Filter } from './filters.js';
import { type KeyTable, keyBit } from './key-table.js';
import type { SetPattern } from './pattern.js';
import { byteLengthOf, childFor } from './trie.js';

/** Each check compares this much of a needle whatever the text, so that much is not held against it. */
const FREE_LENGTH = 16;

/** The naive search: down the trie from each shift. It has nothing to set up, and gets few shifts. */
export const setByTrie: Route<SetPattern> = (pattern, text, first, last, matches, end) => {
  const checker = new Checker(pattern, text, first, Math.min(last + pattern.maxLength, end));
  for (let shift = first; shift <= last && !matches.isFull; shift += pattern.unitSize) {
    const needle = shift < matches.resumePosition ? -1 : checker.longestInTrie(shift);
    if (needle >= 0) pattern.report(shift, needle, matches);
  }
  matches.work += checker.work + last - first;
  return last + pattern.unitSize;
};

export const setInTypeScript: Route<SetPattern> = (pattern, text, start, most, matches, end) => {
  const last = min(start + sliceShifts(pattern.maxLength, pattern.unitSize), most);
  const checker = new Checker(pattern, text, start, Math.min(last + pattern.maxLength, end));
  const gaveUpAt = checker.filterAndCheck(start, last, matches);
  matches.work += checker.work + last - start;
  if (gaveUpAt >= 0) searchByAutomaton(pattern, text, gaveUpAt, last, end, matches);
  return last + pattern.unitSize;
};

/** Compares candidates with the plain bytes, or with a folded copy that is made only where they lie. */
class Checker {
  /** Nodes visited and words compared. */
  work: number = 0;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  /** The position in the text of the first of `bytes`. */
  private readonly base: number;
  private readonly read: ByteReader | undefined;
  /** Checks only move on, so each byte is copied at most once. */
  private filled: number;

  constructor(
    private readonly pattern: SetPattern,
    private readonly text: Text,
    shift: number,
    private readonly end: number,
  ) {
    const { folding } = pattern.list;
    const isPlain = folding === undefined && typeof text !== 'string';
    this.base = isPlain ? 0 : shift;
    this.bytes = isPlain ? text : new Uint8Array(this.end - shift);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.read = isPlain ? undefined : createReader(folding, text, shift);
    this.filled = isPlain ? this.end : 0;
  }

  /** Reports the longest match at each shift. Gives the shift at which the budget ran out, or -1. */
  filterAndCheck(start: number, last: number, matches: Matches): number {
    const { pattern } = this;
    const { list, unitSize } = pattern;
    const { filter, keys } = pattern.lookup(false);
    const allowance = layout.WORK_ALLOWANCE + 2 * Math.min(pattern.maxLength, this.end - start);
    let resumeAt = 0;
    for (let first = start; first <= last; first += layout.SET_STRETCH * unitSize) {
      const count = Math.min((last - first) / unitSize + 1, layout.SET_STRETCH) | 0;
      this.readUnits(first, Math.min(count + layout.MAX_PREFIX, (this.end - first) / unitSize) | 0);
      const listed = (filter.kind === layout.GROUPS ? listByGroups : listByShiftOr)(filter, count);
      for (let place = 0; place < listed; place++) {
        const shift = first + unitSize * (candidates[place] >> layout.BUCKET_BITS);
        if (shift < resumeAt) continue;
        if (this.work > layout.WORK_PER_SHIFT * (shift - start) + allowance) return shift;
        const bucket = candidates[place] & ((1 << layout.BUCKET_BITS) - 1);
        const needle = this.longestAt(keys, shift, bucket);
        if (needle < 0) continue;
        pattern.report(shift, needle, matches);
        if (matches.isFull) return -1;
        resumeAt = shift + (matches.request.overlapping ? 1 : byteLengthOf(list, needle));
      }
    }
    return -1;
  }

  /** Fills `units` from the byte `first`. */
  private readUnits(first: number, length: number): void {
    const { text } = this;
    const { unitSize, lowByte } = this.pattern.list;
    if (typeof text === 'string')
      for (let unit = 0; unit < length; unit++) units[unit] = text.charCodeAt((first >> 1) + unit);
    else if (unitSize === 1) copyBytes(text, first, first + length, units, 0);
    else for (let unit = 0; unit < length; unit++) units[unit] = text[first + 2 * unit + lowByte];
  }

  /** The longest needle at `shift`, or -1 if neither it nor any other is in this bucket. */
  private longestAt(keys: KeyTable, shift: number, bucket: number): number {
    const { buckets, bits, slots, records } = keys;
    const keyLength = buckets[layout.BUCKET_SIZE * bucket + layout.BUCKET_KEY_LENGTH];
    if (shift + keyLength > this.end) return -1;
    this.fill(shift, shift + keyLength);
    const bit = keyBit(buckets, bucket, this.view, this.end - this.base, shift - this.base);
    if (((bits[bit >> 5] >> bit) & 1) === 0) return -1;
    const first = slots[bit >> layout.SLOT_BITS];
    const stop = slots[(bit >> layout.SLOT_BITS) + 1];
    if (stop - first > layout.MAX_SLOT_SIZE) return this.longestInTrie(shift);
    for (let record = first; record < stop; record++) {
      const at = layout.RECORD_SIZE * record;
      const length = records[at + layout.RECORD_LENGTH];
      if (this.countMatched(shift, records[at + layout.RECORD_START], 0, length) === length)
        return records[at + layout.RECORD_NEEDLE];
    }
    return -1;
  }

  longestInTrie(shift: number): number {
    const { trie } = this.pattern;
    const { nodes } = trie;
    for (let node = 0, matched = 0; ; this.work++) {
      const record = layout.NODE_SIZE * node;
      const depth = nodes[record + layout.NODE_DEPTH];
      matched = this.countMatched(shift, nodes[record + layout.NODE_START], matched, depth);
      if (matched < depth) return nodes[record + layout.NODE_INHERITED];
      this.fill(shift, shift + depth + 1);
      node =
        shift + depth < this.end ? childFor(trie, node, this.bytes[shift + depth - this.base]) : 0;
      if (node === 0) return nodes[record + layout.NODE_LONGEST];
    }
  }

  /** How many of `length` bytes from `start` in the list stand at `shift`, of which `known` do. */
  private countMatched(shift: number, start: number, known: number, length: number): number {
    const { bytes } = this;
    const needles = this.pattern.list.bytes;
    const at = shift - this.base;
    const most = Math.min(length, this.end - shift);
    this.fill(shift, shift + most);
    let matched = known;
    while (matched < most && bytes[at + matched] === needles[start + matched]) matched++;
    this.work += Math.max(matched - known - FREE_LENGTH, 0) >> 2;
    return matched;
  }

  private fill(start: number, end: number): void {
    if (end <= this.filled) return;
    for (let at = Math.max(start, this.filled); at < Math.min(end, this.end); at++)
      this.bytes[at - this.base] = (this.read as ByteReader)(at);
    this.filled = end;
  }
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
