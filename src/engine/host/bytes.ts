// Searches by `Buffer#indexOf`, which reads the text where it lies. It may take as many steps at a
// shift as what it seeks is long, so it is given only a piece of bounded length.

import { viewRange } from '../../input/bytes.js';
import { scan } from '../js/scan.js';
import type { Plan } from '../plan.js';
import type { Credit } from '../skip/credit.js';
import { MAX_HOST_PIECE } from '../strategy.js';
import type { Tally } from '../tally.js';
import type { Engine, Window } from '../windows.js';
import { type BufferMethods, hostFacts } from './facts.js';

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
