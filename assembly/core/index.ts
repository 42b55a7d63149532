// The core's part of the kernel: one exact needle in bytes.

import { LAYOUT_VERSION } from '../../src/core/layout';
import { searchNeedle } from './boyer-moore';
import { beginCall, waiting } from './call';
import { Exact } from './compare';

export function layoutVersion(): i32 {
  return LAYOUT_VERSION;
}

/**
 * Tries the shifts 0 to `lastShift` at `text`, for the `length` bytes of the needle in `scratch`, until it has `limit`
 * matches. `origin` is the text's offset. Gives how many matches are left in the outbox.
 */
export function search(
  scratch: usize,
  text: usize,
  lastShift: i32,
  length: i32,
  flags: i32,
  limit: i32,
  origin: f64,
): i32 {
  beginCall(scratch, text, lastShift, length, flags, limit, origin);
  searchNeedle(changetype<Exact>(0));
  return waiting;
}
