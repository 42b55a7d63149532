// The first match in a short text. It ends at that match, where the skip loop would filter the whole
// text first. The wrapper bounds the needle's length, so comparing at each candidate is linear.

import { NEEDLE, NEEDLE_LENGTH } from '../../src/kernel/layout';
import { field, lastShift, scratch, text } from '../call';
import { countMatched } from './compare';
import { positionOf } from './filter';

/** For an exact needle of single bytes. Gives the shift, or -1. */
export function findNear(): i32 {
  const column0 = text + positionOf(0);
  const column1 = text + positionOf(1);
  const column2 = text + positionOf(2);
  const byte0 = v128.load8_splat(scratch + positionOf(0), NEEDLE);
  const byte1 = v128.load8_splat(scratch + positionOf(1), NEEDLE);
  const byte2 = v128.load8_splat(scratch + positionOf(2), NEEDLE);
  for (let first = 0, last = lastShift; first <= last; first += 16) {
    const pair = v128.and(
      i8x16.eq(v128.load(column0 + first), byte0),
      i8x16.eq(v128.load(column1 + first), byte1),
    );
    let passed = i8x16.bitmask(v128.and(pair, i8x16.eq(v128.load(column2 + first), byte2)));
    for (; passed !== 0; passed &= passed - 1) {
      const shift = first + ctz(passed);
      if (shift <= last && countMatched(shift, 0) === field(NEEDLE_LENGTH)) return shift;
    }
  }
  return -1;
}
