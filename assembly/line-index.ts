// Counts and lists line ends: each LF, and each CR that no LF follows, unless `carriageReturn` is 0. The twin of
// src/lines/line-index.ts.

import { BLOCK, LINE_ENDS, LINE_PAGE, LINE_RANKS, SLICE } from '../src/core/layout';
import { Bits, EVEN_BITS, lowBits } from './core/bits';

/** How far the latest `countLines` has gone. `listPageOf` searches those ranks. */
let countedPages: i32 = 0;
/** The `carriageReturn` that it was given. */
let countedReturn: i32 = 0;

/**
 * Ranks the pages up to `lastPage`, or as far as the index has room for their lines, which it marks as not listed.
 * Gives the last page that it has ranked. The units must be bytes.
 */
export function countLines(scratch: usize, text: usize, lastPage: i32, carriageReturn: i32): i32 {
  const feeds = i8x16.splat(0x0a);
  const returns = i8x16.splat(<i8>carriageReturn);
  const hasReturns = carriageReturn !== 0;
  let count = 0;
  let page = 0;
  for (; page < lastPage && count <= SLICE - 2 * LINE_PAGE; page++) {
    const start = text + page * LINE_PAGE;
    const end = start + LINE_PAGE;
    // Each lane counts its own line ends. A comparison gives -1 for equal bytes.
    let sums = i8x16.splat(0);
    let seenReturns = sums;
    let at = start;
    do {
      const a = v128.load(at);
      const b = v128.load(at, 16);
      sums = i8x16.sub(sums, i8x16.add(i8x16.eq(a, feeds), i8x16.eq(b, feeds)));
      seenReturns = v128.or(seenReturns, v128.or(i8x16.eq(a, returns), i8x16.eq(b, returns)));
    } while ((at += 32) < end);
    for (at = hasReturns && v128.any_true(seenReturns) ? start : end; at < end; at += 16) {
      const isReturn = i8x16.eq(v128.load(at), returns);
      sums = i8x16.sub(sums, v128.andnot(isReturn, i8x16.eq(v128.load(at, 1), feeds)));
    }
    const lanes = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(sums));
    const pairs = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
    count += i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
    store<i32>(scratch + (page << 2), count, LINE_RANKS + 4);
  }
  memory.fill(scratch + LINE_ENDS, 0, count << 2);
  countedReturn = carriageReturn;
  return (countedPages = page);
}

/**
 * Lists the line ends from the start of a page, whose rank is known, up to the position `end`. It reads the unit there
 * too. `feed` and `carriageReturn` are code units as a little-endian load gives them. Gives how many lines end by `end`.
 */
export function listLines(
  scratch: usize,
  text: usize,
  page: i32,
  end: i32,
  unitSize: i32,
  feed: i32,
  carriageReturn: i32,
): i32 {
  const isWide = unitSize === 2;
  const feeds = isWide ? i16x8.splat(<i16>feed) : i8x16.splat(<i8>feed);
  const returns = isWide ? i16x8.splat(<i16>carriageReturn) : i8x16.splat(<i8>carriageReturn);
  const hasReturns = carriageReturn !== 0;
  let count = load<i32>(scratch + (page << 2), LINE_RANKS);
  for (let block = page * LINE_PAGE; block < end; block += BLOCK) {
    const at = text + block;
    let ends: u64;
    if (isWide) {
      ends = Block.equal(at, feeds, true);
      if (hasReturns) ends |= Block.equal(at, returns, true) & ~Block.equal(at + 2, feeds, true);
      ends &= EVEN_BITS;
    } else {
      ends = Block.equal(at, feeds, false);
      if (hasReturns && Block.has(at, returns))
        ends |= Block.equal(at, returns, false) & ~Block.equal(at + 1, feeds, false);
    }
    if (end - block < BLOCK) ends &= lowBits(end - block);
    if ((block & (LINE_PAGE - 1)) === 0)
      store<i32>(scratch + ((<u32>block / LINE_PAGE) << 2), count, LINE_RANKS);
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

/** Lists the page in which a line ends that `countLines` has counted, and gives that end. */
export function listPageOf(scratch: usize, text: usize, line: i32): i32 {
  let page = 0;
  for (let last = countedPages - 1; page < last; ) {
    const middle = (page + last + 1) >> 1;
    if (load<i32>(scratch + (middle << 2), LINE_RANKS) <= line) page = middle;
    else last = middle - 1;
  }
  // Listing writes up to four ends too many, over those of later pages.
  const laterAt = scratch + (load<i32>(scratch + (page << 2), LINE_RANKS + 4) << 2);
  const later = v128.load(laterAt, LINE_ENDS);
  listLines(scratch, text, page, (page + 1) * LINE_PAGE, 1, 0x0a, countedReturn);
  v128.store(laterAt, later, LINE_ENDS);
  return load<i32>(scratch + (line << 2), LINE_ENDS);
}

/** Which of 64 bytes are a unit. A class, because standard TypeScript tools accept `@inline` only on methods. */
class Block {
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
    return i8x16.bitmask(v128.or(front, back)) !== 0;
  }
}
