// Boyer–Moore in TypeScript, behind the skip loop that suits the needle. The twin of assembly/needle/.

import type { Matches } from '../finder/matches.js';
import type { Route } from '../finder/routes.js';
import type { Text } from '../input/bytes.js';
import { min } from '../input/numbers.js';
import { WORK_ALLOWANCE, WORK_PER_SHIFT } from '../kernel/layout.js';
import { type ByteReader, MAX_CHARACTER } from '../text/characters.js';
import { createReader } from '../text/folding.js';
import type { Pattern } from './pattern.js';
import { GroupSkip, type Skip, WordSkip } from './skips.js';
import { MIN_GROUPED_LENGTH } from './tables.js';

/** On fewer shifts than this, setting a skip up costs more than it can save. */
const MIN_SHIFTS_TO_SKIP = 64;
/** Building a group table costs about as much as the word skip does on this many bytes. */
const BYTES_BEFORE_GROUPS = 4096;

/** What comparing a byte here costs, in bytes that the kernel would search in that time. */
const COMPARISON_COST = 8;

/** The route for the engine `'js'`, and for as long as the kernel is not loaded. */
export const inTypeScript: Route<Pattern> = (pattern, text, shift, lastShift, matches, end) => {
  if (pattern.wildBits) return byMask(pattern, text, shift, lastShift, matches, end);
  const shifts = lastShift - shift;
  pattern.groupCredit.pass(shifts);
  let skip: Skip | undefined;
  if (shifts >= MIN_SHIFTS_TO_SKIP) {
    const isWorthTable = pattern.searched + shifts >= BYTES_BEFORE_GROUPS;
    if (isWorthTable && pattern.bytes.length >= MIN_GROUPED_LENGTH)
      skip = new GroupSkip(pattern, text, lastShift, undefined);
    else if (typeof text !== 'string') skip = new WordSkip(pattern, text, lastShift);
  }
  return compareAndShift(pattern, text, shift, lastShift, matches, skip);
};

/** The route for a long needle, which skips most of the text. It gives way to the kernel when that stops paying. */
export const byGroups: Route<Pattern> = (pattern, text, shift, lastShift, matches) => {
  const { fragmentCredit, groupCredit } = pattern;
  // Where it stands in for the search by a fragment, it stops when that has rested.
  const last = fragmentCredit.isResting ? min(lastShift, shift + fragmentCredit.rest) : lastShift;
  const skip = new GroupSkip(pattern, text, last, groupCredit);
  const next = compareAndShift(pattern, text, shift, last, matches, skip);
  fragmentCredit.pass(next - shift);
  return next;
};

function compareAndShift(
  pattern: Pattern,
  text: Text,
  firstShift: number,
  lastShift: number,
  matches: Matches,
  skip: Skip | undefined,
): number {
  const { bytes, unitSize, folding } = pattern;
  const { length } = bytes;
  const { badCharacter, goodSuffix } = pattern.shiftTables();
  const credit = skip?.credit;
  const byteAt = createReader(folding, text, firstShift);
  let shift = firstShift;
  let known = 0; // Galil rule: the last match has covered this many bytes, which need no comparing.
  let work = 0;

  while (shift <= lastShift && !matches.isFull && !credit?.isResting) {
    const budget = WORK_PER_SHIFT * (shift - firstShift) + WORK_ALLOWANCE + 2 * length;
    if (skip && known === 0 && work <= budget) shift = skip.next(shift);
    if (shift > lastShift) break;

    const matched =
      folding === undefined && typeof text !== 'string'
        ? matchPlain(bytes, text, shift, length - 1, length - known)
        : matchRead(bytes, text, byteAt, shift, length - known);
    work += matched + 1;
    credit?.settle(0, COMPARISON_COST * (matched + 1));

    if (matched < length - known) {
      const badCharacterShift =
        (badCharacter[byteAt(shift + length - 1 - matched)] - matched + unitSize - 1) & -unitSize;
      shift += Math.max(badCharacterShift, goodSuffix[matched >> (unitSize - 1)]);
      known = 0;
    } else {
      matches.addAt(shift, length);
      const advance = matches.request.overlapping ? goodSuffix[goodSuffix.length - 1] : length;
      known = length - advance;
      shift += advance;
    }
  }
  matches.work += work + (skip?.work ?? 0);
  return shift;
}

