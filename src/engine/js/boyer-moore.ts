// The compare-and-shift loop in pure TypeScript. The twin of assembly/needle/boyer-moore.ts.

import type { ByteReader } from '../../pattern/folding.js';
import type { Pattern } from '../../pattern/pattern.js';
import { WORK_ALLOWANCE, WORK_PER_SHIFT } from '../skip/budget.js';
import type { Credit } from '../skip/credit.js';
import type { Skip } from '../skip/skip.js';
import type { Tally } from '../tally.js';
import type { Window } from '../windows.js';
import { createReader } from './reader.js';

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
  const { bytes, unitSize } = pattern;
  const { length } = bytes;
  const { direction, overlapping } = tally;
  const { shift: firstShift, finalShift } = window;
  const { badCharacter, goodSuffix } = pattern.shiftTables(direction);
  const byteAt = createReader(pattern.folding, window.text, Math.min(firstShift, finalShift));
  const plainText =
    pattern.folding === undefined && typeof window.text !== 'string' ? window.text : undefined;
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

    const matched = plainText
      ? matchPlain(bytes, plainText, shift, firstCompared, length - known, direction)
      : matchRead(bytes, byteAt, shift, firstCompared, length - known, direction);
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

/** How many of `count` bytes match, from the needle's byte `first` against the direction. */
function matchRead(
  needle: Uint8Array,
  byteAt: ByteReader,
  shift: number,
  first: number,
  count: number,
  direction: number,
): number {
  let matched = 0;
  for (
    let index = first;
    matched < count && byteAt(shift + index) === needle[index];
    index -= direction
  )
    matched++;
  return matched;
}

/** The same without a call for each byte, which would be most of the time on a long match. */
function matchPlain(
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
