// The kernel's surface. It has no allocator and no data: the wrapper owns all of the memory.

import { LAYOUT_VERSION, MASKED, PROBES_DECIDE } from '../src/kernel/layout';
import { batched, beginBatch, beginCall } from './call';
import { compareAndShift, compareUnderMask } from './needle/boyer-moore';
import { chooseProbes } from './needle/sample';
import { beginSkipping, findNear, reportCandidates } from './needle/skip';
import { filterAndCheck } from './set/search';

export { indexLines } from './line-index';
export { splice } from './splice';
export { strip } from './strip';

export function layoutVersion(): i32 {
  return LAYOUT_VERSION;
}

/**
 * Tries the needle in `scratch` at the shifts 0 to `lastShift` of `text`, until `limit` matches
 * are found. Full batches go to `drainBatch`; the result is the size of the last one.
 */
export function search(scratch: usize, text: usize, lastShift: i32, flags: i32, limit: i32): i32 {
  beginCall(scratch, text, lastShift, flags);
  beginBatch(limit);
  beginSkipping();
  if (flags & PROBES_DECIDE) reportCandidates();
  else if (flags & MASKED) compareUnderMask();
  else compareAndShift();
  return batched;
}

/** As `search`, for the first match of a short and exact needle. Gives its shift, or -1. */
export function searchNear(scratch: usize, text: usize, lastShift: i32): i32 {
  beginCall(scratch, text, lastShift, 0);
  return findNear();
}

/** As `search`, for the tables at `set`. No match reaches past `size` bytes. */
export function searchSet(
  scratch: usize,
  set: usize,
  text: usize,
  size: i32,
  lastShift: i32,
  flags: i32,
  limit: i32,
): i32 {
  beginCall(scratch, text, lastShift, flags);
  beginBatch(limit);
  filterAndCheck(set, size);
  return batched;
}

/** Rewrites the probes in `scratch` to suit the `size` bytes at `text`. */
export function sample(scratch: usize, text: usize, size: i32, sampleSize: i32): void {
  beginCall(scratch, text, 0, 0);
  chooseProbes(size, sampleSize);
}
