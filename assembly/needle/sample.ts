// Chooses the probes. Which needle bytes are rare depends on the text, so it counts a sample.

import * as layout from '../../src/kernel/layout';
import { field, scratch, setField, text } from '../call';

/** Spread over the text in runs, since one stretch of it says little about the next. */
const RUN: i32 = 8;
/** Some byte among this many is rare if any is, and the cost of choosing stays bounded. */
const MAX_CHOICES: i32 = 64;
/** Bytes that stand side by side tend to occur together, so a neighbour counts as this much commoner. */
const NEIGHBOUR_PENALTY: f32 = 4;
const TAKEN: f32 = 2;

/** Puts the rarest bytes first, by `sampleSize` of the text's `size` bytes and by the earlier samples since the needle was written. */
export function chooseProbes(size: i32, sampleSize: i32): void {
  countBytes(size, sampleSize);
  const length = field(layout.NEEDLE_LENGTH);
  // An odd step meets both halves of a UTF-16 unit.
  const step = ((length + MAX_CHOICES - 1) / MAX_CHOICES) | 1;
  const choices = (length + step - 1) / step;
  // The outbox is free between searches. Each choice has its position there, then its share.
  const table = scratch + layout.OUTBOX;
  const tableEnd = table + (choices << 3);
  for (let choice = 0; choice < choices; choice++) {
    const position = rarestAmong(choice * step, min((choice + 1) * step, length));
    store<i32>(table + (choice << 3), position);
    // A byte that the sample lacks may still occur.
    const count = <f32>countAlike(position) + 0.5;
    store<f32>(table + (choice << 3), count / <f32>field(layout.SAMPLED), 4);
  }
  for (let probe = 0; probe < field(layout.PROBE_COUNT); probe++) {
    let rarest = table;
    for (let other = table; other < tableEnd; other += 8)
      if (load<f32>(other, 4) < load<f32>(rarest, 4)) rarest = other;
    if (probe === 0)
      setField(layout.RAREST_SHARE, <i32>(load<f32>(rarest, 4) * <f32>layout.WHOLE_SHARE));
    setField(layout.PROBE_POSITIONS + probe, load<i32>(rarest));
    store<f32>(rarest, TAKEN, 4);
    if (rarest > table) penalise(rarest - 8, load<i32>(rarest));
    if (rarest + 8 < tableEnd) penalise(rarest + 8, load<i32>(rarest));
  }
}

function penalise(choice: usize, probed: i32): void {
  const share = load<f32>(choice, 4);
  if (share < 1 && abs(load<i32>(choice) - probed) === 1)
    store<f32>(choice, min(share * NEIGHBOUR_PENALTY, sqrt<f32>(share)), 4);
}

function rarestAmong(start: i32, end: i32): i32 {
  let rarest = start;
  let least = countAlike(start);
  for (let position = start + 1; position < end && least > 0; position++) {
    const count = countAlike(position);
    if (count >= least) continue;
    least = count;
    rarest = position;
  }
  return rarest;
}

/** One sample may lack a byte that is common elsewhere, so the earlier counts keep half of their weight. */
function countBytes(size: i32, sampleSize: i32): void {
  const counts = scratch + layout.BYTE_COUNTS;
  const runs = sampleSize / RUN;
  const gap = (size - RUN) / runs;
  const earlier = field(layout.SAMPLED);
  const zeros = i16x8.splat(0);
  // Rounded up, so that a byte that was once seen stays commoner than one that never was.
  for (let count = counts; count < counts + 256 * 2; count += 16)
    v128.store(count, earlier ? i16x8.avgr_u(v128.load(count), zeros) : zeros);
  setField(layout.SAMPLED, (earlier >> 1) + sampleSize);
  for (let run = 0; run < runs; run++) {
    for (let at = text + run * gap, end = at + RUN; at < end; at++) {
      const count = counts + ((<usize>load<u8>(at)) << 1);
      store<u16>(count, load<u16>(count) + 1);
    }
  }
}

/** Counts the sampled bytes that differ from the needle's at `position` in ignored bits only. */
function countAlike(position: i32): i32 {
  const byte = <i32>load<u8>(scratch + position, layout.NEEDLE);
  const ignoredBits = field(layout.FOLDING)
    ? <i32>load<u8>(scratch + field(layout.IGNORED_BITS) + position)
    : 0;
  let count = <i32>load<u16>(scratch + (byte << 1), layout.BYTE_COUNTS);
  for (let bits = ignoredBits; bits > 0; bits = (bits - 1) & ignoredBits)
    count += load<u16>(scratch + ((byte ^ bits) << 1), layout.BYTE_COUNTS);
  return count;
}
