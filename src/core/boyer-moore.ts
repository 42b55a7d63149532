// Boyer–Moore in TypeScript, for a few bytes and for hosts without WebAssembly. The twin of assembly/core/boyer-moore.ts.

import { ByteGroupSkip } from './groups.js';
import { WORK_ALLOWANCE, WORK_PER_SHIFT, WORK_WITHOUT_TABLES } from './layout.js';
import { max, min } from './numbers.js';
import type { Offsets } from './offsets.js';
import type { Pattern } from './pattern.js';
import type { ShiftTables } from './tables.js';

/** From this length a group rules out more shifts than it reads bytes, and so beats the other skip loop here. */
const MIN_LENGTH_TO_BEAT_PREFIX = 8;
/** Building the table of groups takes as long as that loop does on this many shifts. */
const MIN_SHIFTS_TO_BEAT_PREFIX = 4096;

/** Tries the needle at the shifts from `first` to `last`, and adds its matches to `found`. Gives the next shift to try. */
export function inTypeScript(
  pattern: Pattern,
  text: Uint8Array,
  first: number,
  last: number,
  found: Offsets,
): number {
  // `unitSize` is 1 but for UTF-16. There, a shift in the middle of a code unit is not wanted.
  const { length, unitSize } = pattern;
  const takesGroups =
    length >= MIN_LENGTH_TO_BEAT_PREFIX && last - first >= MIN_SHIFTS_TO_BEAT_PREFIX;
  const groups = takesGroups ? new ByteGroupSkip(pattern, text) : undefined;
  let tables: ShiftTables | undefined; // Without them, the needle moves by 1.
  let shift = first;
  let known = 0; // Galil rule: the last match has covered this many bytes, which need no comparing.
  let work = 0; // The bytes compared.

  while (shift <= last && found.count < found.limit) {
    // A skip forgets what the comparisons have shown. To keep the time linear, it runs only while they are few.
    const budget = WORK_PER_SHIFT * (shift - first) + WORK_ALLOWANCE + 2 * length;
    if (known === 0 && work <= budget) {
      shift += (shift - first) % unitSize;
      shift = groups
        ? groups.next(shift, last, Infinity)
        : skipByPrefix(pattern, text, shift, last);
      if (shift > last) break;
    }

    const matched = pattern.countMatched(text, shift, length - known);
    work += matched + 1;
    if (work > WORK_WITHOUT_TABLES + 2 * length) tables = pattern.shiftTables();

    // The good-suffix rule brings the needle's nearest copy of the matched bytes under them.
    const isMatch = matched === length - known;
    let advance = tables ? tables.goodSuffix[isMatch ? length : matched] : 1;
    if (!isMatch && tables) {
      // The bad-character rule brings its nearest copy of the mismatched byte under that.
      const byte = pattern.byteAt(text, shift + length - 1 - matched);
      advance = max(advance, tables.badCharacter[byte] - matched);
    } else if (isMatch && (shift - first) % unitSize === 0) {
      found.addShift(shift);
      if (!found.overlapping) advance = length;
    }
    known = isMatch && tables ? length - advance : 0;
    shift += advance;
  }
  found.work += work + shift - first;
  return shift + ((shift - first) % unitSize);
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
