// The naive search. On a few dozen shifts it ends before a better one has been set up. It may compare
// the whole needle at each shift, so it gets only needles of bounded length.

import type { Route } from '../finder/routes.js';
import type { Pattern } from './pattern.js';

export const byScan: Route<Pattern> = ({ bytes }, text, shift, finalShift, matches) => {
  const advance = matches.request.overlapping ? 1 : bytes.length;
  for (let at = shift; !matches.isFull; at += advance) {
    at = scan(bytes, text as Uint8Array, at, finalShift);
    if (at < 0) break;
    matches.addAt(at, bytes.length);
  }
  matches.work += finalShift - shift;
  return finalShift + 1;
};

/** The first match at the shifts `first` to `last`, or -1. */
export function scan(needle: Uint8Array, text: Uint8Array, first: number, last: number): number {
  const end = needle.length - 1;
  const firstByte = needle[0];
  const lastByte = needle[end];
  for (let shift = first; shift <= last; shift++) {
    // One branch for both bytes, since the first alone is often a common letter.
    if (((text[shift] ^ firstByte) | (text[shift + end] ^ lastByte)) !== 0) continue;
    let index = end - 1;
    while (index > 0 && text[shift + index] === needle[index]) index--;
    if (index <= 0) return shift;
  }
  return -1;
}
