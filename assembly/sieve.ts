// The first pass of an exact search: marks the blocks in which the two rarest probes pass.

import {
  MARKS,
  PROBE_COUNT,
  PROBE_POSITIONS,
  PROBE_VECTORS,
  PROBE_VECTORS_SIZE,
} from '../src/engine/wasm/layout';
import { field } from './scratch';

/**
 * The text is read in this many distant places at once, and a processor fetches ahead in each.
 * Where memory is the limit, that makes a scan half as fast again. Eight lanes are slower.
 */
export const LANES: i32 = 4;
const MARK: u8 = 0xff;

/** Sieves `blocks` blocks, a multiple of `LANES`, that lie `step` bytes apart from `text` on. */
export function sieve(scratch: usize, text: usize, blocks: i32, step: i32): void {
  const second = min(field(scratch, PROBE_COUNT) - 1, 1);
  const byte0 = v128.load(scratch, PROBE_VECTORS);
  const byte1 = v128.load(scratch + second * PROBE_VECTORS_SIZE, PROBE_VECTORS);
  const apart = field(scratch, PROBE_POSITIONS + second) - field(scratch, PROBE_POSITIONS);
  const laneBlocks = blocks / LANES;
  const laneGap = laneBlocks * step;
  let marks = scratch + MARKS;
  const firstLaneEnd = marks + laneBlocks;
  const marksEnd = marks + blocks;
  let at = text + field(scratch, PROBE_POSITIONS);
  memory.fill(marks, 0, blocks);
  store<u8>(marksEnd, MARK); // Stops `nextMarked`.
  do {
    let lane = at;
    let mark = marks;
    // Unrolled to two lanes a turn, which is what the binary's limit of 4 KiB has room for.
    do {
      if (Pair.isIn(lane, apart, byte0, byte1)) store<u8>(mark, MARK);
      lane += laneGap;
      mark += laneBlocks;
      if (Pair.isIn(lane, apart, byte0, byte1)) store<u8>(mark, MARK);
      lane += laneGap;
      mark += laneBlocks;
    } while (mark < marksEnd);
    at += step;
  } while (++marks !== firstLaneEnd);
}

/** The first marked block from `block` on, or the number of blocks sieved. */
export function nextMarked(scratch: usize, block: i32): i32 {
  let first = block;
  while (true) {
    const marked = i8x16.bitmask(v128.load(scratch + first, MARKS));
    if (marked !== 0) return first + ctz(marked);
    first += 16;
  }
}

// A class, because standard TypeScript tools accept `@inline` only on methods.
class Pair {
  @inline
  static isIn(at0: usize, apart: i32, byte0: v128, byte1: v128): bool {
    const at1 = at0 + apart;
    const v0 = v128.and(i8x16.eq(v128.load(at0, 0), byte0), i8x16.eq(v128.load(at1, 0), byte1));
    const v1 = v128.and(i8x16.eq(v128.load(at0, 16), byte0), i8x16.eq(v128.load(at1, 16), byte1));
    const v2 = v128.and(i8x16.eq(v128.load(at0, 32), byte0), i8x16.eq(v128.load(at1, 32), byte1));
    const v3 = v128.and(i8x16.eq(v128.load(at0, 48), byte0), i8x16.eq(v128.load(at1, 48), byte1));
    return i8x16.bitmask(v128.or(v128.or(v0, v1), v128.or(v2, v3))) !== 0;
  }
}
