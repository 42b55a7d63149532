// Filters a stretch, checks its candidates in order, and gives up when the checks outrun the budget.
// The twin of src/engine/set/js.ts.

import { WORK_ALLOWANCE, WORK_PER_SHIFT } from '../../src/engine/skip/budget';
import {
  BATCH_INDEXES,
  BATCH_LENGTHS,
  CANDIDATES,
  GAVE_UP_AT,
  KEY_SLOTS,
  LAST_LENGTH,
  NARROWED,
  OVERLAPPING,
  SCALE,
  SET_LOW_BYTE,
  SET_MAX_LENGTH,
  SET_STRETCH,
  SET_UNIT_SIZE,
  WORK,
} from '../../src/engine/wasm/layout';
import { MAX_PREFIX } from '../../src/pattern/set/format';
import { batched, report, wanted } from '../batch';
import { flags, lastShift, scratch, setField, text } from '../call';
import { beginChecks, foundLength, keepKnownKeys, longestAt, work } from './check';
import { listCandidates } from './filters';

/** Reports the longest match at each shift. The text has `size` bytes. */
export function filterAndCheck(set: usize, size: i32): void {
  beginChecks();
  setField(GAVE_UP_AT, checkStretches(set, size));
  setField(WORK, work);
}

function checkStretches(set: usize, size: i32): i32 {
  const unitShift = load<i32>(set, SET_UNIT_SIZE) - 1;
  const allowance = WORK_ALLOWANCE + 2 * min(load<i32>(set, SET_MAX_LENGTH), size);
  let resumeAt = 0;
  for (let first = 0; first <= lastShift; first += SET_STRETCH << unitShift) {
    const count = min(((lastShift - first) >> unitShift) + 1, SET_STRETCH);
    let units = text + first;
    if (unitShift) units = narrow(units + load<i32>(set, SET_LOW_BYTE), count + MAX_PREFIX);
    const kept = keepKnownKeys(set, first, unitShift, listCandidates(set, units, count));
    for (let at = scratch, end = at + (kept << 2); at < end; at += 4) {
      const shift = load<i32>(at, CANDIDATES);
      if (shift < resumeAt) continue;
      if (work > WORK_PER_SHIFT * shift + allowance) return shift;
      const needle = longestAt(set, shift, size - shift, load<i32>(at, KEY_SLOTS));
      if (needle < 0) continue;
      const length = load<f64>(scratch, 4 * SCALE) * <f64>foundLength;
      store<f64>(scratch + (batched << 3), length, BATCH_LENGTHS);
      store<i32>(scratch + (batched << 2), needle, BATCH_INDEXES);
      setField(LAST_LENGTH, foundLength);
      resumeAt = shift + (flags & OVERLAPPING ? 1 : foundLength);
      report(shift);
      if (wanted === 0) return -1;
    }
  }
  return -1;
}

/** Keeps the low byte of each unit of UTF-16, which tells most about it. Gives where. */
function narrow(at: usize, count: i32): usize {
  const lowBytes = i16x8.splat(0xff);
  const narrowed = scratch + NARROWED;
  for (let unit = 0; unit < count; unit += 16) {
    const first = v128.and(v128.load(at + (unit << 1)), lowBytes);
    const second = v128.and(v128.load(at + (unit << 1), 16), lowBytes);
    v128.store(narrowed + unit, i8x16.narrow_i16x8_u(first, second));
  }
  return narrowed;
}
