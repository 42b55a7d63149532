// The kernel's surface. It has no allocator and no data: the wrapper owns all of the memory.

import { LAYOUT_VERSION, NEEDLE_FLAGS } from '../src/kernel/layout';
import { beginCall, beginMatches, waiting } from './call';
import { searchNeedle } from './needle/boyer-moore';
import { chooseProbes } from './needle/sample';
import { findNear } from './needle/skip';
import { filterAndCheck } from './set/search';

export { countLines, listLines, listPageOf } from './line-index';
export { printLines } from './print';
export { checkSignatures } from './set/signatures';
export { splice } from './splice';
export { strip } from './strip';

export function layoutVersion(): i32 {
  return LAYOUT_VERSION;
}

/**
 * Tries the shifts 0 to `lastShift` in the `size` bytes at `text`, until `limit` matches are found. It seeks the set
 * whose tables are at `set`, or if that is 0 the needle in `scratch`. A full outbox goes to `drainOutbox`, and the
 * result is how many matches are left in it.
 */
export function search(
  scratch: usize,
  set: usize,
  text: usize,
  size: i32,
  lastShift: i32,
  flags: i32,
  limit: i32,
): i32 {
  beginCall(scratch, text, lastShift, set ? flags : flags | load<i32>(scratch, 4 * NEEDLE_FLAGS));
  beginMatches(limit);
  if (set) filterAndCheck(set, size);
  else searchNeedle();
  return waiting;
}

/** As `search`, for the first match of a short and exact needle. Gives its shift, or -1. */
export function searchNear(scratch: usize, text: usize, lastShift: i32): i32 {
  beginCall(scratch, text, lastShift, 0);
  return findNear();
}

/** Rewrites the probes in `scratch` to suit the `size` bytes at `text`. */
export function sample(scratch: usize, text: usize, size: i32, sampleSize: i32): void {
  beginCall(scratch, text, 0, 0);
  chooseProbes(size, sampleSize);
}
