// Boyer–Moore in TypeScript, for a few bytes and for hosts without WebAssembly. The twin of assembly/core/boyer-moore.ts.

import { ByteGroupSkip, MIN_GROUPED_LENGTH } from './groups.js';
import { WORK_ALLOWANCE, WORK_PER_SHIFT, WORK_WITHOUT_TABLES } from './layout.js';
import { max, min } from './numbers.js';
import type { Offsets } from './offsets.js';
import type { Pattern } from './pattern.js';
import type { ShiftTables } from './tables.js';

/** Building the table of groups takes as long as the other skip loop does on this many shifts. */
const MIN_SHIFTS_FOR_GROUPS = 4096;

export function inTypeScript(
  pattern: Pattern,
  text: Uint8Array,
  first: number,
  last: number,
  found: Offsets,
): number {
  const { length, unitSize } = pattern;
  const takesGroups = length >= MIN_GROUPED_LENGTH && last - first >= MIN_SHIFTS_FOR_GROUPS;
  const groups = takesGroups ? new ByteGroupSkip(pattern, text) : undefined;
  let tables: ShiftTables | undefined;
  let shift = first;
  let known = 0; // Galil rule: the last match has covered this many bytes, which need no comparing.
  let work = 0;

  while (shift <= last && found.count < found.limit) {
    if (known === 0 && work <= WORK_PER_SHIFT * (shift - first) + WORK_ALLOWANCE + 2 * length) {
      shift += (shift - first) & (unitSize - 1);
      shift = groups
        ? groups.next(shift, last, Infinity)
        : skipByPrefix(pattern, text, shift, last);
      if (shift > last) break;
    }

    const matched = pattern.countMatched(text, shift, length - known);
    work += matched + 1;
    if (work > WORK_WITHOUT_TABLES + 2 * length) tables = pattern.shiftTables();

    if (matched < length - known) {
      const mismatch = pattern.byteAt(text, shift + length - 1 - matched);
      shift += tables
        ? max(tables.badCharacter[mismatch] - matched, tables.goodSuffix[matched])
        : 1;
      known = 0;
    } else {
      const isWanted = ((shift - first) & (unitSize - 1)) === 0;
      const advance = isWanted && !found.overlapping ? length : (tables?.goodSuffix[length] ?? 1);
      if (isWanted) found.addShift(shift);
      known = tables ? length - advance : 0;
      shift += advance;
    }
  }
  found.work += work + shift - first;
  return shift + ((shift - first) & (unitSize - 1));
}

/** The skip loop for a short needle or text: the first shift from `from` on at which the needle's first four bytes fit. */
export function skipByPrefix(
  { bytes, length, ignoredBits }: Pattern,
  text: Uint8Array,
  from: number,
  last: number,
): number {
  if (from > last) return from;
  const end = min(length, 4) - 1;
  let prefix = 0;
  let tested = 0;
  let word = 0;
  for (let index = 0; index <= end; index++) {
    prefix = (prefix << 8) | bytes[index];
    tested = (tested << 8) | (0xff ^ (ignoredBits ? ignoredBits[index] : 0));
    word = (word << 8) | text[from + index];
  }
  let at = from + end;
  for (const stop = last + end; ((word ^ prefix) & tested) !== 0 && ++at <= stop; )
    word = (word << 8) | text[at];
  return at - end;
}
