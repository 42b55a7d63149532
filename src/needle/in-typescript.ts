// The TypeScript engine: Boyer–Moore behind the skip loop that suits the needle.

import type { Text } from '../finder/finder.js';
import type { Tally } from '../finder/matches.js';
import { type Engine, spanOf, type Window } from '../finder/windows.js';
import { WORK_ALLOWANCE, WORK_PER_SHIFT } from '../kernel/layout.js';
import { type ByteReader, createReader } from '../text/folding.js';
import type { Credit } from './credit.js';
import { GroupSkip, MIN_GROUPED_LENGTH } from './group-skip.js';
import type { Pattern, Plan } from './pattern.js';
import { type Skip, WordSkip } from './word-skip.js';

/** On fewer shifts than this, setting a skip up costs more than it can save. */
const MIN_SPAN_TO_SKIP = 64;
/** Building a group table costs about as much as the word skip does on this many bytes. */
const BYTES_BEFORE_GROUPS = 4096;

export const JS_ENGINE: Engine<Plan> = {
  search(plan: Plan, window: Window, tally: Tally): number {
    const skip = createSkip(plan, window, tally);
    plan.searched += spanOf(window);
    return compareAndShift(plan.pattern, window, tally, skip, undefined);
  },
};

/** Gives way to the kernel when its credit runs out. */
export const GROUPS_ENGINE: Engine<Plan> = {
  search({ pattern, credit }: Plan, window: Window, tally: Tally): number {
    const skip = new GroupSkip(pattern, window, tally.direction, credit);
    return compareAndShift(pattern, window, tally, skip, credit);
  },
};

function createSkip(plan: Plan, window: Window, { direction }: Tally): Skip | undefined {
  const { pattern } = plan;
  const { text, shift, finalShift } = window;
  const span = spanOf(window);
  if (span < MIN_SPAN_TO_SKIP) return undefined;
  if (plan.maxLength >= MIN_GROUPED_LENGTH && plan.searched + span >= BYTES_BEFORE_GROUPS)
    return new GroupSkip(pattern, window, direction, undefined);
  if (typeof text === 'string') return undefined;
  const first = Math.min(shift, finalShift);
  return new WordSkip(pattern, text, first, first + span, direction);
}

// The compare-and-shift loop in pure TypeScript. The twin of assembly/needle/boyer-moore.ts.

/** What comparing a byte here costs, in bytes that the kernel would search in that time. */
const COMPARISON_COST = 8;

/** Gives the next shift to try. With a `credit`, it stops when that runs out. */
export function compareAndShift(
  pattern: Pattern,
  window: Window,
  tally: Tally,
  skip: Skip | undefined,
  credit: Credit | undefined,
): number {
  const { bytes, unitSize, folding } = pattern;
  const { length } = bytes;
  const { direction, overlapping } = tally;
  const { text, shift: firstShift, finalShift } = window;
  const { badCharacter, goodSuffix } = pattern.shiftTables(direction);
  const byteAt = createReader(folding, text, Math.min(firstShift, finalShift));
  const firstCompared = direction > 0 ? length - 1 : 0;
  let shift = firstShift;
  let known = 0; // Galil rule: the bytes that the last match has already vouched for.
  let work = 0;

  while (direction * (finalShift - shift) >= 0 && !tally.isFull && !credit?.isResting) {
    const progress = direction * (shift - firstShift);
    if (skip && known === 0 && work <= WORK_PER_SHIFT * progress + WORK_ALLOWANCE + 2 * length) {
      shift = skip.next(shift);
      if (direction * (finalShift - shift) < 0) break;
    }

    const matched =
      folding === undefined && typeof text !== 'string'
        ? matchPlain(bytes, text, shift, firstCompared, length - known, direction)
        : matchRead(bytes, text, byteAt, shift, firstCompared, length - known, direction);
    work += matched + 1;
    credit?.settle(0, COMPARISON_COST * (matched + 1));

    let advance: number;
    if (matched < length - known) {
      const byte = byteAt(shift + firstCompared - direction * matched);
      const badCharacterShift = (badCharacter[byte] - matched + unitSize - 1) & -unitSize;
      const goodSuffixShift = goodSuffix[matched >> (unitSize - 1)];
      advance = Math.max(badCharacterShift, goodSuffixShift);
      known = 0;
    } else {
      tally.add(shift, length);
      advance = overlapping ? goodSuffix[goodSuffix.length - 1] : length;
      known = length - advance;
    }
    shift += direction * advance;
  }
  tally.work += work + (skip?.work ?? 0);
  return shift;
}

// The comparison at one shift. The twin of assembly/needle/compare.ts.

/** The most bytes in a character, and a whole number of code units. */
const MAX_CHARACTER = 4;

/** How many of `count` bytes match, from the needle's byte `first` against the direction. */
export function matchPlain(
  needle: Uint8Array,
  text: Uint8Array,
  shift: number,
  first: number,
  count: number,
  direction: number,
): number {
  let matched = 0;
  for (
    let index = first;
    matched < count && text[shift + index] === needle[index];
    index -= direction
  )
    matched++;
  return matched;
}

/** The same in whole code units, so it may be a byte short. */
function matchUnits(
  needle: Uint8Array,
  text: string,
  shift: number,
  first: number,
  count: number,
  direction: number,
): number {
  let matched = 0;
  for (let index = first & -2; matched < count; index -= 2 * direction) {
    if (text.charCodeAt((shift + index) >> 1) !== (needle[index] | (needle[index + 1] << 8))) break;
    matched += 2;
  }
  return matched;
}

/**
 * The same for a text that is read by `byteAt`. That is slow, and needless well inside a run that
 * equals the needle as it stands: the needle is folded already.
 */
export function matchRead(
  needle: Uint8Array,
  text: Text,
  byteAt: ByteReader,
  shift: number,
  first: number,
  count: number,
  direction: number,
): number {
  let matched = 0;
  while (matched < count) {
    const index = first - direction * matched;
    if (byteAt(shift + index) !== needle[index]) break;
    if (++matched % MAX_CHARACTER !== 0) continue;
    const runStart = index + direction * (MAX_CHARACTER - 1);
    const most = count - matched + MAX_CHARACTER;
    const run =
      typeof text === 'string'
        ? matchUnits(needle, text, shift, runStart, most, direction)
        : matchPlain(needle, text, shift, runStart, most, direction);
    matched += Math.max(run - 2 * MAX_CHARACTER, 0);
  }
  return matched;
}
