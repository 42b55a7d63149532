// The filters. Each marks where a needle may start, and reads one byte for each code unit.
// src/set/filters.ts explains their tables.

import * as layout from '../../src/core/layout';
import { lowBits } from '../core/bits';
import { scratch } from '../core/call';

/**
 * Fills `CANDIDATES` for `count` units from `units`, and gives their number. Each is a unit, shifted
 * left by `BUCKET_BITS`, and a bucket. They ascend.
 */
export function listCandidates(set: usize, units: usize, count: i32): i32 {
  const kind = load<i32>(set, layout.FILTER_KIND);
  const table = set + load<i32>(set, layout.FILTER_TABLE);
  if (kind === layout.SHIFT_OR) {
    markByShiftOr(table, set, units, count);
    return listMarks(count << layout.BUCKET_BITS, ~(<u64>0), 0);
  }
  if (kind === layout.NIBBLES) markByNibbles(table, set, units, count);
  else markByGroups(table, set, units, count);
  return listMarks(count, 0, layout.BUCKET_BITS);
}

/** Looks up both halves of the bytes at three places, for 16 shifts at once. Gives a bit for each. */
function markByNibbles(table: usize, set: usize, units: usize, count: i32): void {
  const column0 = units + load<i32>(set, layout.FILTER_PLACES_AT);
  const column1 = units + load<i32>(set, layout.FILTER_PLACES_AT + 4);
  const column2 = units + load<i32>(set, layout.FILTER_PLACES_AT + 8);
  const low0 = v128.load(table, 0);
  const high0 = v128.load(table, 16);
  const low1 = v128.load(table, 32);
  const high1 = v128.load(table, 48);
  const low2 = v128.load(table, 64);
  const high2 = v128.load(table, 80);
  // Not a constant, which V8 would build again at each use.
  const nibble = v128.load(table, 96);
  let marks = scratch + layout.SET_MARKS;
  for (let at = 0; at < count; at += 16, marks += 2) {
    const buckets = v128.and(
      v128.and(
        Loops.buckets(v128.load(column0 + at), low0, high0, nibble),
        Loops.buckets(v128.load(column1 + at), low1, high1, nibble),
      ),
      Loops.buckets(v128.load(column2 + at), low2, high2, nibble),
    );
    store<u16>(marks, ~i8x16.bitmask(i8x16.eq(buckets, i8x16.splat(0))));
  }
}

/** Reads one group in each stride. Eight of their entries, end to end, are whole bytes of marks. */
function markByGroups(table: usize, set: usize, units: usize, count: i32): void {
  const stride = load<u32>(set, layout.FILTER_STRIDE);
  const ignored = v128.load32_splat(set, layout.FILTER_IGNORED_WORD);
  const multipliers = v128.load64_splat(set, layout.FILTER_MULTIPLIERS);
  const shift = load<u32>(set, layout.FILTER_SHIFT);
  let at = units + load<i32>(set, layout.FILTER_PLACES_AT) + stride - 1;
  let marks = scratch + layout.SET_MARKS;
  const end = marks + ((count + 7) >> 3);
  do {
    const front = i32x4.shr_u(Loops.hashes(at, stride, ignored, multipliers), shift);
    const back = i32x4.shr_u(Loops.hashes(at + 4 * stride, stride, ignored, multipliers), shift);
    store<u64>(marks, Loops.prepend(Loops.prepend(0, table, back, stride), table, front, stride));
    at += 8 * stride;
    marks += stride;
  } while (marks < end);
}

/** Lists which of the first `count` marks differ from `unmarked`, each shifted left by `scale`. */
function listMarks(count: i32, unmarked: u64, scale: i32): i32 {
  const base = scratch;
  const last = base + ((count >> 6) << 3);
  const lastMarks = (load<u64>(last, layout.SET_MARKS) ^ unmarked) & lowBits(count & 63);
  store<u64>(last, lastMarks ^ unmarked, layout.SET_MARKS);
  const blank = i64x2.splat(unmarked);
  let out = base;
  // A bit for each of 64 words first, so that empty words cost no branch.
  for (let group = base; group <= last; group += 512) {
    let words: u64 = 0;
    const stop = min(group + 512, last + 8);
    for (let at = group; at < stop; at += 32) {
      const front = i64x2.bitmask(i64x2.eq(v128.load(at, layout.SET_MARKS), blank));
      const back = i64x2.bitmask(i64x2.eq(v128.load(at, layout.SET_MARKS + 16), blank));
      const filled = <u64>((front | (back << 2)) ^ 15);
      words |= filled << u64((at - group) >> 3);
    }
    for (words &= lowBits(<i32>(stop - group) >> 3); words !== 0; words &= words - 1) {
      const at = group + ((<usize>ctz(words)) << 3);
      const first = (<u32>(at - base)) << 3;
      let marks = load<u64>(at, layout.SET_MARKS) ^ unmarked;
      const next = out + ((<usize>popcnt(marks)) << 2);
      // Three at a time, needed or not: a loop that stops exactly would be mispredicted more often.
      do {
        store<u32>(out, (first + <u32>ctz(marks)) << scale, layout.CANDIDATES);
        store<u32>(out, (first + <u32>ctz((marks &= marks - 1))) << scale, layout.CANDIDATES + 4);
        store<u32>(out, (first + <u32>ctz((marks &= marks - 1))) << scale, layout.CANDIDATES + 8);
        out += 12;
      } while ((marks &= marks - 1) !== 0);
      out = next;
    }
  }
  return <i32>(out - base) >> 2;
}

