// Counts line ends: each LF, and each CR that no LF follows. The twin of `countInTypeScript` in
// src/lines/line-ends.ts.

/** A lane's counter holds a byte, so it is emptied after at most 255 vectors. */
const BYTES_PER_SUM: usize = 63 * 64;

/**
 * Takes `size` bytes at `text`, and reads the unit after them too. `feed` and
 * `carriageReturn` are code units as a little-endian load gives them.
 */
export function countLineEnds(
  text: usize,
  size: i32,
  unitSize: i32,
  feed: i32,
  carriageReturn: i32,
): i32 {
  const isWide = unitSize === 2;
  const feeds = isWide ? i16x8.splat(<i16>feed) : i8x16.splat(<i8>feed);
  const returns = isWide ? i16x8.splat(<i16>carriageReturn) : i8x16.splat(<i8>carriageReturn);
  const end = text + (size & -64);
  let total = 0;
  // Most texts have no CR, and are counted by a loop that only watches for one.
  let isPlain = !isWide;
  for (let start = text; start < end; start += min(end - start, BYTES_PER_SUM)) {
    const stop = start + min(end - start, BYTES_PER_SUM);
    const feedsAlone = isPlain ? countFeeds(start, stop, feeds, returns) : -1;
    isPlain = feedsAlone >= 0;
    total += isPlain ? feedsAlone : countMixed(start, stop, feeds, returns, isWide);
  }
  for (let at = end; at < text + size; at += 16) {
    const ends = isWide ? Lanes.wide(at, feeds, returns) : Lanes.narrow(at, feeds, returns);
    const count = min(<i32>(text + size - at), 16);
    const inRange = (1 << count) - 1;
    total += popcnt(i8x16.bitmask(ends) & inRange) >> (unitSize - 1);
  }
  return total;
}

/** Gives -1 if there is a CR. */
function countFeeds(start: usize, stop: usize, feeds: v128, returns: v128): i32 {
  let counts = i8x16.splat(0);
  let seen = i8x16.splat(0);
  for (let at = start; at < stop; at += 64) {
    const a = v128.load(at, 0);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const front = i8x16.add(i8x16.eq(a, feeds), i8x16.eq(b, feeds));
    counts = i8x16.sub(counts, i8x16.add(front, i8x16.add(i8x16.eq(c, feeds), i8x16.eq(d, feeds))));
    seen = v128.or(seen, v128.or(i8x16.eq(a, returns), i8x16.eq(b, returns)));
    seen = v128.or(seen, v128.or(i8x16.eq(c, returns), i8x16.eq(d, returns)));
  }
  return v128.any_true(seen) ? -1 : sum(counts);
}

function countMixed(start: usize, stop: usize, feeds: v128, returns: v128, isWide: bool): i32 {
  let counts = i8x16.splat(0);
  let at = start;
  for (; isWide && at < stop; at += 16) counts = i16x8.sub(counts, Lanes.wide(at, feeds, returns));
  for (; at < stop; at += 16) counts = i8x16.sub(counts, Lanes.narrow(at, feeds, returns));
  return sum(counts);
}

function sum(bytes: v128): i32 {
  const words = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(bytes));
  return (
    i32x4.extract_lane(words, 0) +
    i32x4.extract_lane(words, 1) +
    i32x4.extract_lane(words, 2) +
    i32x4.extract_lane(words, 3)
  );
}

/** The lanes that end a line. A class, because standard TypeScript tools accept `@inline` only on methods. */
class Lanes {
  @inline
  static narrow(at: usize, feeds: v128, returns: v128): v128 {
    const alone = v128.andnot(i8x16.eq(v128.load(at), returns), i8x16.eq(v128.load(at, 1), feeds));
    return v128.or(i8x16.eq(v128.load(at), feeds), alone);
  }

  @inline
  static wide(at: usize, feeds: v128, returns: v128): v128 {
    const alone = v128.andnot(i16x8.eq(v128.load(at), returns), i16x8.eq(v128.load(at, 2), feeds));
    return v128.or(i16x8.eq(v128.load(at), feeds), alone);
  }
}
