// The filter for long and mixed lists. src/set/filters/shift-or.ts explains its table.

import {
  ENTRIES,
  FILTER_IGNORED_WORD,
  FILTER_MULTIPLIERS,
  FILTER_PLACES_AT,
  FILTER_SHIFT,
  SET_MARKS,
} from '../../src/kernel/layout';
import { FILTER_PLACES } from '../../src/set/format';
import { scratch } from '../call';

/** Gives a byte for each unit, with a 0 bit for each bucket that may start there. */
// biome-ignore format: a shuffle's lanes read best in a row
export function markByShiftOr(table: usize, set: usize, units: usize, count: i32): void {
  const ignored = v128.load32_splat(set, FILTER_IGNORED_WORD);
  const multiplier = v128.load32_splat(set, FILTER_MULTIPLIERS);
  const shift = load<u32>(set, FILTER_SHIFT) - 3;
  const entrySize = i32x4.splat(-8);
  const tables = i32x4.splat(<i32>table);
  const groups = i8x16(0, 1, 2, 3, 1, 2, 3, 4, 2, 3, 4, 5, 3, 4, 5, 6);
  const start = scratch + ENTRIES;
  const end = start + ((count + FILTER_PLACES - 1) << 2);
  // The address of each group's entry first, since that can be done for four at once.
  for (
    let entry = start, at = units + load<i32>(set, FILTER_PLACES_AT);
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
    let entry = start, marks = scratch + SET_MARKS - (FILTER_PLACES - 1);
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
