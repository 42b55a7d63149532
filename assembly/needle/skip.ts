// The skip loop: filters the text a stretch at a time, and hands out the shifts that pass.

import { BLOCK, QUEUE, QUEUE_ENTRY_SIZE, STRETCH, WORK } from '../../src/engine/wasm/layout';
import { reportBlock, wanted } from '../batch';
import { isBackward, lastShift, scratch, setField } from '../call';
import { filterStretch, lowBits } from './filter';

/** The queue's entries that are still to be handed out. Backward, they are taken from its tail. */
let head: usize = 0;
let tail: usize = 0;
/** The first shift, in the direction of the search, that has not been filtered. */
let unfiltered: i32 = 0;

export function beginSkipping(): void {
  head = tail = 0;
  unfiltered = isBackward ? lastShift : 0;
}

/** The nearest shift from `shift` on that passes the probes, or -1. */
export function nextCandidate(shift: i32): i32 {
  do {
    while (head < tail) {
      const entry = isBackward ? tail - QUEUE_ENTRY_SIZE : head;
      const first = load<i32>(entry, 8);
      const passed = isBackward ? lowBits(shift - first + 1) : ~lowBits(shift - first);
      const ahead = load<u64>(entry) & passed;
      if (ahead !== 0) return first + <i32>(isBackward ? 63 - clz(ahead) : ctz(ahead));
      if (isBackward) tail = entry;
      else head += QUEUE_ENTRY_SIZE;
    }
    unfiltered = isBackward ? min(unfiltered, shift) : max(unfiltered, shift);
  } while (refill());
  return -1;
}

/** When the probes test the whole needle, each candidate is a match. Forward only. */
export function reportCandidates(): void {
  setField(WORK, 0);
  while (refill()) {
    for (let entry = head; entry < tail; entry += QUEUE_ENTRY_SIZE) {
      let shifts = load<u64>(entry);
      while (<i32>popcnt(shifts) > wanted) shifts ^= (<u64>1) << (63 - clz(shifts));
      reportBlock(load<i32>(entry, 8), shifts);
      if (wanted === 0) return;
    }
  }
}

function refill(): bool {
  if (<u32>unfiltered > <u32>lastShift) return false;
  const first = isBackward ? max(unfiltered - STRETCH + BLOCK, 0) : unfiltered;
  const last = isBackward ? unfiltered : min(unfiltered + STRETCH - 1, lastShift);
  head = scratch + QUEUE;
  tail = filterStretch(first, last - first + 1);
  unfiltered = isBackward ? first - 1 : last + 1;
  return true;
}
