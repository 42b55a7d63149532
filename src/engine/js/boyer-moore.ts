// The compare-and-shift loop in pure TypeScript. The twin of assembly/needle/boyer-moore.ts.

import type { Pattern } from '../../pattern/pattern.js';
import { WORK_ALLOWANCE, WORK_PER_SHIFT } from '../skip/budget.js';
import type { Credit } from '../skip/credit.js';
import type { Skip } from '../skip/skip.js';
import type { Tally } from '../tally.js';
import type { Window } from '../windows.js';
import { matchPlain, matchRead } from './compare.js';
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
