// The compare-and-shift loop. The twin of src/needle/in-typescript.ts.

import {
  FOLDING,
  NEEDLE_LENGTH,
  OVERLAPPING,
  PROBE_COUNT,
  WORK,
  WORK_ALLOWANCE,
  WORK_PER_SHIFT,
} from '../../src/kernel/layout';
import { report, wanted } from '../batch';
import { field, flags, lastShift, setField } from '../call';
import { countMatched } from './compare';
import { reportRepeats } from './repeats';
import { badCharacterShift, goodSuffixShift, hasTables, loadTablesIfWorthwhile } from './shifts';
import { nextCandidate } from './skip';

export function compareAndShift(): void {
  const length = field(NEEDLE_LENGTH);
  const skips = field(PROBE_COUNT) > 0;
  let shift = 0;
  let known = 0; // Galil rule: the bytes that the last match has already vouched for.
  let work = 0;
  let expected = -1; // Where the next match lies if the text repeats itself.

  while (shift <= lastShift && wanted > 0) {
    if (skips && known === 0 && work <= WORK_PER_SHIFT * shift + WORK_ALLOWANCE + 2 * length) {
      shift = nextCandidate(shift);
      if (shift < 0) break;
    }

    const matched = countMatched(shift, known);
    work += min(matched + 1, length - known);
    loadTablesIfWorthwhile(work);

    let advance: i32;
    if (matched < length) {
      advance = max(badCharacterShift(shift, matched), goodSuffixShift(matched));
      known = 0;
    } else {
      report(shift);
      advance = flags & OVERLAPPING ? goodSuffixShift(length) : length;
      known = hasTables() ? length - advance : 0;
      if (shift === expected) shift = reportRepeats(shift, advance, length, length - advance);
      expected = field(FOLDING) === 0 ? shift + advance : -1;
    }
    shift += advance;
  }
  setField(WORK, work);
}
