// The SIMD loops. They test a few needle bytes, the probes, two at a time, on blocks of 64 shifts.
// Each pair sees only the blocks that passed the pairs before it, so a spare probe costs little.
// No store's address depends on the text: such a store holds up the loads after it.

import * as layout from '../../src/kernel/layout';
import { Bits, EVEN_BITS, lowBits } from '../bits';
import { field, scratch, setField, text } from '../call';

/**
 * The sieve reads in this many distant places at once, and a processor fetches ahead in each.
 * Where memory is the limit, that makes a scan half as fast again. Eight lanes are slower.
 */
const LANES: i32 = 4;
/** Fewer blocks than this do not repay setting the sieve up. */
const MIN_SIEVE_BLOCKS: i32 = 64;
/** The sieve takes half as long over a block as `refine` does. So it pays while under half pass. */
const MAX_SIEVE_SHARE: i32 = layout.WHOLE_SHARE / 2;
/** While fewer blocks pass, a branch around the store of a mark saves more than its mispredictions cost. */
const MAX_SHARE_TO_BRANCH: i32 = layout.WHOLE_SHARE / 50;
/** A look at the whole needle costs as much as a pair does, so it pays only where it spares more than one. */
const MIN_LENGTH_FOR_WHOLE: i32 = 5;
/** Those looks are given up at this many more than two for each block. */
const SPARE_LOOKS: i32 = 16;

/** Fills `PASSED` and `SUMMARY` for `count` shifts from `first`. */
export function filterStretch(first: i32, count: i32): void {
  const at = text + first;
  const ignoresBits = field(layout.FOLDING) !== 0;
  const blocks = (count + layout.BLOCK - 1) / layout.BLOCK;
  for (let block = 0; block < blocks; block += 64)
    store<u64>(scratch + (block >> 3), lowBits(blocks - block), layout.SUMMARY);
  if (blocks >= MIN_SIEVE_BLOCKS && field(layout.PASSED_SHARE) < MAX_SIEVE_SHARE)
    sieve(at, blocks & -16, ignoresBits);

  const length = field(layout.NEEDLE_LENGTH);
  const fitsVector = length >= MIN_LENGTH_FOR_WHOLE && length <= 16;
  let left = blocks;
  for (let probe = 0; probe < field(layout.PROBE_COUNT) && left > 0; probe += 2) {
    if (probe === 2 && fitsVector && refineByWhole(at, blocks, ignoresBits)) break;
    left = ignoresBits ? refineIgnoringBits(probe, at, blocks) : refineExactly(probe, at, blocks);
    if (probe === 0 && blocks >= MIN_SIEVE_BLOCKS)
      setField(layout.PASSED_SHARE, (left * layout.WHOLE_SHARE) / blocks);
  }
  // The last block may be partial, and its other shifts were tested against whatever lies there.
  const last = scratch + ((blocks - 1) << 3);
  const shifts = lowBits(count - (blocks - 1) * layout.BLOCK);
  store<u64>(last, load<u64>(last, layout.PASSED) & shifts, layout.PASSED);
}

/** Clears the blocks in `SUMMARY` in which no shift passes the first pair. `blocks` is a multiple of 16. */
function sieve(at: usize, blocks: i32, ignoresBits: bool): void {
  // 1 stores only the marks of blocks that pass. 0 stores all, so that the branch is never mispredicted.
  const least = i32(field(layout.PASSED_SHARE) < MAX_SHARE_TO_BRANCH);
  memory.fill(scratch + layout.MARKS, 0, blocks << 1);
  if (ignoresBits) sieveIgnoringBits(at, blocks, least);
  else sieveExactly(at, blocks, least);
  for (let block = 0; block < blocks; block += 16) {
    const from = scratch + (block << 1);
    const marks = i8x16.narrow_i16x8_s(
      v128.load(from, layout.MARKS),
      v128.load(from, layout.MARKS + 16),
    );
    store<u16>(
      scratch + (block >> 3),
      ~i8x16.bitmask(i8x16.eq(marks, i8x16.splat(0))),
      layout.SUMMARY,
    );
  }
}

