// The comparison at one shift. It runs against the direction of the search: right to left when
// searching forward. Each function gives how many bytes matched before the first mismatch, or
// the needle's length for a match, and need not look at the `known` bytes at the far end.

import { NEEDLE } from '../src/engine/wasm/layout';
import { foldedByte } from './fold';

export function matchFromRight(needle: usize, at: usize, length: i32, known: i32): i32 {
  for (let end = length; end > known; end -= 16) {
    const start = max(end - 16, 0);
    const unequal = unequalBytes(needle + start, at + start, end - start);
    if (unequal !== 0) return length - start - 32 + clz(unequal);
  }
  return length;
}

export function matchFromLeft(needle: usize, at: usize, length: i32, known: i32): i32 {
  for (let start = 0; start < length - known; start += 16) {
    const unequal = unequalBytes(needle + start, at + start, min(length - start, 16));
    if (unequal !== 0) return start + ctz(unequal);
  }
  return length;
}

export function matchFolded(
  scratch: usize,
  kind: i32,
  text: usize,
  shift: i32,
  length: i32,
  known: i32,
  backward: bool,
): i32 {
  for (let matched = 0; matched < length - known; matched++) {
    const index = backward ? matched : length - 1 - matched;
    const expected = <i32>load<u8>(scratch + index, NEEDLE);
    if (foldedByte(scratch, kind, text, shift + index) !== expected) return matched;
  }
  return length;
}

/** A bit for each of the first `count` (at most 16) bytes that differ. */
function unequalBytes(a: usize, b: usize, count: i32): i32 {
  return ~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b))) & ((1 << count) - 1);
}
