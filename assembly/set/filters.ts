// The filters. Each marks where a needle may start, and reads one byte for each code unit.
// src/set/filters/ explains their tables.

import {
  CANDIDATES,
  FILTER_IGNORED_WORD,
  FILTER_KIND,
  FILTER_MULTIPLIERS,
  FILTER_PLACES_AT,
  FILTER_SHIFT,
  FILTER_STRIDE,
  FILTER_TABLE,
  SET_MARKS,
} from '../../src/kernel/layout';
import { BUCKET_BITS, NIBBLES, SHIFT_OR } from '../../src/set/format';
import { scratch } from '../call';
import { lowBits } from '../needle/filter';
import { markByShiftOr } from './shift-or';

/**
 * Fills `CANDIDATES` for `count` units from `units`, and gives their number. Each is a unit, shifted
 * left by `BUCKET_BITS`, and a bucket. They ascend.
 */
export function listCandidates(set: usize, units: usize, count: i32): i32 {
  const kind = load<i32>(set, FILTER_KIND);
  const table = set + load<i32>(set, FILTER_TABLE);
  if (kind === SHIFT_OR) {
    markByShiftOr(table, set, units, count);
    return listMarks(count << BUCKET_BITS, ~(<u64>0), 0);
  }
  if (kind === NIBBLES) markByNibbles(table, set, units, count);
  else markByGroups(table, set, units, count);
  return listMarks(count, 0, BUCKET_BITS);
}

/** Looks up both halves of the bytes at three places, for 16 shifts at once. Gives a bit for each. */
function markByNibbles(table: usize, set: usize, units: usize, count: i32): void {
  const column0 = units + load<i32>(set, FILTER_PLACES_AT);
  const column1 = units + load<i32>(set, FILTER_PLACES_AT + 4);
  const column2 = units + load<i32>(set, FILTER_PLACES_AT + 8);
  const low0 = v128.load(table, 0);
  const high0 = v128.load(table, 16);
  const low1 = v128.load(table, 32);
  const high1 = v128.load(table, 48);
  const low2 = v128.load(table, 64);
  const high2 = v128.load(table, 80);
  // Not a constant, which V8 would build again at each use.
  const nibble = v128.load(table, 96);
  let marks = scratch + SET_MARKS;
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
  const stride = load<u32>(set, FILTER_STRIDE);
  const ignored = v128.load32_splat(set, FILTER_IGNORED_WORD);
  const multipliers = v128.load64_splat(set, FILTER_MULTIPLIERS);
  const shift = load<u32>(set, FILTER_SHIFT);
  let at = units + load<i32>(set, FILTER_PLACES_AT) + stride - 1;
  let marks = scratch + SET_MARKS;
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
  store<u64>(
    last,
    ((load<u64>(last, SET_MARKS) ^ unmarked) & lowBits(count & 63)) ^ unmarked,
    SET_MARKS,
  );
  const blank = i64x2.splat(unmarked);
  let out = base;
  // A bit for each of 64 words first, so that empty words cost no branch.
  for (let group = base; group <= last; group += 512) {
    let words: u64 = 0;
    const stop = min(group + 512, last + 8);
    for (let at = group; at < stop; at += 32) {
      const front = i64x2.bitmask(i64x2.eq(v128.load(at, SET_MARKS), blank));
      const back = i64x2.bitmask(i64x2.eq(v128.load(at, SET_MARKS + 16), blank));
      const own = <u64>((front | (back << 2)) ^ 15);
      words |= own << u64((at - group) >> 3);
    }
    for (words &= lowBits(<i32>(stop - group) >> 3); words !== 0; words &= words - 1) {
      const at = group + ((<usize>ctz(words)) << 3);
      const first = (<u32>(at - base)) << 3;
      let marks = load<u64>(at, SET_MARKS) ^ unmarked;
      const next = out + ((<usize>popcnt(marks)) << 2);
      // Three at a time, needed or not: a loop that stops exactly would be mispredicted more often.
      do {
        store<u32>(out, (first + <u32>ctz(marks)) << scale, CANDIDATES);
        store<u32>(out, (first + <u32>ctz((marks &= marks - 1))) << scale, CANDIDATES + 4);
        store<u32>(out, (first + <u32>ctz((marks &= marks - 1))) << scale, CANDIDATES + 8);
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
