// The routes for short bytes, which end before another route has been set up. Both go forward, and
// may compare the whole needle at each shift, so they get only needles of bounded length.

import type { Matches } from '../finder/matches.js';
import type { Text } from '../input/bytes.js';
import type { Pattern } from './pattern.js';
import { pairSlot } from './tables.js';

/** A hit has its whole stride scanned. This is that cost, in bytes that the kernel would search. */
const HIT_COST = 512;

/** The naive search. */
export function byScan(
  { bytes }: Pattern,
  text: Text,
  shift: number,
  finalShift: number,
  matches: Matches,
): number {
  const advance = matches.request.overlapping ? 1 : bytes.length;
  for (let at = shift; !matches.isFull; at += advance) {
    at = scan(bytes, text as Uint8Array, at, finalShift);
    if (at < 0) break;
    matches.addAt(at, bytes.length);
  }
  matches.work += finalShift - shift;
  return finalShift + 1;
}

/** The bad-character rule on pairs of bytes, while that pays. Its reads do not wait for each other. */
export function byPairs(
  pattern: Pattern,
  anyText: Text,
  first: number,
  finalShift: number,
  matches: Matches,
): number {
  const { bytes, credit } = pattern;
  const text = anyText as Uint8Array;
  const table = pattern.pairTable();
  const stride = bytes.length - 1;
  let shift = first;
  while (shift <= finalShift && !matches.isFull) {
    const from = shift;
    // The needle covers the pair at its end from this shift, and from the rest of the stride.
    while (
      shift <= finalShift &&
      table[pairSlot(text[shift + stride - 1], text[shift + stride])] === 0
    )
      shift += stride;
    const isHit = shift <= finalShift;
    if (!credit.settle(shift - from, isHit ? HIT_COST : 0) || !isHit) break;
    const found = scan(bytes, text, shift, Math.min(shift + stride - 1, finalShift));
    if (found >= 0) matches.addAt(found, bytes.length);
    shift = found < 0 ? shift + stride : found + (matches.request.overlapping ? 1 : bytes.length);
  }
  matches.work += shift - first;
  return shift;
}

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
