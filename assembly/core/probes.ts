// Chooses the probes: the positions in the needle that the skip loop tests. Up to `MAX_PROBES` bytes, every
// position is one of them. They are tested in pairs, so a needle of odd length has one twice.

import * as layout from '../../src/core/layout';
import { lastShift, length, scratch, setField, text } from './call';
import { Comparer } from './compare';

/** A byte that a sample of this size lacks is rare enough for a probe. Counting the sample takes under a microsecond. */
const SAMPLE_SIZE: i32 = 1024;
/** Bytes that stand side by side tend to occur together, so a probe's neighbour counts as this much commoner. */
const NEIGHBOUR_PENALTY: f32 = 4;

/** Before the text is known: from both ends inward, since distant bytes depend least on each other. */
export function spreadProbes(): void {
  const step = max(length / layout.MAX_PROBES, 1);
  for (let probe = 0, inward = 0; probe < layout.MAX_PROBES; probe += 2, inward += step) {
    setField(layout.PROBES + probe, inward);
    setField(layout.PROBES + probe + 1, length - 1 - inward);
    if (2 * inward + 2 >= length) break;
  }
}

/** Takes the needle's bytes that are rarest in a sample of the text. */
export function sampleProbes<Kind extends Comparer>(comparer: Kind): void {
  // The outbox is still empty, and the shift tables are not loaded. So there is room for both.
  const counts = scratch + layout.OUTBOX;
  const weights = scratch + layout.GOOD_SUFFIX;
  memory.fill(counts, 0, 256 * 4);
  // An odd step meets both halves of a UTF-16 unit.
  for (let at = 0, step = (lastShift / SAMPLE_SIZE) | 1; at < lastShift; at += step) {
    const count = counts + ((<i32>load<u8>(text + at)) << 2);
    store<i32>(count, load<i32>(count) + 1);
  }
  for (let position = 0; position < length; position++) {
    const byte = <i32>load<u8>(scratch + position, layout.NEEDLE);
    const ignored = comparer.ignoredBits(position);
    let count = load<i32>(counts + (byte << 2));
    for (let bits = ignored; bits > 0; bits = (bits - 1) & ignored)
      count += load<i32>(counts + ((byte ^ bits) << 2));
    // A byte that the sample lacks may still occur.
    store<f32>(weights + (position << 2), <f32>count + 0.5);
  }
  for (let probe = 0; probe < layout.MAX_PROBES; probe++) {
    let rarest = weights;
    for (let other = weights; other < weights + (length << 2); other += 4)
      if (load<f32>(other) < load<f32>(rarest)) rarest = other;
    setField(layout.PROBES + probe, <i32>(rarest - weights) >> 2);
    store<f32>(rarest, Infinity);
    store<f32>(rarest - 4, load<f32>(rarest - 4) * NEIGHBOUR_PENALTY);
    store<f32>(rarest + 4, load<f32>(rarest + 4) * NEIGHBOUR_PENALTY);
  }
}
