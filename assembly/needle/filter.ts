// The SIMD loops. They test a few needle bytes, the probes, two at a time, on blocks of 64 shifts.
// Each pair sees only the blocks that passed the pairs before it, so a spare probe costs little.

import {
  BLOCK,
  FOLDING,
  IS_SPARSE,
  LOOSE_BITS,
  MARKS,
  NEEDLE,
  PROBE_COUNT,
  PROBE_POSITIONS,
  QUEUE,
  QUEUE_ENTRY_SIZE,
  UNIT_SIZE,
} from '../../src/engine/wasm/layout';
import { field, scratch, setField, text } from '../call';

/**
 * The sieve reads in this many distant places at once, and a processor fetches ahead in each.
 * Where memory is the limit, that makes a scan half as fast again. Eight lanes are slower.
 */
const LANES: i32 = 4;
/** Fewer blocks than this do not repay setting the sieve up. */
const MIN_SIEVE_BLOCKS: i32 = 64;
/** The sieve's branch is mispredicted for each block that passes, which costs this many others. */
const BLOCKS_PER_MARK: i32 = 12;
const MARK: u8 = 0xff;
const EVEN_BITS: u64 = 0x5555555555555555;

/** Queues the blocks in which some of `count` shifts from `first` pass. Gives the queue's end. */
export function filterStretch(first: i32, count: i32): usize {
  const queue = scratch + QUEUE;
  const isLoose = field(FOLDING) !== 0;
  const blocks = (count + BLOCK - 1) / BLOCK;
  const sieved = blocks >= MIN_SIEVE_BLOCKS && field(IS_SPARSE) ? (blocks - 1) & -LANES : 0;
  const aligned = field(UNIT_SIZE) === 2 ? rotl<u64>(EVEN_BITS, first & 1) : ~(<u64>0);
  let tail = queue;
  if (sieved > 0) {
    if (isLoose) sieveLoosely(first, sieved);
    else sieveExactly(first, sieved);
    for (let block = nextMarked(0); block < sieved; block = nextMarked(block + 1))
      tail = enqueue(tail, first + block * BLOCK, aligned);
  }
  for (let block = sieved; block < blocks - 1; block++)
    tail = enqueue(tail, first + block * BLOCK, aligned);
  // The last block may be partial, and its other shifts are tested against whatever lies there.
  const lastBlock = (blocks - 1) * BLOCK;
  tail = enqueue(tail, first + lastBlock, aligned & lowBits(count - lastBlock));

  for (let probe = 0; probe < field(PROBE_COUNT) && tail > queue; probe += 2) {
    tail = isLoose ? refineLoosely(probe, tail) : refineExactly(probe, tail);
    if (probe > 0 || blocks < MIN_SIEVE_BLOCKS) continue;
    setField(IS_SPARSE, <i32>(tail - queue) * BLOCKS_PER_MARK < blocks * QUEUE_ENTRY_SIZE ? 1 : 0);
  }
  return tail;
}

export function lowBits(count: i32): u64 {
  return count >= 64 ? ~(<u64>0) : ((<u64>1) << (<u64>max(count, 0))) - 1;
}

function enqueue(tail: usize, first: i32, shifts: u64): usize {
  store<u64>(tail, shifts);
  store<i32>(tail, first, 8);
  return tail + QUEUE_ENTRY_SIZE;
}

/** The first marked block from `block` on, or the number of blocks sieved. */
function nextMarked(block: i32): i32 {
  let first = block;
  while (true) {
    const marked = i8x16.bitmask(v128.load(scratch + first, MARKS));
    if (marked !== 0) return first + ctz(marked);
    first += 16;
  }
}

// As two arms of one function, the optimiser would merge the exact loop and the loose one.
function sieveExactly(first: i32, blocks: i32): void {
  Pair.sieve(first, blocks, false);
}

function sieveLoosely(first: i32, blocks: i32): void {
  Pair.sieve(first, blocks, true);
}

function refineExactly(probe: i32, tail: usize): usize {
  return Pair.refine(probe, tail, false);
}

function refineLoosely(probe: i32, tail: usize): usize {
  return Pair.refine(probe, tail, true);
}

function positionOf(probe: i32): i32 {
  return field(PROBE_POSITIONS + min(probe, field(PROBE_COUNT) - 1));
}