/** How many of `count` bytes match, leftward from the needle's byte `last`. */
function matchPlain(
  needle: Uint8Array,
  text: Text,
  shift: number,
  last: number,
  count: number,
): number {
  let matched = 0;
  if (typeof text !== 'string')
    while (matched < count && text[shift + last - matched] === needle[last - matched]) matched++;
  else {
    // In whole code units, so it may be a byte short.
    for (let at = last & -2; matched < count; at -= 2, matched += 2)
      if (text.charCodeAt((shift + at) >> 1) !== (needle[at] | (needle[at + 1] << 8))) break;
  }
  return matched;
}

/**
 * The same from the needle's end, for a string or a folded text, which `byteAt` reads. That is slow, so it jumps over
 * runs in which the text equals the needle without folding. Such a run may start or end inside a character,
 * so its two ends are compared again with folding.
 */
function matchRead(
  needle: Uint8Array,
  text: Text,
  byteAt: ByteReader,
  shift: number,
  count: number,
): number {
  let matched = 0;
  while (matched < count) {
    const index = needle.length - 1 - matched;
    if (byteAt(shift + index) !== needle[index]) break;
    if (++matched % MAX_CHARACTER !== 0) continue;
    const left = count - matched + MAX_CHARACTER;
    const run = matchPlain(needle, text, shift, index + MAX_CHARACTER - 1, left);
    matched += Math.max(run - 2 * MAX_CHARACTER, 0);
  }
  return matched;
}

/** No shift rule holds across a wildcard, so each shift that the skip loop leaves is compared. */
const byMask: Route<Pattern> = (pattern, anyText, firstShift, lastShift, matches) => {
  const { bytes, wildBits } = pattern;
  const { length } = bytes;
  const text = anyText as Uint8Array;
  const skip = new WordSkip(pattern, text, lastShift);
  // Inside a run of one repeated byte every shift gives the same result, so only the first is compared.
  let [runEnd, wasInRun, isMatch] = [0, false, false];
  let shift = firstShift;
  while (!matches.isFull && (shift = skip.next(shift)) <= lastShift) {
    const isSameRun: boolean = shift <= runEnd && text[shift] === text[runEnd - 1];
    if (!isSameRun) runEnd = shift + 1;
    while (runEnd < shift + length && text[runEnd] === text[shift]) runEnd++;
    const isInRun: boolean = runEnd === shift + length;
    if (!(isSameRun && isInRun && wasInRun)) {
      const matched = countMasked(bytes, wildBits as Uint8Array, text, shift);
      matches.work += matched + 1;
      isMatch = matched === length;
    }
    wasInRun = isInRun;
    if (isMatch) matches.addAt(shift, length);
    shift += isMatch && !matches.request.overlapping ? length : 1;
  }
  matches.work += skip.work;
  return shift;
};

/** How many of the first bytes of a needle with wildcards match at `shift`. */
function countMasked(
  bytes: Uint8Array,
  wildBits: Uint8Array,
  text: Uint8Array,
  shift: number,
): number {
  let matched = 0;
  while (matched < bytes.length && (text[shift + matched] & ~wildBits[matched]) === bytes[matched])
    matched++;
  return matched;
}

/** The route for a few dozen shifts of a short, exact needle. It has nothing to set up. */
export const byScan: Route<Pattern> = ({ bytes }, text, first, lastShift, matches) => {
  const advance = matches.request.overlapping ? 1 : bytes.length;
  for (let at = first; at <= lastShift && !matches.isFull; at += advance) {
    if ((at = scan(bytes, text as Uint8Array, at, lastShift)) < 0) break;
    matches.addAt(at, bytes.length);
  }
  matches.work += lastShift - first;
  return lastShift + 1;
};

/**
 * The naive search: the first match at the shifts `first` to `last`, or -1. It may compare the whole needle at each
 * shift, so it gets only needles of bounded length.
 */
export function scan(needle: Uint8Array, text: Uint8Array, first: number, last: number): number {
  const end = needle.length - 1;
  const firstByte = needle[0];
  const lastByte = needle[end];
  for (let shift = first; shift <= last; shift++) {
    if (text[shift] !== firstByte || text[shift + end] !== lastByte) continue;
    let index = end - 1;
    while (index > 0 && text[shift + index] === needle[index]) index--;
    if (index <= 0) return shift;
  }
  return -1;
}
