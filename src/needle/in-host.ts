// The routes that leave the search to the host's own methods, which read the text where it lies. Those
// may compare the whole needle at each shift, so they get only needles, or fragments of them, of bounded length.

import type { Matches } from '../finder/matches.js';
import type { Route } from '../finder/routes.js';
import { viewRange } from '../input/bytes.js';
import { max, min } from '../input/numbers.js';
import { type BufferMethods, getHost } from '../kernel/host.js';
import { SLICE } from '../kernel/layout.js';
import type { NearRoute, Pattern } from './pattern.js';
import { MIN_LENGTH_FOR_GROUPS } from './skips.js';

/** Bounds what the host's search of bytes can cost at one shift. */
export const MAX_HOST_LENGTH = 64;
/** Node seeks a fragment up to this long by `memchr` of its first byte, and compares the rest far sooner than a new call could. */
const LONG_FRAGMENT = 6;
/** What a call costs, in bytes that the host then searches sooner than the kernel would. */
const HIT_COST = { none: 0, memchr: 2048, memmem: 192 } as const;
/** The same on the way to a near match, where the kernel's time is mostly its set-up. */
const NEAR_HIT_COST = 96;
/** The same for each byte that is then compared in TypeScript. */
const COMPARISON_COST = 8;
/** From this needle length, groups are twice as fast as the kernel. So a forward search leaves `memchr` for them sooner. */
const MIN_LENGTH_FOR_DOUBLE_COST = 256;
/** Each match counts as this many bytes towards loading the kernel. */
const COLD_HIT_COST = 256;

const SYNTAX = /[$()*+./?[\\\]^{|}]/g;

/** `Buffer#indexOf` of the whole needle, in a process that has not loaded the kernel. */
export const byBuffer: Route<Pattern> = (pattern, whole, first, lastShift, matches) => {
  const length = pattern.maxLength;
  // The host takes no end, so it is shown a view.
  const text = viewRange(whole as Uint8Array, 0, lastShift + length);
  const advance = matches.request.overlapping ? 1 : length;
  for (let at = first; !matches.isFull; at += advance) {
    at = nearByBuffer(pattern, text, at);
    if (at < 0) break;
    matches.addAt(at, length);
    getHost().coldWork += COLD_HIT_COST;
  }
  matches.work += lastShift - first;
  return lastShift + 1;
};

export const nearByBuffer: NearRoute = ({ bytes }, text, from) => {
  const { indexOf } = getHost().buffer as BufferMethods;
  const found = indexOf.call(text, bytes.length === 1 ? bytes[0] : bytes, from);
  return found < 0 ? ~text.length : found;
};

export const nearByFragment: NearRoute = (pattern, text, from) =>
  findByFragment(pattern, text, from, NEAR_HIT_COST, 1);

/**
 * The credit cannot count the hits that Node rules out by itself, so that is for long texts, whose search is timed.
 * A longer needle does better to fall back on groups.
 */
export function takesLongFragment({ maxLength, isSparse }: Pattern, shifts: number): boolean {
  return shifts > SLICE && isSparse && maxLength < MIN_LENGTH_FOR_GROUPS.bytes;
}

/** `Buffer#indexOf` of the needle's rarest fragment, while that pays. The rest is compared at each hit. */
export const byFragment: Route<Pattern> = (pattern, whole, first, lastShift, matches) => {
  const { maxLength: length, fragmentCredit: credit } = pattern;
  const text = viewRange(whole as Uint8Array, 0, lastShift + length);
  const hitCost = HIT_COST[getHost().byteSearch] * (length < MIN_LENGTH_FOR_DOUBLE_COST ? 1 : 2);
  const fragmentLength = takesLongFragment(pattern, lastShift - first) ? LONG_FRAGMENT : 1;
  let shift = first;
  while (shift <= lastShift && !matches.isFull && !credit.isResting) {
    const at = findByFragment(pattern, text, shift, hitCost, fragmentLength, matches);
    if (at < 0) return ~at;
    matches.addAt(at, length);
    shift = at + (matches.request.overlapping ? 1 : length);
    // The match that ends a search is free, since the kernel would have had to stop for it too.
    if (!matches.isFull) credit.settle(0, hitCost + COMPARISON_COST * length);
  }
  return shift;
};

/** The first match from `from` on. Without one, or once the credit has run out, it gives `~shift` for the next shift to try. */
function findByFragment(
  pattern: Pattern,
  text: Uint8Array,
  from: number,
  hitCost: number,
  fragmentLength: number,
  matches?: Matches,
): number {
  const { bytes, maxLength: length, fragmentCredit: credit } = pattern;
  const { buffer, byteSearch } = getHost();
  const { indexOf } = buffer as BufferMethods;
  const probes = pattern.probes as number[];
  // Bun filters by a fragment's first and last byte, so the two rarest are put there.
  const other =
    byteSearch === 'memmem' ? nearbyProbe(probes) : min(probes[0] + fragmentLength, length) - 1;
  const fragmentStart = min(probes[0], other);
  const fragment =
    other === probes[0] ? bytes[other] : viewRange(bytes, fragmentStart, max(probes[0], other) + 1);
  const last = text.length - length;
  for (let shift = from; ; ) {
    const hit = indexOf.call(text, fragment, shift + fragmentStart) - fragmentStart;
    const isHit = hit >= shift && hit <= last;
    const at = isHit ? hit : last;
    const matched = isHit ? countEqual(bytes, text, at) : 0;
    if (matches) matches.work += at - shift + matched + 1;
    const isFalse = isHit && matched < length;
    const pays = credit.settle(at - shift, isFalse ? hitCost + COMPARISON_COST * matched : 0);
    if (matched === length) return at;
    shift = at + 1;
    if (!pays || shift > last) return ~shift;
  }
}

/** Goes backward from the shift `last` by the needle's rarest byte, while that pays. Adds the match that it comes to. Gives the lowest shift tried. */
export function backByFragment(
  pattern: Pattern,
  text: Uint8Array,
  last: number,
  matches: Matches,
): number {
  const { bytes, maxLength: length, fragmentCredit: credit } = pattern;
  const { lastIndexOf } = getHost().buffer as BufferMethods;
  const probe = pattern.probes?.[0] ?? 0;
  for (let shift = last; shift >= 0; ) {
    const at = lastIndexOf.call(text, bytes[probe], shift + probe) - probe;
    if (at < 0) break;
    const matched = countEqual(bytes, text, at);
    matches.work += shift - at + matched + 1;
    const cost = COMPARISON_COST * matched + (matched < length ? HIT_COST.memchr : 0);
    if (matched === length) matches.add(at, length, 0);
    if (!credit.settle(shift - at, cost) || matched === length) return at;
    shift = at - 1;
  }
  return 0;
}

/** How many of the needle's first bytes match at `shift`. */
function countEqual(bytes: Uint8Array, text: Uint8Array, shift: number): number {
  let matched = 0;
  while (matched < bytes.length && text[shift + matched] === bytes[matched]) matched++;
  return matched;
}

function nearbyProbe([rarest, ...others]: number[]): number {
  return (
    others.find((probe: number): boolean => Math.abs(probe - rarest) < MAX_HOST_LENGTH) ?? rarest
  );
}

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
  // A letter's cases are equally long, so `lastIndex` tells where a match starts, and `test` makes no array.
  while (!matches.isFull && expression.test(range)) {
    const index = expression.lastIndex - needle.length;
    matches.addAt(first + 2 * index, 2 * needle.length);
    if (mayOverlap) expression.lastIndex = index + firstLength;
  }
}
