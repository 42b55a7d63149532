// The filters. Each serves the needles of one class of lengths, and marks where they may start.
// They read one byte for each code unit. src/pattern/set/ explains their tables.

import {
  CANDIDATES,
  FILTER_FROM,
  FILTER_LOOSE_WORD,
  FILTER_MULTIPLIERS,
  FILTER_PREFIX_SHIFT,
  FILTER_PREFIXES,
  FILTER_SHIFT,
  FILTER_STRIDE,
  FILTER_TABLE,
  FILTER_WORD_MULTIPLIERS,
  FILTER_WORDS,
  HITS,
} from '../../src/engine/wasm/layout';
import { scratch } from '../call';

/** Marks the candidates among `count` units from `units`. It may mark a few past them too. */
export function applyFilter(set: usize, filter: usize, units: usize, count: i32): void {
  if (load<i32>(filter, FILTER_STRIDE) === 0) {
    markByNibbles(set + load<i32>(filter, FILTER_TABLE), filter, units, count);
    return;
  }
  markByGroups(set + load<i32>(filter, FILTER_TABLE), filter, units, count);
  confirmHits(set, filter, units, count);
}

/** Looks up both halves of the bytes at three places, for 16 shifts at once. */
function markByNibbles(table: usize, filter: usize, units: usize, count: i32): void {
  const column0 = units + load<i32>(filter, FILTER_WORDS);
  const column1 = units + load<i32>(filter, FILTER_WORDS + 4);
  const column2 = units + load<i32>(filter, FILTER_WORDS + 8);
  const low0 = v128.load(table, 0);
  const high0 = v128.load(table, 16);
  const low1 = v128.load(table, 32);
  const high1 = v128.load(table, 48);
  const low2 = v128.load(table, 64);
  const high2 = v128.load(table, 80);
  // Not a constant, which V8 would build again at each use.
  const nibble = v128.load(table, 96);
  let marks = scratch + CANDIDATES;
  for (let at = 0; at < count; at += 16, marks += 2) {
    const buckets = v128.and(
      v128.and(
        Loops.buckets(v128.load(column0 + at), low0, high0, nibble),
        Loops.buckets(v128.load(column1 + at), low1, high1, nibble),
      ),
      Loops.buckets(v128.load(column2 + at), low2, high2, nibble),
    );
    store<u16>(marks, load<u16>(marks) | ~i8x16.bitmask(i8x16.eq(buckets, i8x16.splat(0))));
  }
}

/** Reads one group in each stride. Eight of their entries, end to end, are whole bytes of marks. */
function markByGroups(table: usize, filter: usize, units: usize, count: i32): void {
  const stride = load<u32>(filter, FILTER_STRIDE);
  const loose = v128.load32_splat(filter, FILTER_LOOSE_WORD);
  const multipliers = v128.load64_splat(filter, FILTER_MULTIPLIERS);
  const shift = load<u32>(filter, FILTER_SHIFT);
  let at = units + load<i32>(filter, FILTER_FROM) + stride - 1;
  let marks = scratch + HITS;
  const end = marks + ((count + 7) >> 3);
  do {
    const front = i32x4.shr_u(Loops.hashes(at, stride, loose, multipliers), shift);
    const back = i32x4.shr_u(Loops.hashes(at + 4 * stride, stride, loose, multipliers), shift);
    store<u64>(marks, Loops.prepend(Loops.prepend(0, table, back, stride), table, front, stride));
    at += 8 * stride;
    marks += stride;
  } while (marks < end);
  store<u64>(marks, 0);
}

/** Keeps the hits at which a hash of the whole prefix is that of some needle. */
function confirmHits(set: usize, filter: usize, units: usize, count: i32): void {
  const prefixes = set + load<i32>(filter, FILTER_PREFIXES);
  for (let block = 0; block < count; block += 64) {
    const marks = scratch + (block >> 3);
    let hits = load<u64>(marks, HITS);
    if (hits === 0) continue;
    let kept = load<u64>(marks, CANDIDATES);
    do {
      const at = units + block + <i32>ctz(hits);
      const loose = load<u32>(filter, FILTER_LOOSE_WORD);
      const hash =
        (load<u32>(at) | loose) * load<u32>(filter, FILTER_WORD_MULTIPLIERS) +
        (load<u32>(at + load<i32>(filter, FILTER_WORDS + 4)) | loose) *
          load<u32>(filter, FILTER_WORD_MULTIPLIERS + 4) +
        (load<u32>(at + load<i32>(filter, FILTER_WORDS + 8)) | loose) *
          load<u32>(filter, FILTER_WORD_MULTIPLIERS + 8);
      const slot = hash >> load<u32>(filter, FILTER_PREFIX_SHIFT);
      const passes = (load<u32>(prefixes + ((slot >> 5) << 2)) >> slot) & 1;
      kept |= (<u64>passes) << ctz(hits);
      hits &= hits - 1;
    } while (hits !== 0);
    store<u64>(marks, kept, CANDIDATES);
  }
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
  static hashes(at: usize, stride: u32, loose: v128, multipliers: v128): v128 {
    const a = Loops.products(at, stride, loose, multipliers);
    const b = Loops.products(at + 2 * stride, stride, loose, multipliers);
    return i32x4.add(i32x4.shuffle(a, b, 0, 2, 4, 6), i32x4.shuffle(a, b, 1, 3, 5, 7));
  }

  @inline
  static products(at: usize, stride: u32, loose: v128, multipliers: v128): v128 {
    const groups = v128.load64_lane(at + stride, v128.load64_zero(at), 1);
    return i32x4.mul(v128.or(groups, loose), multipliers);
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
