// The bad-character rule on pairs of bytes, for a short text such as a packet of a stream. Its reads
// do not wait for each other, and it makes no view, no copy and no object.

import { pairSlot } from '../../pattern/pair-table.js';
import { scan } from '../js/scan.js';
import type { Plan } from '../plan.js';
import type { Tally } from '../tally.js';
import type { Engine, Window } from '../windows.js';

/** A hit has its whole stride scanned. This is that cost, in bytes that the kernel would search. */
const HIT_COST = 512;

export const PAIRS_ENGINE: Engine<Plan> = {
  search({ pattern, credit }: Plan, window: Window, tally: Tally): number {
    const text = window.text as Uint8Array;
    const { finalShift } = window;
    const { bytes } = pattern;
    const table = pattern.pairTable();
    const stride = bytes.length - 1;
    let shift = window.shift;
    while (shift <= finalShift && !tally.isFull && !credit.isResting) {
      const from = shift;
      // The needle covers the pair at its end from this shift, and from the rest of the stride.
      while (
        shift <= finalShift &&
        table[pairSlot(text[shift + stride - 1], text[shift + stride])] === 0
      )
        shift += stride;
      credit.settle(shift - from, shift <= finalShift ? HIT_COST : 0);
      const found = scan(bytes, text, shift, Math.min(shift + stride - 1, finalShift));
      if (found >= 0) tally.add(found, bytes.length);
      if (shift <= finalShift)
        shift = found < 0 ? shift + stride : found + (tally.overlapping ? 1 : bytes.length);
    }
    tally.work += shift - window.shift;
    return shift;
  },
};