// A class, because standard TypeScript tools accept `@inline` only on methods.
class Loops {
  @inline
  static buckets(bytes: v128, low: v128, high: v128, nibble: v128): v128 {
    return v128.and(
      i8x16.swizzle(low, v128.and(bytes, nibble)),
      i8x16.swizzle(high, v128.and(i16x8.shr_u(bytes, 4), nibble)),
    );
  }

  /** Of four groups, a stride apart. */
  @inline
  static hashes(at: usize, stride: u32, ignored: v128, multipliers: v128): v128 {
    const a = Loops.products(at, stride, ignored, multipliers);
    const b = Loops.products(at + 2 * stride, stride, ignored, multipliers);
    return i32x4.add(i32x4.shuffle(a, b, 0, 2, 4, 6), i32x4.shuffle(a, b, 1, 3, 5, 7));
  }

  @inline
  static products(at: usize, stride: u32, ignored: v128, multipliers: v128): v128 {
    const groups = v128.load64_lane(at + stride, v128.load64_zero(at), 1);
    return i32x4.mul(v128.or(groups, ignored), multipliers);
  }

  /** Puts the entries at four slots below `hits`, the first lowest. */
  @inline
  static prepend(hits: u64, table: usize, slots: v128, stride: u64): u64 {
    hits = (hits << stride) | load<u8>(table + i32x4.extract_lane(slots, 3));
    hits = (hits << stride) | load<u8>(table + i32x4.extract_lane(slots, 2));
    hits = (hits << stride) | load<u8>(table + i32x4.extract_lane(slots, 1));
    return (hits << stride) | load<u8>(table + i32x4.extract_lane(slots, 0));
  }
}

/** Gives a byte for each unit, with a 0 bit for each bucket that may start there. */
// biome-ignore format: a shuffle's lanes read best in a row
function markByShiftOr(table: usize, set: usize, units: usize, count: i32): void {
  const ignored = v128.load32_splat(set, layout.FILTER_IGNORED_WORD);
  const multiplier = v128.load32_splat(set, layout.FILTER_MULTIPLIERS);
  const shift = load<u32>(set, layout.FILTER_SHIFT) - 3;
  const entrySize = i32x4.splat(-8);
  const tables = i32x4.splat(<i32>table);
  const groups = i8x16(0, 1, 2, 3, 1, 2, 3, 4, 2, 3, 4, 5, 3, 4, 5, 6);
  const start = scratch + layout.ENTRIES;
  const end = start + ((count + layout.FILTER_PLACES - 1) << 2);
  // The address of each group's entry first, since that can be done for four at once.
  for (
    let entry = start, at = units + load<i32>(set, layout.FILTER_PLACES_AT);
    entry < end;
    entry += 32, at += 8
  ) {
    const front = i32x4.mul(v128.or(i8x16.swizzle(v128.load(at), groups), ignored), multiplier);
    const back = i32x4.mul(v128.or(i8x16.swizzle(v128.load(at, 4), groups), ignored), multiplier);
    v128.store(entry, i32x4.add(v128.and(i32x4.shr_u(front, shift), entrySize), tables));
    v128.store(entry, i32x4.add(v128.and(i32x4.shr_u(back, shift), entrySize), tables), 16);
  }
  // The entries of eight places, each moved on by a byte more. What passes the low half is carried on.
  const zero = i8x16.splat(<i8>(count >> 31));
  let carried = zero;
  for (
    let entry = start, marks = scratch + layout.SET_MARKS - (layout.FILTER_PLACES - 1);
    entry < end;
    entry += 32, marks += 8
  ) {
    const a = v128.or(carried, v128.load64_zero(load<u32>(entry)));
    const b = i8x16.shuffle(zero, v128.load64_zero(load<u32>(entry, 4)), 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
    const c = i8x16.shuffle(zero, v128.load64_zero(load<u32>(entry, 8)), 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29);
    const d = i8x16.shuffle(zero, v128.load64_zero(load<u32>(entry, 12)), 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28);
    const e = i8x16.shuffle(zero, v128.load64_zero(load<u32>(entry, 16)), 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27);
    const f = i8x16.shuffle(zero, v128.load64_zero(load<u32>(entry, 20)), 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26);
    const g = i8x16.shuffle(zero, v128.load64_zero(load<u32>(entry, 24)), 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25);
    const h = i8x16.shuffle(zero, v128.load64_zero(load<u32>(entry, 28)), 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24);
    const state = v128.or(
      a,
      v128.or(v128.or(v128.or(b, c), v128.or(d, e)), v128.or(v128.or(f, g), h)),
    );
    v128.store64_lane(marks, state, 0);
    carried = i8x16.shuffle(state, zero, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23);
  }
}
