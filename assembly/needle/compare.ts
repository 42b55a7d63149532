// The comparison at one shift, from right to left.

import * as layout from '../../src/kernel/layout';
import { field, flags, scratch, text } from '../call';
import { foldedByte } from '../fold';

/** Up to this length a look at the whole needle costs less than folding a few bytes does. */
const MAX_GLANCE_LENGTH: i32 = 128;

/**
 * How many bytes match before the first mismatch, or the needle's length for a match. It need not
 * look at the `known` bytes at the left end.
 */
export function countMatched(shift: i32, known: i32): i32 {
  const length = field(layout.NEEDLE_LENGTH);
  if (field(layout.FOLDING) !== 0) return matchFolded(shift, length, known);
  return matchFromRight(shift, length, known);
}

/** The text's byte as the needle is compared with it. */
export function textByte(index: i32): i32 {
  const folding = field(layout.FOLDING);
  return folding === 0 ? <i32>load<u8>(text + index) : foldedByte(scratch + folding, index);
}

function matchFromRight(shift: i32, length: i32, known: i32): i32 {
  for (let end = length; end > known; end -= 16) {
    const start = max(end - 16, 0);
    const unequal = unequalBytes(shift, start, end - start, i8x16.splat(0));
    if (unequal !== 0) return length - start - 32 + clz(unequal);
  }
  return length;
}

function matchFolded(shift: i32, length: i32, known: i32): i32 {
  if (length <= MAX_GLANCE_LENGTH && matchesAtAGlance(shift, length)) return length;
  for (let matched = 0; matched < length - known; matched++) {
    const index = length - 1 - matched;
    if (textByte(shift + index) !== <i32>load<u8>(scratch + index, layout.NEEDLE)) return matched;
  }
  return length;
}

/** The needle is folded to lower case, in which most text already is. */
export function matchesAtAGlance(shift: i32, length: i32): bool {
  const ignoredBits = scratch + field(layout.IGNORED_BITS);
  for (let start = 0; start < length; start += 16) {
    const ignored =
      flags & layout.IGNORED_BITS_DECIDE ? v128.load(ignoredBits + start) : i8x16.splat(0);
    if (unequalBytes(shift, start, min(length - start, 16), ignored) !== 0) return false;
  }
  return true;
}

/** A bit for each of `count` bytes (at most 16) from `start` in the needle that differ. */
function unequalBytes(shift: i32, start: i32, count: i32, ignored: v128): i32 {
  const difference = v128.xor(
    v128.load(scratch + start, layout.NEEDLE),
    v128.load(text + shift + start),
  );
  const equal = i8x16.eq(v128.andnot(difference, ignored), i8x16.splat(0));
  return ~i8x16.bitmask(equal) & ((1 << count) - 1);
}
