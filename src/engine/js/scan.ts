// The naive search, forward. On a few dozen shifts it ends before a better one has been set up.

import type { Plan } from '../plan.js';
import type { Tally } from '../tally.js';
import type { Engine, Window } from '../windows.js';

export const SCAN_ENGINE: Engine<Plan> = {
  search({ pattern: { bytes } }: Plan, { text, shift, finalShift }: Window, tally: Tally): number {
    for (let at = shift; !tally.isFull; at += tally.overlapping ? 1 : bytes.length) {
      at = scan(bytes, text as Uint8Array, at, finalShift);
      if (at < 0) break;
      tally.add(at, bytes.length);
    }
    tally.work += finalShift - shift;
    return finalShift + 1;
  },
};

/** The first match at the shifts `first` to `last`, or -1. */
export function scan(needle: Uint8Array, text: Uint8Array, first: number, last: number): number {
  const end = needle.length - 1;
  const firstByte = needle[0];
  const lastByte = needle[end];
  for (let shift = first; shift <= last; shift++) {
    if (text[shift] !== firstByte || text[shift + end] !== lastByte) continue;
    let index = end - 1;
    while (index > 0 && text[shift + index] === needle[index]) index--;
    if (index <= 0) return shift;
  }
  return -1;
}
