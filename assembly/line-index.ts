// Lists line ends: each LF, and each CR that no LF follows. The twin of
// src/engine/routines/line-index.ts.

import { BLOCK, LINE_ENDS, LINE_RANKS } from '../src/engine/wasm/layout';
import { lowBits } from './needle/filter';

const EVEN_BITS: u64 = 0x5555555555555555;

/**
 * Takes `size` bytes at `text`, and reads the unit after them too. `feed` and `carriageReturn` are
 * code units as a little-endian load gives them. Gives the number of line ends.
 */
export function indexLines(
  scratch: usize,
  text: usize,
  size: i32,
  unitSize: i32,
  feed: i32,
  carriageReturn: i32,
): i32 {
  const isWide = unitSize === 2;
  const feeds = isWide ? i16x8.splat(<i16>feed) : i8x16.splat(<i8>feed);
  const returns = isWide ? i16x8.splat(<i16>carriageReturn) : i8x16.splat(<i8>carriageReturn);
  let count = 0;
  for (let block = 0; block < size; block += BLOCK) {
    const at = text + block;
    let ends: u64;
    if (isWide) {
      const alone = Block.wide(at, returns) & ~Block.wide(at + 2, feeds);
      ends = (Block.wide(at, feeds) | alone) & EVEN_BITS;
    } else {
      ends = Block.narrow(at, feeds);
      if (Block.has(at, returns)) ends |= Block.narrow(at, returns) & ~Block.narrow(at + 1, feeds);
    }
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

/** Which of 64 bytes are a unit. A class, because standard TypeScript tools accept `@inline` only on methods. */
class Block {
  @inline
  static narrow(at: usize, units: v128): u64 {
    return Block.join(
      i8x16.eq(v128.load(at, 0), units),
      i8x16.eq(v128.load(at, 16), units),
      i8x16.eq(v128.load(at, 32), units),
      i8x16.eq(v128.load(at, 48), units),
    );
  }

  @inline
  static wide(at: usize, units: v128): u64 {
    return Block.join(
      i16x8.eq(v128.load(at, 0), units),
      i16x8.eq(v128.load(at, 16), units),
      i16x8.eq(v128.load(at, 32), units),
      i16x8.eq(v128.load(at, 48), units),
    );
  }

  @inline
  static has(at: usize, units: v128): bool {
    const front = v128.or(i8x16.eq(v128.load(at, 0), units), i8x16.eq(v128.load(at, 16), units));
    const back = v128.or(i8x16.eq(v128.load(at, 32), units), i8x16.eq(v128.load(at, 48), units));
    return v128.any_true(v128.or(front, back));
  }

  @inline
  static join(a: v128, b: v128, c: v128, d: v128): u64 {
    const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
    return <u64>low | ((<u64>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16))) << 32);
  }
}
