// The routes that leave the search to the host's own methods, which read the text where it lies. Those
// may compare the whole needle at each shift, so they get only needles, or pieces, of bounded length.

import type { Matches } from '../finder/matches.js';
import { type Text, viewRange } from '../input/bytes.js';
import { max, min } from '../input/numbers.js';
import { type BufferMethods, getHost } from '../kernel/host.js';
import type { Credit, Pattern } from './pattern.js';

/** Bounds what the host's search of bytes can cost at one shift. */
export const MAX_HOST_PIECE = 64;
/** What a call costs, in bytes that the host then searches sooner than the kernel would. */
const HIT_COST = { none: 0, memchr: 2048, memmem: 192 } as const;
/** The same for each byte that is then compared in TypeScript. */
const COMPARISON_COST = 8;
/** What a call adds to the work done for want of the kernel. */
const COLD_HIT_COST = 256;

/** `Buffer#indexOf` of the whole needle, in a process that has not loaded the kernel. */
export function byBuffer(
  pattern: Pattern,
  text: Text,
  shift: number,
  finalShift: number,
  matches: Matches,
): number {
  const { count } = matches;
  const next = seekPiece(
    pattern,
    0,
    pattern.bytes.length,
    text,
    shift,
    finalShift,
    matches,
    undefined,
  );
  getHost().coldWork += COLD_HIT_COST * (matches.count - count);
  return next;
}

/** `Buffer#indexOf` of the needle's rarest piece, while that pays. */
export function byRarePiece(
  pattern: Pattern,
  text: Text,
  shift: number,
  finalShift: number,
  matches: Matches,
): number {
  const probes = pattern.probes as number[];
  const rarest = probes[0];
  // Bun filters by a piece's first and last byte, so the two rarest are put there.
  const isNear = (probe: number): boolean =>
    probe !== rarest && Math.abs(probe - rarest) < MAX_HOST_PIECE;
  const other = getHost().byteSearch === 'memmem' ? (probes.find(isNear) ?? rarest) : rarest;
  const [start, end] = other < rarest ? [other, rarest + 1] : [rarest, other + 1];
  return seekPiece(pattern, start, end, text, shift, finalShift, matches, pattern.credit);
}

/** Seeks the needle's bytes from `start` to `end`, and compares the rest at each hit. */
function seekPiece(
  { bytes }: Pattern,
  start: number,
  end: number,
  whole: Text,
  first: number,
  finalShift: number,
  matches: Matches,
  credit: Credit | undefined,
): number {
  const { length } = bytes;
  const { direction } = matches.request;
  const host = getHost();
  const { indexOf, lastIndexOf } = host.buffer as BufferMethods;
  const find = direction > 0 ? indexOf : lastIndexOf;
  const isWhole = end - start === length;
  const piece = end - start === 1 ? bytes[start] : isWhole ? bytes : viewRange(bytes, start, end);
  // The host takes no end, so it is shown a view unless the text's own end is the range's.
  const base = direction > 0 ? 0 : finalShift;
  const textEnd = (direction > 0 ? finalShift : first) + length;
  const text = viewRange(whole as Uint8Array, base, textEnd);
  let shift = first;

  while (direction * (finalShift - shift) >= 0 && !matches.isFull) {
    const at = find.call(text, piece, shift - base + start) - start;
    const isHit = at >= 0 && at + length <= text.length;
    const hit = isHit ? base + at : finalShift + direction;
    let matched = isWhole ? length : 0;
    while (isHit && matched < length && text[at + matched] === bytes[matched]) matched++;
    const distance = direction * (hit - shift);
    const isMatch = isHit && matched === length;
    if (isMatch) matches.addAt(hit, length);
    matches.work += distance + matched + 1;
    shift = isHit ? hit + direction * (isMatch && !matches.request.overlapping ? length : 1) : hit;
    // The match that ends a search is free, since the kernel would have had to stop for it too.
    const cost =
      isHit && !matches.isFull ? HIT_COST[host.byteSearch] + COMPARISON_COST * matched : 0;
    if (credit?.settle(distance, cost) === false) break;
  }
  return shift;
}

/** `String#indexOf`, or a `RegExp` to ignore case. Nothing that reads a string from JavaScript beats them. */
export function byString(
  pattern: Pattern,
  text: Text,
  shift: number,
  finalShift: number,
  matches: Matches,
): number {
  const needle = pattern.source as string;
  const first = min(shift, finalShift);
  const last = max(shift, finalShift);
  const range = (text as string).slice(first >> 1, (last >> 1) + needle.length);
  if (pattern.folding) searchIgnoringCase(pattern, range, first, matches);
  else searchExactly(needle, range, first, matches);
  matches.work += last - first;
  return finalShift + 2 * matches.request.direction;
}

function searchExactly(needle: string, range: string, first: number, matches: Matches): void {
  const advance = matches.request.overlapping ? 1 : needle.length;
  const forward = matches.request.direction > 0;
  let index = forward ? range.indexOf(needle) : range.lastIndexOf(needle);
  while (index >= 0) {
    matches.addAt(first + 2 * index, 2 * needle.length);
    if (matches.isFull) break;
    if (forward) index = range.indexOf(needle, index + advance);
    else index = index < advance ? -1 : range.lastIndexOf(needle, index - advance);
  }
}

function searchIgnoringCase(
  pattern: Pattern,
  range: string,
  first: number,
  matches: Matches,
): void {
  const needle = pattern.source as string;
  const expression = (pattern.expression ??= new RegExp(
    needle.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&'),
    'giu',
  ));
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
