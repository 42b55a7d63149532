// Searches by `Buffer#indexOf`, which reads the text where it lies. It may take as many steps at a
// shift as what it seeks is long, so it is given only a piece of bounded length.

import type { Tally } from '../finder/matches.js';
import type { Engine, Window } from '../finder/windows.js';
import { viewRange } from '../input/bytes.js';
import { type BufferMethods, hostFacts } from '../kernel/host.js';
import type { Credit } from './credit.js';
import type { Plan } from './pattern.js';
import { MAX_HOST_PIECE } from './routes.js';
import { scan } from './short-text.js';

/** What a call costs, in bytes that the host then searches sooner than the kernel would. */
const HIT_COST = { none: 0, memchr: 2048, memmem: 192 } as const;
/** The same for each byte that is then compared in TypeScript. */
const COMPARISON_COST = 8;
/** What a call adds to the work done for want of the kernel. */
const COLD_HIT_COST = 256;

export const BYTES_ENGINE: Engine<Plan> = {
  search(plan: Plan, window: Window, tally: Tally): number {
    const countBefore = tally.count;
    const next = searchByPiece(plan, 0, plan.maxLength, window, tally, undefined);
    hostFacts().coldWork += COLD_HIT_COST * (tally.count - countBefore);
    return next;
  },
};

export const PIECE_ENGINE: Engine<Plan> = {
  search(plan: Plan, window: Window, tally: Tally): number {
    const probes = plan.probes as number[];
    const rarest = probes[0];
    // Bun filters by a piece's first and last byte, so the two rarest are put there.
    let other = rarest;
    if (hostFacts().byteSearch === 'memmem') {
      const isNear = (probe: number): boolean =>
        probe !== rarest && Math.abs(probe - rarest) < MAX_HOST_PIECE;
      other = probes.find(isNear) ?? rarest;
    }
    const start = Math.min(rarest, other);
    return searchByPiece(plan, start, Math.max(rarest, other) + 1, window, tally, plan.credit);
  },
};

/** Seeks the needle's bytes from `start` to `end`, and compares the rest at each hit. */
function searchByPiece(
  plan: Plan,
  start: number,
  end: number,
  window: Window,
  tally: Tally,
  credit: Credit | undefined,
): number {
  const { bytes } = plan.pattern;
  const { length } = bytes;
  const { direction } = tally;
  const { finalShift } = window;
  const host = hostFacts();
  const { indexOf, lastIndexOf } = host.buffer as BufferMethods;
  const find = direction > 0 ? indexOf : lastIndexOf;
  const isWhole = end - start === length;
  const piece = end - start === 1 ? bytes[start] : isWhole ? bytes : viewRange(bytes, start, end);
  // The host takes no end, so it is shown a view unless the text's own end is the range's.
  const base = direction > 0 ? 0 : finalShift;
  const textEnd = (direction > 0 ? finalShift : window.shift) + length;
  const text = viewRange(window.text as Uint8Array, base, textEnd);
  let shift = window.shift;

  while (direction * (finalShift - shift) >= 0 && !tally.isFull) {
    const at = find.call(text, piece, shift - base + start) - start;
    const isHit = at >= 0 && at + length <= text.length;
    const hit = isHit ? base + at : finalShift + direction;
    let matched = isWhole ? length : 0;
    while (isHit && matched < length && text[at + matched] === bytes[matched]) matched++;
    const distance = direction * (hit - shift);
    const isMatch = isHit && matched === length;
    if (isMatch) tally.add(hit, length);
    tally.work += distance + matched + 1;
    shift = isHit ? hit + direction * (isMatch && !tally.overlapping ? length : 1) : hit;
    // The match that ends a search is free, since the kernel would have had to stop for it too.
    const cost = isHit && !tally.isFull ? HIT_COST[host.byteSearch] + COMPARISON_COST * matched : 0;
    if (credit?.settle(distance, cost) === false) break;
  }
  plan.searched += direction * (shift - window.shift);
  return shift;
}

/** What a false hit costs in a search for the first match, where the kernel has its set-up to pay. */
const NEAR_HIT_COST = 96;

/** The first match from `first` to the text's end, or -1. */
export function findWhole({ pattern: { bytes } }: Plan, text: Uint8Array, first: number): number {
  return (hostFacts().buffer as BufferMethods).indexOf.call(
    text,
    bytes.length === 1 ? bytes[0] : bytes,
    first,
  );
}

/** The same by the needle's rarest byte. If its credit runs out, it gives `-2 - shift` for the next shift. */
export function findByRarest(
  { pattern: { bytes }, probes, credit }: Plan,
  text: Uint8Array,
  first: number,
): number {
  const { indexOf } = hostFacts().buffer as BufferMethods;
  const rarest = probes?.[0] ?? 0;
  for (let shift = first; ; ) {
    const hit = indexOf.call(text, bytes[rarest], shift + rarest) - rarest;
    if (hit < shift || hit + bytes.length > text.length) return -1;
    const isMatch = scan(bytes, text, hit, hit) === hit;
    const pays = credit.settle(hit - shift, isMatch ? 0 : NEAR_HIT_COST);
    if (isMatch) return hit;
    shift = hit + 1;
    if (!pays) return -2 - shift;
  }
}

// Leaves a string to the host's own search, which nothing that reads one from JavaScript can beat.
// That may take O(nm), which is linear only because `Plan#suitsHost` bounds m.

export const STRING_ENGINE: Engine<Plan> = {
  search(plan: Plan, { text, shift, finalShift }: Window, tally: Tally): number {
    const needle = plan.source as string;
    const first = Math.min(shift, finalShift);
    const last = Math.max(shift, finalShift);
    const range = (text as string).slice(first >> 1, (last >> 1) + needle.length);
    if (plan.isFolded) searchIgnoringCase(plan, range, first, tally);
    else searchExactly(needle, range, first, tally);
    tally.work += last - first;
    return finalShift + 2 * tally.direction;
  },
};

function searchExactly(needle: string, range: string, first: number, tally: Tally): void {
  const advance = tally.overlapping ? 1 : needle.length;
  const forward = tally.direction > 0;
  let index = forward ? range.indexOf(needle) : range.lastIndexOf(needle);
  while (index >= 0) {
    tally.add(first + 2 * index, 2 * needle.length);
    if (tally.isFull) break;
    if (forward) index = range.indexOf(needle, index + advance);
    else index = index < advance ? -1 : range.lastIndexOf(needle, index - advance);
  }
}

function searchIgnoringCase(plan: Plan, range: string, first: number, tally: Tally): void {
  const needle = plan.source as string;
  const expression = (plan.expression ??= new RegExp(
    needle.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&'),
    'giu',
  ));
  // From the middle of a surrogate pair, a `RegExp` would step back and find the same match.
  const firstLength = (needle.codePointAt(0) as number) > 0xffff ? 2 : 1;
  const mayOverlap = tally.overlapping && plan.pattern.canOverlap();
  expression.lastIndex = 0;
  // Partners are equally long, so `test` tells enough, and makes no array for each match.
  while (!tally.isFull && expression.test(range)) {
    const index = expression.lastIndex - needle.length;
    tally.add(first + 2 * index, 2 * needle.length);
    if (mayOverlap) expression.lastIndex = index + firstLength;
  }
}
