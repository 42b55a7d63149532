// Filters a stretch, checks its candidates in order, and gives up when the checks outrun the budget.
// The twin of src/engine/set/js.ts.

import { WORK_ALLOWANCE, WORK_PER_SHIFT } from '../../src/engine/skip/budget';
import {
  BATCH_INDEXES,
  CANDIDATES,
  FILTER_SIZE,
  GAVE_UP_AT,
  LAST_LENGTH,
  NARROWED,
  OVERLAPPING,
  SET_FILTER_COUNT,
  SET_FILTERS,
  SET_LOW_BYTE,
  SET_MAX_LENGTH,
  SET_STARTS,
  SET_STRETCH,
  SET_UNIT_SIZE,
  WORK,
} from '../../src/engine/wasm/layout';
import { MAX_PREFIX } from '../../src/pattern/set/format';
import { batched, report, wanted } from '../batch';
import { flags, lastShift, scratch, setField, text } from '../call';
import { beginChecks, longestAt, work } from './check';
import { applyFilter } from './filters';

/** Reports the longest match at each shift. The text has `size` bytes. */
export function filterAndCheck(set: usize, size: i32): void {
  beginChecks();
  store<i32>(scratch, checkStretches(set, size), GAVE_UP_AT);
  setField(WORK, work);
}

function checkStretches(set: usize, size: i32): i32 {
  const unitShift = load<i32>(set, SET_UNIT_SIZE) - 1;
  const allowance = WORK_ALLOWANCE + 2 * load<i32>(set, SET_MAX_LENGTH);
  const starts = set + load<i32>(set, SET_STARTS);
  let resumeAt = 0;
  for (let first = 0; first <= lastShift; first += SET_STRETCH << unitShift) {
    const count = min(((lastShift - first) >> unitShift) + 1, SET_STRETCH);
    markCandidates(set, text + first, count);
    for (let block = 0; block < count; block += 64) {
      for (
        let marks = load<u64>(scratch + (block >> 3), CANDIDATES);
        marks !== 0;
        marks &= marks - 1
      ) {
        const shift = first + ((block + <i32>ctz(marks)) << unitShift);
        if (shift < resumeAt) continue;
        if (work > WORK_PER_SHIFT * shift + allowance) return shift;
        const needle = longestAt(set, shift, size - shift);
        if (needle < 0) continue;
        const length = load<i32>(starts + (needle << 2), 4) - load<i32>(starts + (needle << 2));
        store<i32>(scratch + (batched << 2), needle, BATCH_INDEXES);
        store<i32>(scratch, length, LAST_LENGTH);
        report(shift);
        if (wanted === 0) return -1;
        if (!(flags & OVERLAPPING)) resumeAt = shift + length;
      }
    }
  }
  return -1;
}

function markCandidates(set: usize, at: usize, count: i32): void {
  const isWide = load<i32>(set, SET_UNIT_SIZE) === 2;
  if (isWide) narrow(at + load<i32>(set, SET_LOW_BYTE), count + MAX_PREFIX);
  for (let block = 0; block < count; block += 128)
    v128.store(scratch + (block >> 3), i8x16.splat(0), CANDIDATES);
  for (let filter = 0; filter < load<i32>(set, SET_FILTER_COUNT); filter++)
    applyFilter(
      set,
      set + SET_FILTERS + filter * FILTER_SIZE,
      isWide ? scratch + NARROWED : at,
      count,
    );
  // A mark past the stretch is made again with the next one.
  const tail = scratch + CANDIDATES + ((count >> 6) << 3);
  store<u64>(tail, load<u64>(tail) & (((<u64>1) << (<u64>count)) - 1));
}

/** Keeps the low byte of each unit of UTF-16, which tells most about it. */
function narrow(at: usize, count: i32): void {
  const lowBytes = i16x8.splat(0xff);
  const narrowed = scratch + NARROWED;
  for (let unit = 0; unit < count; unit += 16) {
    const first = v128.and(v128.load(at + (unit << 1)), lowBytes);
    const second = v128.and(v128.load(at + (unit << 1), 16), lowBytes);
    v128.store(narrowed + unit, i8x16.narrow_i16x8_u(first, second));
  }
}
