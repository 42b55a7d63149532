// The compare-and-shift loop in pure TypeScript. The twin of assembly/boyer-moore.ts.

import { type ByteReader, foldedByte } from '../../pattern/folding.js';
import type { Pattern } from '../../pattern/pattern.js';
import { WORK_ALLOWANCE, WORK_PER_SHIFT } from '../budget.js';
import type { Text } from '../engine.js';
import type { Skip } from '../skip.js';
import type { Tally } from '../tally.js';

export function compareAndShift(
  pattern: Pattern,
  text: Text,
  first: number,
  last: number,
  tally: Tally,
  skip: Skip | undefined,
): void {
  const { bytes, unitSize } = pattern;
  const { length } = bytes;
  const { direction, overlapping } = tally;
  const { badCharacter, goodSuffix } = pattern.shiftTables(direction);
  const byteAt = createReader(pattern, text, first);
  const firstCompared = direction > 0 ? length - 1 : 0;
  const firstShift = direction > 0 ? first : last;
  let shift = firstShift;
  let known = 0; // Galil rule: the bytes that the last match has already vouched for.
  let work = 0;

  while (shift >= first && shift <= last) {
    const progress = direction * (shift - firstShift);
    const inBudget = work <= WORK_PER_SHIFT * progress + WORK_ALLOWANCE + 2 * length;
    if (skip !== undefined && known === 0 && inBudget) {
      shift = skip.next(shift);
      if (shift < first || shift > last) break;
    }

    let matched = 0;
    let index = firstCompared;
    let byte = byteAt(shift + index);
    while (byte === bytes[index] && ++matched < length - known) {
      index -= direction;
      byte = byteAt(shift + index);
    }
    work += matched + 1;

    if (matched < length - known) {
      const byBadCharacter = (badCharacter[byte] - matched + unitSize - 1) & -unitSize;
      shift += direction * Math.max(goodSuffix[matched >> (unitSize - 1)], byBadCharacter);
      known = 0;
    } else {
      tally.add(shift);
      if (tally.isFull) break;
      const advance = overlapping ? goodSuffix[goodSuffix.length - 1] : length;
      shift += direction * advance;
      known = length - advance;
    }
  }
  tally.work += work + (skip?.work ?? 0);
}

function createReader({ folding }: Pattern, text: Text, origin: number): ByteReader {
  const rawByte: ByteReader =
    typeof text === 'string'
      ? (index: number): number => (text.charCodeAt(index >> 1) >> (8 * (index & 1))) & 0xff
      : (index: number): number => text[index];
  if (folding === undefined) return rawByte;
  return (index: number): number => foldedByte(folding, rawByte, origin, index);
}
