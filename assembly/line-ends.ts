// Counts line ends: each LF, and each CR that no LF follows. The twin of `countInTypeScript` in
// src/lines/line-ends.ts.

/** A lane's counter holds a byte, so it is emptied after this many vectors. */
const VECTORS_PER_SUM: i32 = 255;

/**
 * Takes `size` bytes at `text`, a multiple of 16, and reads the unit after them too. `feed` and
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
  const end = text + size;
  let sums = i32x4.splat(0);
  for (let at = text; at < end; ) {
    const stop = at + min<usize>(end - at, 16 * VECTORS_PER_SUM);
    let counts = i8x16.splat(0);
    for (; isWide && at < stop; at += 16) {
      const units = v128.load(at);
      const alone = v128.andnot(i16x8.eq(units, returns), i16x8.eq(v128.load(at, 2), feeds));
      counts = i16x8.sub(counts, v128.or(i16x8.eq(units, feeds), alone));
    }
    for (; at < stop; at += 16) {
      const units = v128.load(at);
      const alone = v128.andnot(i8x16.eq(units, returns), i8x16.eq(v128.load(at, 1), feeds));
      counts = i8x16.sub(counts, v128.or(i8x16.eq(units, feeds), alone));
    }
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts)));
  }
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}
