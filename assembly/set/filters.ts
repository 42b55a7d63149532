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
  const isWide = load<i32>(filter, FILTER_MULTIPLIERS + 4) !== 0;
  let end = isWide
    ? queueWideGroups(set, filter, units, count)
    : queueNarrowGroups(set, filter, units, count);
  while (end > scratch + HITS) end = confirmHits(set, filter, units, end);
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

function queueNarrowGroups(set: usize, filter: usize, units: usize, count: i32): usize {
  return Loops.queueGroups(set, filter, units, count, false);
}

function queueWideGroups(set: usize, filter: usize, units: usize, count: i32): usize {
  return Loops.queueGroups(set, filter, units, count, true);
}

/**
 * For each hit, tries the nearest of its places by a hash of the whole prefix there, and keeps the
 * hit if it has more. No branch depends on the text. Gives the queue's new end.
 */
function confirmHits(set: usize, filter: usize, units: usize, end: usize): usize {
  const prefixes = set + load<i32>(filter, FILTER_PREFIXES);
  const marks = scratch + CANDIDATES;
  let kept = scratch + HITS;
  for (let entry = kept; entry < end; entry += 4) {
    const hit = load<u32>(entry);
    const start = (hit >> 8) - ctz(hit);
    const at = units + start;
    const loose = load<u32>(filter, FILTER_LOOSE_WORD);
    const hash =
      (load<u32>(at) | loose) * load<u32>(filter, FILTER_WORD_MULTIPLIERS) +
      (load<u32>(at + load<i32>(filter, FILTER_WORDS + 4)) | loose) *
        load<u32>(filter, FILTER_WORD_MULTIPLIERS + 4) +
      (load<u32>(at + load<i32>(filter, FILTER_WORDS + 8)) | loose) *
        load<u32>(filter, FILTER_WORD_MULTIPLIERS + 8);
    const slot = hash >> load<u32>(filter, FILTER_PREFIX_SHIFT);
    const passes = (load<u32>(prefixes + ((slot >> 5) << 2)) >> slot) & 1;
    const mark = marks + (start >> 3);
    store<u8>(mark, load<u8>(mark) | (passes << (start & 7)));
    const rest = hit & (hit - 1);
    store<u32>(kept, rest);
    kept += (<usize>((rest & 0xff) !== 0)) << 2;
  }
  return kept;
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

  /** Reads one group in each stride, and queues those that a needle has. Gives the queue's end. */
  @inline
  static queueGroups(set: usize, filter: usize, units: usize, count: i32, isWide: bool): usize {
    const table = set + load<i32>(filter, FILTER_TABLE);
    const stride = load<u32>(filter, FILTER_STRIDE);
    const loose = load<u32>(filter, FILTER_LOOSE_WORD);
    const multiplier0 = load<u32>(filter, FILTER_MULTIPLIERS);
    const multiplier1 = load<u32>(filter, FILTER_MULTIPLIERS + 4);
    const shift = load<u32>(filter, FILTER_SHIFT);
    const column = units + load<i32>(filter, FILTER_FROM);
    const end = <u32>count + stride - 1;
    let tail = scratch + HITS;
    let at = stride - 1;
    do {
      let hash = (load<u32>(column + at) | loose) * multiplier0;
      if (isWide) hash += (load<u32>(column + at, 4) | loose) * multiplier1;
      const places = <u32>load<u8>(table + (hash >> shift));
      store<u32>(tail, (at << 8) | places);
      tail += ((places + 0xff) >> 8) << 2;
      at += stride;
    } while (at < end);
    return tail;
  }
}
