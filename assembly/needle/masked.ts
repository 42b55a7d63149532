// The search for a needle with wildcards, across which no shift rule holds. The needle's length is
// bounded, and so is the work at a shift. The twin of `byMask` in src/needle/in-typescript.ts.

import { NEEDLE_LENGTH, OVERLAPPING, WORK } from '../../src/kernel/layout';
import { report, wanted } from '../batch';
import { field, flags, setField } from '../call';
import { matchesAtAGlance } from './compare';
import { reportRepeats } from './repeats';
import { nextCandidate } from './skip';

export function compareUnderMask(): void {
  const length = field(NEEDLE_LENGTH);
  const step = flags & OVERLAPPING ? 1 : length;
  let expected = -1;
  let shift = nextCandidate(0);
  while (shift >= 0 && wanted > 0) {
    let advance = 1;
    if (matchesAtAGlance(shift, length)) {
      report(shift);
      if (shift === expected) shift = reportRepeats(shift, step, length, 0);
      expected = shift + step;
      advance = step;
    }
    shift = nextCandidate(shift + advance);
  }
  setField(WORK, 0);
}
