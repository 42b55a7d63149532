// Filters a stretch, checks its candidates in order, and gives up when the checks outrun the budget.
// The twin of src/set/in-typescript.ts.

import * as layout from '../../src/core/layout';
import {
  add,
  beginCall,
  field,
  flags,
  lastShift,
  origin,
  scale,
  scratch,
  setField,
  text,
  waiting,
  wanted,
} from '../core/call';
import { beginChecks, foundLength, keepKnownKeys, longestAt, work } from './check';
import { listCandidates } from './filters';

/** As `search`, for the longest match at each shift. The text has `size` bytes. */
export function searchSet(
  scratch: usize,
  text: usize,
  lastShift: i32,
  size: i32,
  flags: i32,
  limit: i32,
  origin: f64,
): i32 {
  beginCall(scratch, text, lastShift, size, flags, limit, origin);
  beginChecks();
  setField(layout.GAVE_UP_AT, checkStretches(<usize>field(layout.SET_ADDRESS), size));
  setField(layout.WORK, work);
  return waiting;
}

function checkStretches(set: usize, size: i32): i32 {
  const unitShift = load<i32>(set, layout.SET_UNIT_SIZE) - 1;
  const allowance = layout.WORK_ALLOWANCE + 2 * min(load<i32>(set, layout.SET_MAX_LENGTH), size);
  let resumeAt = 0;
  for (let first = 0; first <= lastShift; first += layout.SET_STRETCH << unitShift) {
    const count = min(((lastShift - first) >> unitShift) + 1, layout.SET_STRETCH);
    let units = text + first;
    if (unitShift)
      units = narrow(units + load<i32>(set, layout.SET_LOW_BYTE), count + layout.MAX_PREFIX);
    const kept = keepKnownKeys(set, first, unitShift, listCandidates(set, units, count));
    const end = scratch + (kept << 2);
    for (let at = scratch; at < end; ) {
      // The matches go straight into the outbox, as many as it has room for.
      const most = min(wanted, layout.OUTBOX_CAPACITY - waiting);
      let found = 0;
      for (; at < end && found < most; at += 4) {
        const shift = load<i32>(at, layout.CANDIDATES);
        if (shift < resumeAt) continue;
        if (work > layout.WORK_PER_SHIFT * shift + allowance) break;
        const needle = longestAt(set, shift, size - shift, load<i32>(at, layout.KEY_SLOTS));
        if (needle < 0) continue;
        addMatch(waiting + found++, shift, needle);
        resumeAt = shift + (flags & layout.OVERLAPPING ? 1 : foundLength);
      }
      add(found);
      if (wanted === 0) return -1;
      if (at < end && found < most) return load<i32>(at, layout.CANDIDATES);
    }
  }
  return -1;
}

function addMatch(place: i32, shift: i32, needle: i32): void {
  store<i32>(scratch + (place << 2), needle, layout.OUTBOX_INDEXES);
  setField(layout.LAST_MATCH, shift);
  setField(layout.LAST_LENGTH, foundLength);
  if (!(flags & layout.LISTING)) return;
  store<f64>(scratch + (place << 3), origin + scale * <f64>shift, layout.OUTBOX);
  store<f64>(scratch + (place << 3), scale * <f64>foundLength, layout.OUTBOX_LENGTHS);
}

/** Keeps the low byte of each unit of UTF-16, which tells most about it. Gives where. */
function narrow(at: usize, count: i32): usize {
  const lowBytes = i16x8.splat(0xff);
  const narrowed = scratch + layout.NARROWED;
  for (let unit = 0; unit < count; unit += 16) {
    const first = v128.and(v128.load(at + (unit << 1)), lowBytes);
    const second = v128.and(v128.load(at + (unit << 1), 16), lowBytes);
    v128.store(narrowed + unit, i8x16.narrow_i16x8_u(first, second));
  }
  return narrowed;
}