/** Keeps the shifts at which the whole needle passes. Gives `false` if it has stopped, since candidates are too dense. */
function refineByWhole(at: usize, blocks: i32, ignoresBits: bool): bool {
  const base = scratch;
  const ignored = ignoresBits ? v128.load(base + field(layout.IGNORED_BITS)) : i8x16.splat(0);
  const needle = v128.or(v128.load(base, layout.NEEDLE), ignored);
  const beyond = -1 << field(layout.NEEDLE_LENGTH);
  let looks = SPARE_LOOKS;
  for (let group = 0; group < blocks; group += 64) {
    let summary: u64 = 0;
    for (let rest = load<u64>(base + (group >> 3), layout.SUMMARY); rest !== 0; rest &= rest - 1) {
      const block = group + <i32>ctz(rest);
      const start = at + block * layout.BLOCK;
      let shifts = load<u64>(base + (block << 3), layout.PASSED);
      if ((looks += 2 - <i32>popcnt(shifts)) < 0) return false;
      let kept: u64 = 0;
      do {
        const bytes = v128.or(v128.load(start + <usize>ctz(shifts)), ignored);
        const isEqual = (i8x16.bitmask(i8x16.eq(bytes, needle)) | beyond) === -1;
        kept |= u64(isEqual) << ctz(shifts);
      } while ((shifts &= shifts - 1) !== 0);
      store<u64>(base + (block << 3), kept, layout.PASSED);
      summary |= u64(kept !== 0) << ctz(rest);
    }
    store<u64>(base + (group >> 3), summary, layout.SUMMARY);
  }
  return true;
}

// These are functions of their own, or the optimiser would merge the exact loop with the one that ignores bits.
function sieveExactly(at: usize, blocks: i32, least: i32): void {
  Pair.sieve(at, blocks, least, false);
}

function sieveIgnoringBits(at: usize, blocks: i32, least: i32): void {
  Pair.sieve(at, blocks, least, true);
}

function refineExactly(probe: i32, at: usize, blocks: i32): i32 {
  return Pair.refine(probe, at, blocks, false);
}

function refineIgnoringBits(probe: i32, at: usize, blocks: i32): i32 {
  return Pair.refine(probe, at, blocks, true);
}

export function positionOf(probe: i32): i32 {
  return field(layout.PROBE_POSITIONS + min(probe, field(layout.PROBE_COUNT) - 1));
}

// A class, because standard TypeScript tools accept `@inline` only on methods.
// biome-ignore format: the unrolled calls read best as a table.
class Pair {
  /** Marks the blocks in which the first two probes pass. `blocks` is a multiple of `LANES`. */
  @inline
  static sieve(first: usize, blocks: i32, least: i32, ignoresBits: bool): void {
    const bits0 = Pair.ignoredBits(0, ignoresBits);
    const bits1 = Pair.ignoredBits(1, ignoresBits);
    const byte0 = Pair.byte(0, bits0);
    const byte1 = Pair.byte(1, bits1);
    const apart = positionOf(1) - positionOf(0);
    const laneGap = (blocks / LANES) * layout.BLOCK;
    const markGap = (blocks / LANES) * 2;
    let marks = scratch + layout.MARKS;
    const firstLaneEnd = marks + markGap;
    let start = first + positionOf(0);
    do {
      let at = start;
      let mark = marks;
      // Each lane needs load instructions of its own for the processor to see its stride.
      Pair.mark(mark, least, at, at + apart, byte0, byte1, bits0, bits1, ignoresBits);
      Pair.mark((mark += markGap), least, (at += laneGap), at + apart, byte0, byte1, bits0, bits1, ignoresBits);
      Pair.mark((mark += markGap), least, (at += laneGap), at + apart, byte0, byte1, bits0, bits1, ignoresBits);
      Pair.mark((mark += markGap), least, (at += laneGap), at + apart, byte0, byte1, bits0, bits1, ignoresBits);
      start += layout.BLOCK;
    } while ((marks += 2) !== firstLaneEnd);
  }

