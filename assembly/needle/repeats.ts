// In text that repeats itself, such as a run of zeros, matches repeat too and need no comparison.

import { reportEvery, wanted } from '../batch';
import { lastShift, text } from '../call';

/**
 * The needle matches at `shift`, and matched a `period` before. Reports the further matches for as
 * long as the text keeps that period, and gives the last of them. The first `known` bytes
 * of the next match are known to keep it.
 */
export function reportRepeats(shift: i32, period: i32, length: i32, known: i32): i32 {
  const start = text + shift + period;
  const shared = length - period;
  const most = lastShift - shift + shared;
  let run = known;
  let equal: i32;
  do {
    equal = ctz(~i8x16.bitmask(i8x16.eq(v128.load(start + run), v128.load(start + run - period))));
    run += equal;
  } while (equal === 16 && run < most);
  const count = min(max(min(run, most) - shared, 0) / period, wanted);
  reportEvery(shift + period, period, count);
  return shift + count * period;
}
