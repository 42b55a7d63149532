// The routes that leave the search to the host's own methods, which read the text where it lies. Those
// may compare the whole needle at each shift, so they get only needles, or pieces, of bounded length.

import type { Matches } from '../finder/matches.js';
import type { Route } from '../finder/routes.js';
import { viewRange } from '../input/bytes.js';
import { max, min } from '../input/numbers.js';
import { type BufferMethods, getHost } from '../kernel/host.js';
import type { Pattern } from './pattern.js';

/** Bounds what the host's search of bytes can cost at one shift. */
export const MAX_HOST_PIECE = 64;
/** What a call costs, in bytes that the host then searches sooner than the kernel would. */
const HIT_COST = { none: 0, memchr: 2048, memmem: 192 } as const;
/** The same for each byte that is then compared in TypeScript. */
const COMPARISON_COST = 8;
/** What a call adds to the work done for want of the kernel. */
const COLD_HIT_COST = 256;

const SYNTAX = /[$()*+./?[\\\]^{|}]/g;

/** `Buffer#indexOf` of the whole needle, in a process that has not loaded the kernel. */
export const byBuffer: Route<Pattern> = ({ bytes }, whole, first, lastShift, matches) => {
  const host = getHost();
  const { indexOf } = host.buffer as BufferMethods;
  const text = viewRange(whole as Uint8Array, 0, lastShift + bytes.length);
  const needle = bytes.length === 1 ? bytes[0] : bytes;
  const advance = matches.request.overlapping ? 1 : bytes.length;
  for (let at = first; !matches.isFull; at += advance) {
    if ((at = indexOf.call(text, needle, at)) < 0) break;
    matches.addAt(at, bytes.length);
    host.coldWork += COLD_HIT_COST;
  }
  matches.work += lastShift - first;
  return lastShift + 1;
};

/** `Buffer#indexOf` of the needle's rarest piece, while that pays. The rest is compared at each hit. */
export const byRarePiece: Route<Pattern> = (pattern, whole, first, lastShift, matches) => {
  const { bytes, probes = [], credit } = pattern;
  const { buffer, byteSearch } = getHost();
  const { indexOf } = buffer as BufferMethods;
  const { length } = bytes;
  const rarest = probes[0];
  // Bun filters by a piece's first and last byte, so the two rarest are put there.
  const isNear = (probe: number): boolean =>
    probe !== rarest && Math.abs(probe - rarest) < MAX_HOST_PIECE;
  const other = byteSearch === 'memmem' ? (probes.find(isNear) ?? rarest) : rarest;
  const start = min(rarest, other);
  const piece = other === rarest ? bytes[start] : viewRange(bytes, start, max(rarest, other) + 1);
  // The host takes no end, so it is shown a view.
  const text = viewRange(whole as Uint8Array, 0, lastShift + length);
  let shift = first;
  for (let pays = true; pays && shift <= lastShift && !matches.isFull; ) {
    const at = indexOf.call(text, piece, shift + start) - start;
    const isHit = at >= shift && at <= lastShift;
    const distance = (isHit ? at : lastShift) - shift;
    let matched = 0;
    while (isHit && matched < length && text[at + matched] === bytes[matched]) matched++;
    if (matched === length) matches.addAt(at, length);
    matches.work += distance + matched + 1;
    shift += distance + (matched === length && !matches.request.overlapping ? length : 1);
    // The match that ends a search is free, since the kernel would have had to stop for it too.
    const cost = isHit && !matches.isFull ? HIT_COST[byteSearch] + COMPARISON_COST * matched : 0;
    pays = credit.settle(distance, cost);
  }
  return shift;
};

/** `String#indexOf`, or a `RegExp` to ignore case. Nothing that reads a string from JavaScript beats them. */
export const byString: Route<Pattern> = (pattern, text, shift, lastShift, matches) => {
  const needle = pattern.source as string;
  const range = (text as string).slice(shift >> 1, (lastShift >> 1) + needle.length);
  const advance = matches.request.overlapping ? 1 : needle.length;
  if (pattern.folding) searchIgnoringCase(pattern, range, shift, matches);
  else
    for (let at = 0; !matches.isFull && (at = range.indexOf(needle, at)) >= 0; at += advance)
      matches.addAt(shift + 2 * at, 2 * needle.length);
  matches.work += lastShift - shift;
  return lastShift + 2;
};

function searchIgnoringCase(
  pattern: Pattern,
  range: string,
  first: number,
  matches: Matches,
): void {
  const needle = pattern.source as string;
  const expression = (pattern.expression ??= new RegExp(needle.replace(SYNTAX, '\\$&'), 'giu'));
  // From the middle of a surrogate pair, a `RegExp` would step back and find the same match.
  const firstLength = (needle.codePointAt(0) as number) > 0xffff ? 2 : 1;
  const mayOverlap = matches.request.overlapping && pattern.canOverlap();
  expression.lastIndex = 0;
  // Partners are equally long, so `test` tells enough, and makes no array for each match.
  while (!matches.isFull && expression.test(range)) {
    const index = expression.lastIndex - needle.length;
    matches.addAt(first + 2 * index, 2 * needle.length);
    if (mayOverlap) expression.lastIndex = index + firstLength;
  }
}