// A class, because standard TypeScript tools accept `@inline` only on methods.
class Pair {
  /** Marks the blocks in which the first two probes pass. `blocks` is a multiple of `LANES`. */
  @inline
  static sieve(first: i32, blocks: i32, isLoose: bool): void {
    const bits0 = Pair.looseBits(0, isLoose);
    const bits1 = Pair.looseBits(1, isLoose);
    const byte0 = Pair.byte(0, bits0);
    const byte1 = Pair.byte(1, bits1);
    const apart = positionOf(1) - positionOf(0);
    const laneBlocks = blocks / LANES;
    const laneGap = laneBlocks * BLOCK;
    let marks = scratch + MARKS;
    const firstLaneEnd = marks + laneBlocks;
    const marksEnd = marks + blocks;
    let start = text + first + positionOf(0);
    memory.fill(marks, 0, blocks);
    store<u8>(marksEnd, MARK); // Stops `nextMarked`.
    do {
      let at = start;
      let mark = marks;
      // Each lane needs load instructions of its own for the processor to see its stride.
      Pair.mark(mark, at, at + apart, byte0, byte1, bits0, bits1, isLoose);
      Pair.mark(
        (mark += laneBlocks),
        (at += laneGap),
        at + apart,
        byte0,
        byte1,
        bits0,
        bits1,
        isLoose,
      );
      Pair.mark(
        (mark += laneBlocks),
        (at += laneGap),
        at + apart,
        byte0,
        byte1,
        bits0,
        bits1,
        isLoose,
      );
      Pair.mark(
        (mark += laneBlocks),
        (at += laneGap),
        at + apart,
        byte0,
        byte1,
        bits0,
        bits1,
        isLoose,
      );
      start += BLOCK;
    } while (++marks !== firstLaneEnd);
  }

  @inline
  static mark(
    mark: usize,
    at0: usize,
    at1: usize,
    byte0: v128,
    byte1: v128,
    bits0: v128,
    bits1: v128,
    isLoose: bool,
  ): void {
    const a = Pair.test(v128.load(at0, 0), v128.load(at1, 0), byte0, byte1, bits0, bits1, isLoose);
    const b = Pair.test(
      v128.load(at0, 16),
      v128.load(at1, 16),
      byte0,
      byte1,
      bits0,
      bits1,
      isLoose,
    );
    const c = Pair.test(
      v128.load(at0, 32),
      v128.load(at1, 32),
      byte0,
      byte1,
      bits0,
      bits1,
      isLoose,
    );
    const d = Pair.test(
      v128.load(at0, 48),
      v128.load(at1, 48),
      byte0,
      byte1,
      bits0,
      bits1,
      isLoose,
    );
    if (i8x16.bitmask(v128.or(v128.or(a, b), v128.or(c, d))) !== 0) store<u8>(mark, MARK);
  }

  /** Keeps in the queue the shifts that pass `probe` and the next, with no branch to mispredict. */
  @inline
  static refine(probe: i32, tail: usize, isLoose: bool): usize {
    const bits0 = Pair.looseBits(probe, isLoose);
    const bits1 = Pair.looseBits(probe + 1, isLoose);
    const byte0 = Pair.byte(probe, bits0);
    const byte1 = Pair.byte(probe + 1, bits1);
    const column0 = text + positionOf(probe);
    const column1 = text + positionOf(probe + 1);
    let entry = scratch + QUEUE;
    let kept = entry;
    do {
      const first = load<i32>(entry, 8);
      const at0 = column0 + first;
      const at1 = column1 + first;
      const a = Pair.test(
        v128.load(at0, 0),
        v128.load(at1, 0),
        byte0,
        byte1,
        bits0,
        bits1,
        isLoose,
      );
      const b = Pair.test(
        v128.load(at0, 16),
        v128.load(at1, 16),
        byte0,
        byte1,
        bits0,
        bits1,
        isLoose,
      );
      const c = Pair.test(
        v128.load(at0, 32),
        v128.load(at1, 32),
        byte0,
        byte1,
        bits0,
        bits1,
        isLoose,
      );
      const d = Pair.test(
        v128.load(at0, 48),
        v128.load(at1, 48),
        byte0,
        byte1,
        bits0,
        bits1,
        isLoose,
      );
      const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
      const high = <u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
      const shifts = load<u64>(entry) & (<u64>low | ((<u64>high) << 32));
      store<u64>(kept, shifts);
      store<i32>(kept, first, 8);
      kept += <usize>(shifts !== 0) * QUEUE_ENTRY_SIZE;
      entry += QUEUE_ENTRY_SIZE;
    } while (entry < tail);
    return kept;
  }

  @inline
  static test(
    text0: v128,
    text1: v128,
    byte0: v128,
    byte1: v128,
    bits0: v128,
    bits1: v128,
    isLoose: bool,
  ): v128 {
    return v128.and(
      i8x16.eq(isLoose ? v128.or(text0, bits0) : text0, byte0),
      i8x16.eq(isLoose ? v128.or(text1, bits1) : text1, byte1),
    );
  }

  @inline
  static looseBits(probe: i32, isLoose: bool): v128 {
    return i8x16.splat(isLoose ? load<u8>(scratch + field(LOOSE_BITS) + positionOf(probe)) : 0);
  }

  @inline
  static byte(probe: i32, looseBits: v128): v128 {
    return v128.or(i8x16.splat(load<u8>(scratch + positionOf(probe), NEEDLE)), looseBits);
  }
}
