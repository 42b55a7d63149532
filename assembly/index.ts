// The kernel's surface. It has no allocator and no data: the wrapper owns all of the memory.

import { BACKWARD, LAYOUT_VERSION, OVERLAPPING, PROBES_DECIDE } from '../src/engine/wasm/layout';
import { compareAndShift } from './boyer-moore';
import { reportCandidates } from './short-needle';
import { startSkipping } from './skip';

export function layoutVersion(): i32 {
  return LAYOUT_VERSION;
}

/**
 * Tries the needle in `scratch` at the shifts 0 to `lastShift` of `text`, until `limit` matches
 * are found. Full batches go to `drainBatch`; the result is the size of the last one.
 */
export function search(scratch: usize, text: usize, lastShift: i32, flags: i32, limit: i32): i32 {
  const backward = (flags & BACKWARD) !== 0;
  startSkipping(scratch, backward ? lastShift : 0);
  if (flags & PROBES_DECIDE) return reportCandidates(scratch, text, lastShift, limit);
  return compareAndShift(scratch, text, lastShift, backward, (flags & OVERLAPPING) !== 0, limit);
}
