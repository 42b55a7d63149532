// When the probes test the whole needle, each candidate is a match and nothing is left to compare.

import {
  BATCH,
  BATCH_CAPACITY,
  MISSES,
  QUEUE,
  QUEUE_ENTRY_SIZE,
  WORK,
} from '../src/engine/wasm/layout';
import { queueTail } from './probes';
import { setField } from './scratch';
import { fillQueue, untested } from './skip';
import { drainBatch } from './wrapper';

/** Forward only. Gives the number of offsets left in the batch, which may pass the limit. */
export function reportCandidates(scratch: usize, text: usize, lastShift: i32, limit: i32): i32 {
  let batched = 0;
  let wanted = limit;
  while (untested <= lastShift && wanted > 0) {
    fillQueue(scratch, text, lastShift, false, wanted);
    for (let entry = scratch + QUEUE; entry < queueTail; entry += QUEUE_ENTRY_SIZE) {
      const first = load<i32>(entry);
      let passed = load<u64>(entry, 8);
      let out = scratch + (batched << 2);
      const count = <i32>popcnt(passed);
      // Four at a time, needed or not: a loop that stops exactly would be mispredicted.
      do {
        store<i32>(out, first + <i32>ctz(passed), BATCH);
        passed &= passed - 1;
        store<i32>(out, first + <i32>ctz(passed), BATCH + 4);
        passed &= passed - 1;
        store<i32>(out, first + <i32>ctz(passed), BATCH + 8);
        passed &= passed - 1;
        store<i32>(out, first + <i32>ctz(passed), BATCH + 12);
        passed &= passed - 1;
        out += 16;
      } while (passed !== 0);
      wanted -= count;
      batched += count;
      if (batched >= BATCH_CAPACITY) {
        drainBatch(batched);
        batched = 0;
      }
    }
  }
  setField(scratch, WORK, 0);
  setField(scratch, MISSES, 0);
  return batched;
}
