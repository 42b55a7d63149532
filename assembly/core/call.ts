// The current call: its arguments, and its matches, which wait in the outbox until the wrapper takes them.

import * as layout from '../../src/core/layout';
import { drainOutbox } from './env';

/** The addresses of the scratch area, which layout.ts describes, and of the text. */
export let scratch: usize = 0;
export let text: usize = 0;
export let lastShift: i32 = 0;
/** The needle's length, or for a set the text's. */
export let length: i32 = 0;
export let flags: i32 = 0;
/** A match at a shift has the offset `origin + scale * shift`. */
export let origin: f64 = 0;
export let scale: f64 = 0;
/** How many more matches the call may report, and how many are in the outbox. */
export let wanted: i32 = 0;
export let waiting: i32 = 0;

export function beginCall(
  scratchAt: usize,
  textAt: usize,
  last: i32,
  byteLength: i32,
  callFlags: i32,
  limit: i32,
  textOffset: f64,
): void {
  scratch = scratchAt;
  text = textAt;
  lastShift = last;
  length = byteLength;
  flags = callFlags;
  origin = textOffset;
  scale = flags & layout.HALVES_OFFSETS ? 0.5 : 1;
  wanted = limit;
  waiting = 0;
}

export function field(index: i32): i32 {
  return load<i32>(scratch + (index << 2));
}

export function setField(index: i32, value: i32): void {
  store<i32>(scratch + (index << 2), value);
}

/** Reports `first` plus the number of each bit in `shifts`, which has at least one, and no more than are wanted. */
export function reportBlock(first: i32, shifts: u64): void {
  setField(layout.LAST_MATCH, first + 63 - <i32>clz(shifts));
  if (flags & layout.LISTING) {
    const origins = f64x2.splat(origin);
    const scales = f64x2.splat(scale);
    let out = scratch + (waiting << 3);
    let rest = shifts;
    // Two at a time, needed or not: a loop that stops exactly would be mispredicted more often.
    do {
      let pair = i32x4.splat(first + <i32>ctz(rest));
      rest &= rest - 1;
      pair = i32x4.replace_lane(pair, 1, first + <i32>ctz(rest));
      rest &= rest - 1;
      const offsets = f64x2.add(origins, f64x2.mul(scales, f64x2.convert_low_i32x4_s(pair)));
      v128.store(out, offsets, layout.OUTBOX);
      out += 16;
    } while (rest !== 0);
  }
  add(<i32>popcnt(shifts));
}

/** Reports `count` shifts from `first`, a `period` apart, which are all wanted. */
export function reportEvery(first: i32, period: i32, count: i32): void {
  if (flags & layout.LISTING)
    for (let done = 0; done < count; done++) reportBlock(first + done * period, 1);
  else {
    setField(layout.LAST_MATCH, first + (count - 1) * period);
    add(count);
  }
}

/** The next `count` places of the outbox have been filled. */
export function add(count: i32): void {
  wanted -= count;
  waiting += count;
  if (waiting < layout.OUTBOX_CAPACITY) return;
  drainOutbox(waiting);
  waiting = 0;
}
