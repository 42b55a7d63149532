// The skip loop. It filters the text a stretch at a time, and hands out the shifts that pass: the candidates.

import * as layout from '../../src/kernel/layout';
import { lowBits } from '../bits';
import { field, lastShift, reportBlock, scratch, text, wanted } from '../call';
import { countMatched } from './compare';
import { filterStretch, positionOf } from './filter';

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
    const blocks = load<u64>(scratch + ((block >> 6) << 3), layout.SUMMARY) & ~lowBits(block & 63);
    let size = 64 * layout.BLOCK;
    if (blocks !== 0) {
      const nearest = (block & -64) + <i32>ctz(blocks);
      if (nearest !== block) shift = first + nearest * layout.BLOCK;
      const shifts = load<u64>(scratch + (nearest << 3), layout.PASSED) & ~lowBits(shift & 63);
      if (shifts !== 0) return (shift & -layout.BLOCK) + <i32>ctz(shifts);
      size = layout.BLOCK;
    }
    shift = (shift & -size) + size;
  }
  return -1;
}

/** When the probes test the whole needle, each candidate is a match. */
export function reportCandidates(): void {
  for (let start = 0; start <= lastShift; start += layout.STRETCH) {
    filterAround(start);
    for (let group = 0; group * layout.BLOCK < count; group += 64) {
      for (
        let blocks = load<u64>(scratch + (group >> 3), layout.SUMMARY);
        blocks !== 0;
        blocks &= blocks - 1
      ) {
        const block = group + <i32>ctz(blocks);
        let shifts = load<u64>(scratch + (block << 3), layout.PASSED);
        while (<i32>popcnt(shifts) > wanted) shifts ^= (<u64>1) << (63 - clz(shifts));
        if (shifts !== 0) reportBlock(start + block * layout.BLOCK, shifts);
        if (wanted === 0) return;
      }
    }
  }
}

function filterAround(shift: i32): void {
  first = shift & -layout.STRETCH;
  count = min(lastShift - first + 1, layout.STRETCH);
  filterStretch(first, count);
}

// The first match in a short text. It ends at that match, where the skip loop would filter the whole
// text first. The wrapper bounds the needle's length, so comparing at each candidate is linear.

/** For an exact needle of single bytes. Gives the shift, or -1. */
export function findNear(): i32 {
  const column0 = text + positionOf(0);
  const column1 = text + positionOf(1);
  const column2 = text + positionOf(2);
  const byte0 = v128.load8_splat(scratch + positionOf(0), layout.NEEDLE);
  const byte1 = v128.load8_splat(scratch + positionOf(1), layout.NEEDLE);
  const byte2 = v128.load8_splat(scratch + positionOf(2), layout.NEEDLE);
  for (let first = 0, last = lastShift; first <= last; first += 16) {
    const pair = v128.and(
      i8x16.eq(v128.load(column0 + first), byte0),
      i8x16.eq(v128.load(column1 + first), byte1),
    );
    let passed = i8x16.bitmask(v128.and(pair, i8x16.eq(v128.load(column2 + first), byte2)));
    for (; passed !== 0; passed &= passed - 1) {
      const shift = first + ctz(passed);
      if (shift <= last && countMatched(shift, 0) === field(layout.NEEDLE_LENGTH)) return shift;
    }
  }
  return -1;
}
