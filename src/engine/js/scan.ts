// The naive search. On a few dozen shifts it ends before a better one has been set up.

import type { Direction } from '../../pattern/shift-tables.js';
import type { Plan } from '../plan.js';
import type { Tally } from '../tally.js';
import type { Engine, Window } from '../windows.js';

export const SCAN_ENGINE: Engine<Plan> = {
  search({ pattern: { bytes } }: Plan, { text, shift, finalShift }: Window, tally: Tally): number {
    const { direction } = tally;
    const advance = direction * (tally.overlapping ? 1 : bytes.length);
    for (let at = shift; !tally.isFull; at += advance) {
      at = scan(bytes, text as Uint8Array, at, finalShift, direction);
      if (at < 0) break;
      tally.add(at, bytes.length);
    }
    tally.work += Math.abs(finalShift - shift);
    return finalShift + direction;
  },
};

/** The first match at the shifts `from` to `to`, or -1. */
export function scan(
  needle: Uint8Array,
  text: Uint8Array,
  from: number,
  to: number,
  direction: Direction,
): number {
  const { length } = needle;
  const firstByte = needle[0];
  if (direction * (to - from) < 0) return -1;
  for (let shift = from, stop = to + direction; shift !== stop; shift += direction) {
    if (text[shift] !== firstByte) continue;
    let index = length - 1;
    while (index > 0 && text[shift + index] === needle[index]) index--;
    if (index === 0) return shift;
  }
  return -1;
}
