// The naive search, forward. On a few dozen shifts it ends before a better one has been set up.

import type { Tally } from '../finder/matches.js';
import type { Engine, Window } from '../finder/windows.js';
import type { Plan } from './pattern.js';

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

// The bad-character rule on pairs of bytes, for a short text such as a packet of a stream. Its reads
// do not wait for each other, and it makes no view, no copy and no object.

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

/** 4 KiB: a needle of 64 bytes fills one slot in 64. */
const PAIR_SLOTS = 4096;

/** 1 at the slot of each pair of neighbouring bytes that the needle has. */
export function buildPairTable(bytes: Uint8Array): Uint8Array {
  const table = new Uint8Array(PAIR_SLOTS);
  for (let index = 1; index < bytes.length; index++)
    table[pairSlot(bytes[index - 1], bytes[index])] = 1;
  return table;
}

export function pairSlot(first: number, second: number): number {
  return (first << 4) ^ second;
}
