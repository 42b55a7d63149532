// The skip loop: filters the text a stretch at a time, and hands out the shifts that pass.

import { BLOCK, PASSED, STRETCH, SUMMARY, WORK } from '../../src/kernel/layout';
import { reportBlock, wanted } from '../batch';
import { lastShift, scratch, setField } from '../call';
import { filterStretch, lowBits } from './filter';

/** The shifts that were filtered last. Stretches start at multiples of `STRETCH`. */
let first: i32 = 0;
let count: i32 = 0;

export function beginSkipping(): void {
  count = 0;
}

/** The nearest shift from `from` on that passes the probes, or -1. */
export function nextCandidate(from: i32): i32 {
  let shift = from;
  while (shift <= lastShift) {
    if (<u32>(shift - first) >= <u32>count) filterAround(shift);
    const block = (shift - first) >> 6;
    const blocks = load<u64>(scratch + ((block >> 6) << 3), SUMMARY) & ~lowBits(block & 63);
    let size = 64 * BLOCK;
    if (blocks !== 0) {
      const nearest = (block & -64) + <i32>ctz(blocks);
      if (nearest !== block) shift = first + nearest * BLOCK;
      const shifts = load<u64>(scratch + (nearest << 3), PASSED) & ~lowBits(shift & 63);
      if (shifts !== 0) return (shift & -BLOCK) + <i32>ctz(shifts);
      size = BLOCK;
    }
    shift = (shift & -size) + size;
  }
  return -1;
}

/** When the probes test the whole needle, each candidate is a match. */
export function reportCandidates(): void {
  setField(WORK, 0);
  for (let start = 0; start <= lastShift; start += STRETCH) {
    filterAround(start);
    for (let group = 0; group * BLOCK < count; group += 64) {
      for (
        let blocks = load<u64>(scratch + (group >> 3), SUMMARY);
        blocks !== 0;
        blocks &= blocks - 1
      ) {
        const block = group + <i32>ctz(blocks);
        let shifts = load<u64>(scratch + (block << 3), PASSED);
        while (<i32>popcnt(shifts) > wanted) shifts ^= (<u64>1) << (63 - clz(shifts));
        if (shifts !== 0) reportBlock(start + block * BLOCK, shifts);
        if (wanted === 0) return;
      }
    }
  }
}

function filterAround(shift: i32): void {
  first = shift & -STRETCH;
  count = min(lastShift - first + 1, STRETCH);
  filterStretch(first, count);
}
