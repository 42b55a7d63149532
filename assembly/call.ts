// The current call: its arguments, the scratch area in which the wrapper wrote the rest, and its
// matches, which wait in the outbox until the wrapper takes them.

import { LAST_MATCH, LISTING, ORIGIN, OUTBOX, OUTBOX_CAPACITY, SCALE } from '../src/kernel/layout';
import { drainOutbox } from './wrapper';

export let scratch: usize = 0;
export let text: usize = 0;
export let lastShift: i32 = 0;
export let flags: i32 = 0;

export function beginCall(scratchAt: usize, textAt: usize, last: i32, callFlags: i32): void {
  scratch = scratchAt;
  text = textAt;
  lastShift = last;
  flags = callFlags;
}

export function field(index: i32): i32 {
  return load<i32>(scratch + ((<usize>index) << 2));
}

export function setField(index: i32, value: i32): void {
  store<i32>(scratch + ((<usize>index) << 2), value);
}

export let waiting: i32 = 0;
/** How many more matches the call may report. */
export let wanted: i32 = 0;

export function beginMatches(limit: i32): void {
  waiting = 0;
  wanted = limit;
}

export function report(shift: i32): void {
  const offset = load<f64>(scratch, 4 * ORIGIN) + load<f64>(scratch, 4 * SCALE) * <f64>shift;
  store<f64>(scratch + (waiting << 3), offset, OUTBOX);
  setField(LAST_MATCH, shift);
  add(1);
}

/** Reports `first` plus the number of each bit in `shifts`, which has no more than are wanted. */
export function reportBlock(first: i32, shifts: u64): void {
  setField(LAST_MATCH, first + 63 - <i32>clz(shifts));
  if (flags & LISTING) {
    const origin = f64x2.splat(load<f64>(scratch, 4 * ORIGIN));
    const scale = f64x2.splat(load<f64>(scratch, 4 * SCALE));
    let out = scratch + (waiting << 3);
    let rest = shifts;
    // Two at a time, needed or not: a loop that stops exactly would be mispredicted more often.
    do {
      let pair = i32x4.splat(first + <i32>ctz(rest));
      rest &= rest - 1;
      pair = i32x4.replace_lane(pair, 1, first + <i32>ctz(rest));
      rest &= rest - 1;
      v128.store(out, f64x2.add(origin, f64x2.mul(scale, f64x2.convert_low_i32x4_s(pair))), OUTBOX);
      out += 16;
    } while (rest !== 0);
  }
  add(<i32>popcnt(shifts));
}

/** Reports `count` shifts from `first`, a `period` apart, which are all wanted. */
export function reportEvery(first: i32, period: i32, count: i32): void {
  if (flags & LISTING) for (let done = 0; done < count; done++) report(first + done * period);
  else {
    setField(LAST_MATCH, first + (count - 1) * period);
    add(count);
  }
}

/** The next `count` places of the outbox have been filled. */
export function add(count: i32): void {
  wanted -= count;
  waiting += count;
  if (waiting < OUTBOX_CAPACITY) return;
  drainOutbox(waiting);
  waiting = 0;
}