  @inline
  static mark(
    mark: usize,
    least: i32,
    at0: usize,
    at1: usize,
    byte0: v128,
    byte1: v128,
    bits0: v128,
    bits1: v128,
    ignoresBits: bool,
  ): void {
    const a = Pair.test(v128.load(at0, 0), v128.load(at1, 0), byte0, byte1, bits0, bits1, ignoresBits);
    const b = Pair.test(v128.load(at0, 16), v128.load(at1, 16), byte0, byte1, bits0, bits1, ignoresBits);
    const c = Pair.test(v128.load(at0, 32), v128.load(at1, 32), byte0, byte1, bits0, bits1, ignoresBits);
    const d = Pair.test(v128.load(at0, 48), v128.load(at1, 48), byte0, byte1, bits0, bits1, ignoresBits);
    const passed = i8x16.bitmask(v128.or(v128.or(a, b), v128.or(c, d)));
    if (passed >= least) store<u16>(mark, passed);
  }

  /** Keeps the shifts that pass `probe` and the next. Gives how many blocks still have any. */
  @inline
  static refine(probe: i32, at: usize, blocks: i32, ignoresBits: bool): i32 {
    const bits0 = Pair.ignoredBits(probe, ignoresBits);
    const bits1 = Pair.ignoredBits(probe + 1, ignoresBits);
    const byte0 = Pair.byte(probe, bits0);
    const byte1 = Pair.byte(probe + 1, bits1);
    const apart = positionOf(probe + 1) - positionOf(probe);
    const column = at + positionOf(probe);
    const aligned = field(layout.UNIT_SIZE) === 2 ? EVEN_BITS : ~(<u64>0);
    let left = 0;
    for (let group = 0; group < blocks; group += 64) {
      const summary = scratch + (group >> 3);
      let kept: u64 = 0;
      for (let rest = load<u64>(summary, layout.SUMMARY); rest !== 0; rest &= rest - 1) {
        const block = group + <i32>ctz(rest);
        const at0 = column + block * layout.BLOCK;
        const at1 = at0 + apart;
        const a = Pair.test(v128.load(at0, 0), v128.load(at1, 0), byte0, byte1, bits0, bits1, ignoresBits);
        const b = Pair.test(v128.load(at0, 16), v128.load(at1, 16), byte0, byte1, bits0, bits1, ignoresBits);
        const c = Pair.test(v128.load(at0, 32), v128.load(at1, 32), byte0, byte1, bits0, bits1, ignoresBits);
        const d = Pair.test(v128.load(at0, 48), v128.load(at1, 48), byte0, byte1, bits0, bits1, ignoresBits);
        const passed = scratch + (block << 3);
        const shifts = (probe === 0 ? aligned : load<u64>(passed, layout.PASSED)) & Bits.of(a, b, c, d);
        store<u64>(passed, shifts, layout.PASSED);
        kept |= select<u64>(rest & -rest, 0, shifts !== 0);
      }
      store<u64>(summary, kept, layout.SUMMARY);
      left += <i32>popcnt(kept);
    }
    return left;
  }

  @inline
  static test(
    text0: v128,
    text1: v128,
    byte0: v128,
    byte1: v128,
    bits0: v128,
    bits1: v128,
    ignoresBits: bool,
  ): v128 {
    return v128.and(
      i8x16.eq(ignoresBits ? v128.or(text0, bits0) : text0, byte0),
      i8x16.eq(ignoresBits ? v128.or(text1, bits1) : text1, byte1),
    );
  }

  @inline
  static ignoredBits(probe: i32, ignoresBits: bool): v128 {
    return i8x16.splat(ignoresBits ? load<u8>(scratch + field(layout.IGNORED_BITS) + positionOf(probe)) : 0);
  }

  @inline
  static byte(probe: i32, ignoredBits: v128): v128 {
    return v128.or(i8x16.splat(load<u8>(scratch + positionOf(probe), layout.NEEDLE)), ignoredBits);
  }
}
