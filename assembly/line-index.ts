// Lists line ends: each LF, and each CR that no LF follows. The twin of
// src/kernel/line-index.ts.

import { BLOCK, LINE_ENDS, LINE_RANKS } from '../src/kernel/layout';
import { Bits, EVEN_BITS, lowBits } from './bits';

/** A lane of a byte can count the line ends in this much text. */
const MAX_SUMMED: i32 = 2048;

/**
 * Takes `size` bytes at `text`, and reads the unit after them too. `feed` and `carriageReturn` are
 * code units as a little-endian load gives them. Before `listFrom`, line ends are only
 * counted, but for the last. Gives the number of line ends.
 */
export function indexLines(
  scratch: usize,
  text: usize,
  size: i32,
  listFrom: i32,
  unitSize: i32,
  feed: i32,
  carriageReturn: i32,
): i32 {
  const isWide = unitSize === 2;
  const feeds = isWide ? i16x8.splat(<i16>feed) : i8x16.splat(<i8>feed);
  const returns = isWide ? i16x8.splat(<i16>carriageReturn) : i8x16.splat(<i8>carriageReturn);
  const counted = isWide ? 0 : max(min(listFrom, size) - 1, 0) & -BLOCK;
  let count = countLines(text, counted);
  // The listing starts early enough to have the last of those line ends.
  let first = counted;
  for (let ends: u64 = 0; ends === 0 && count > 0; count -= <i32>popcnt(ends)) {
    first -= BLOCK;
    ends = Block.ends(text + first, feeds, returns);
  }
  for (let block = first; block < size; block += BLOCK) {
    const at = text + block;
    let ends: u64;
    if (isWide) {
      const alone = Block.equal(at, returns, true) & ~Block.equal(at + 2, feeds, true);
      ends = (Block.equal(at, feeds, true) | alone) & EVEN_BITS;
    } else ends = Block.ends(at, feeds, returns);
    if (size - block < BLOCK) ends &= lowBits(size - block);
    store<i32>(scratch + (block >> 4), count, LINE_RANKS);
    let out = scratch + (count << 2);
    count += <i32>popcnt(ends);
    const after = block + unitSize;
    // Four at a time, needed or not: a loop that stops exactly would be mispredicted more often.
    do {
      store<i32>(out, after + <i32>ctz(ends), LINE_ENDS);
      store<i32>(out, after + <i32>ctz((ends &= ends - 1)), LINE_ENDS + 4);
      store<i32>(out, after + <i32>ctz((ends &= ends - 1)), LINE_ENDS + 8);
      store<i32>(out, after + <i32>ctz((ends &= ends - 1)), LINE_ENDS + 12);
      out += 16;
    } while ((ends &= ends - 1) !== 0);
  }
  return count;
}

/** In text whose units are bytes. `size` is a whole number of blocks. */
function countLines(text: usize, size: i32): i32 {
  const feeds = i8x16.splat(0x0a);
  const returns = i8x16.splat(0x0d);
  let count = 0;
  for (let from = 0; from < size; from += MAX_SUMMED) {
    let sums = i8x16.splat(0);
    let seenReturns = sums;
    const start = text + from;
    const end = text + min(from + MAX_SUMMED, size);
    for (let at = start; at < end; at += 32) {
      const front = v128.load(at);
      const back = v128.load(at, 16);
      sums = i8x16.sub(i8x16.sub(sums, i8x16.eq(front, feeds)), i8x16.eq(back, feeds));
      seenReturns = v128.or(
        seenReturns,
        v128.or(i8x16.eq(front, returns), i8x16.eq(back, returns)),
      );
    }
    for (let at = start; at < end && v128.any_true(seenReturns); at += 16) {
      const isAlone = v128.andnot(
        i8x16.eq(v128.load(at), returns),
        i8x16.eq(v128.load(at, 1), feeds),
      );
      sums = i8x16.sub(sums, isAlone);
    }
    const lanes = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(sums));
    count +=
      i32x4.extract_lane(lanes, 0) +
      i32x4.extract_lane(lanes, 1) +
      i32x4.extract_lane(lanes, 2) +
      i32x4.extract_lane(lanes, 3);
  }
  return count;
}

/** Which of 64 bytes are a unit. A class, because standard TypeScript tools accept `@inline` only on methods. */
class Block {
  @inline
  static ends(at: usize, feeds: v128, returns: v128): u64 {
    const ends = Block.equal(at, feeds, false);
    return Block.has(at, returns)
      ? ends | (Block.equal(at, returns, false) & ~Block.equal(at + 1, feeds, false))
      : ends;
  }

  @inline
  static equal(at: usize, units: v128, isWide: bool): u64 {
    const a = Block.test(v128.load(at, 0), units, isWide);
    const b = Block.test(v128.load(at, 16), units, isWide);
    const c = Block.test(v128.load(at, 32), units, isWide);
    return Bits.of(a, b, c, Block.test(v128.load(at, 48), units, isWide));
  }

  @inline
  static test(text: v128, units: v128, isWide: bool): v128 {
    return isWide ? i16x8.eq(text, units) : i8x16.eq(text, units);
  }

  @inline
  static has(at: usize, units: v128): bool {
    const front = v128.or(i8x16.eq(v128.load(at, 0), units), i8x16.eq(v128.load(at, 16), units));
    const back = v128.or(i8x16.eq(v128.load(at, 32), units), i8x16.eq(v128.load(at, 48), units));
    return v128.any_true(v128.or(front, back));
  }
}
