// The TypeScript engine for a set. The twin of assembly/set/, without its filter of nibbles.

import { copyBytes } from '../../input/bytes.js';
import {
  MAX_PREFIX,
  NODE_DEPTH,
  NODE_INHERITED,
  NODE_LONGEST,
  NODE_SIZE,
  NODE_START,
} from '../../pattern/set/format.js';
import type { GroupFilter } from '../../pattern/set/group-filter.js';
import { byteLengthOf } from '../../pattern/set/needle-list.js';
import type { SetPattern } from '../../pattern/set/set-pattern.js';
import { hashStart } from '../../pattern/set/shortcuts.js';
import { childFor } from '../../pattern/set/trie.js';
import { WORK_ALLOWANCE, WORK_PER_SHIFT } from '../skip/budget.js';
import type { Tally } from '../tally.js';
import { SET_STRETCH } from '../wasm/layout.js';
import type { Engine, Window } from '../windows.js';
import { lastShiftOf, searchByAutomaton } from './guard.js';
import type { SetPlan } from './plan.js';
import { Subject } from './subject.js';

/** A stretch's code units, one byte of each, with room for the words that are read past them. */
const units = new Uint8Array(SET_STRETCH + 2 * MAX_PREFIX);
const unitWords = new DataView(units.buffer);
/** A bit for each of them at which a match may start. */
const candidates = new Int32Array(SET_STRETCH / 32);
/** Nodes visited and words compared by the current window's checks. */
let work = 0;

export const JS_SET_ENGINE: Engine<SetPlan> = {
  search(plan: SetPlan, window: Window, tally: Tally): number {
    const last = lastShiftOf(plan, window, tally);
    work = 0;
    const gaveUpAt = filterAndCheck(plan, window, last, tally);
    tally.work += work + last - window.shift;
    if (gaveUpAt >= 0) searchByAutomaton(plan, window, gaveUpAt, last, tally);
    return last + plan.unitSize;
  },
};

/** Gives the shift at which the budget ran out, or -1. */
function filterAndCheck(plan: SetPlan, window: Window, last: number, tally: Tally): number {
  const { pattern, unitSize } = plan;
  const subject = new Subject(pattern.list.folding, window, last + plan.maxLength);
  const allowance = WORK_ALLOWANCE + 2 * plan.maxLength;
  let resumeAt = 0;
  for (let first = window.shift; first <= last; first += SET_STRETCH * unitSize) {
    const count = Math.min((last - first) / unitSize + 1, SET_STRETCH) | 0;
    markCandidates(pattern, window, first, count);
    for (let block = 0; block < count; block += 32) {
      for (let marks = candidates[block >> 5]; marks !== 0; marks &= marks - 1) {
        const shift = first + unitSize * (block + 31 - Math.clz32(marks & -marks));
        if (shift < resumeAt) continue;
        if (work > WORK_PER_SHIFT * (shift - window.shift) + allowance) return shift;
        const needle = longestAt(pattern, subject, shift, subject.end - shift);
        if (needle < 0) continue;
        plan.report(shift, needle, tally);
        if (tally.isFull) return -1;
        if (!tally.overlapping) resumeAt = shift + byteLengthOf(pattern.list, needle);
      }
    }
  }
  return -1;
}

function markCandidates(
  pattern: SetPattern,
  { text, end }: Window,
  first: number,
  count: number,
): void {
  const { unitSize, lowByte } = pattern.list;
  const length = Math.min(count + MAX_PREFIX, (end - first) / unitSize) | 0;
  if (typeof text === 'string')
    for (let unit = 0; unit < length; unit++) units[unit] = text.charCodeAt((first >> 1) + unit);
  else if (unitSize === 1) copyBytes(text, first, first + length, units, 0);
  else for (let unit = 0; unit < length; unit++) units[unit] = text[first + 2 * unit + lowByte];
  for (let block = 0; block < count; block += 32) candidates[block >> 5] = 0;
  for (const filter of pattern.portableFilters()) applyFilter(filter, count);
}

function applyFilter(filter: GroupFilter, count: number): void {
  const { stride, from, looseWord, shift, table } = filter;
  const { 0: multiplier0, 1: multiplier1 } = filter.multipliers;
  for (let at = stride - 1, end = count + stride - 1; at < end; at += stride) {
    const hash =
      (Math.imul(wordAt(from + at) | looseWord, multiplier0 | 0) +
        Math.imul(wordAt(from + at + 4) | looseWord, multiplier1 | 0)) |
      0;
    for (let places = table[hash >>> shift]; places !== 0; places &= places - 1) {
      const start = at - stride + 32 - Math.clz32(places & -places);
      if (start < count && hasPrefix(filter, start)) candidates[start >> 5] |= 1 << start;
    }
  }
}

function hasPrefix(
  { words, wordMultipliers, looseWord, prefixShift, prefixes }: GroupFilter,
  start: number,
): boolean {
  let hash = 0;
  for (let word = 0; word < 3; word++)
    hash = (hash + Math.imul(wordAt(start + words[word]) | looseWord, wordMultipliers[word])) | 0;
  const slot = hash >>> prefixShift;
  return ((prefixes[slot >> 5] >> slot) & 1) !== 0;
}

function wordAt(unit: number): number {
  return unitWords.getInt32(unit, true);
}

/** The longest needle that starts at `shift` and fits in `room` bytes, or -1. */
function longestAt(
  { list, trie, shortcuts }: SetPattern,
  subject: Subject,
  shift: number,
  room: number,
): number {
  const { nodes } = trie;
  const { bytes } = subject;
  const at = shift - subject.base;
  let node = 0;
  // Until this many bytes have matched, the node may be that of other bytes with the same hash.
  let unconfirmed = shortcuts.length;
  if (room >= unconfirmed) {
    subject.fill(shift, shift + unconfirmed);
    node = shortcuts.nodes[hashStart(bytes, at, unconfirmed) >>> shortcuts.shift];
  }
  for (let matched = 0; ; ) {
    const depth = nodes[NODE_SIZE * node + NODE_DEPTH];
    const start = nodes[NODE_SIZE * node + NODE_START];
    const end = Math.min(depth, room);
    subject.fill(shift, shift + Math.min(depth + 1, room));
    const before = matched;
    while (matched < end && bytes[at + matched] === list.bytes[start + matched]) matched++;
    work += 1 + ((matched - before) >> 2);

    if (matched < unconfirmed) {
      node = unconfirmed = matched = 0;
      continue;
    }
    if (matched < depth) return nodes[NODE_SIZE * node + NODE_INHERITED];
    const child = depth < room ? childFor(trie, node, bytes[at + depth]) : 0;
    if (child === 0) return nodes[NODE_SIZE * node + NODE_LONGEST];
    node = child;
  }
}
