// A route is one way to search: in the kernel, in the host's own methods, or in TypeScript. A finder
// for a needle or a set picks a route by the size of the text. No route changes a result. What a route sees of that
// finder is its pattern: the needles' bytes, their tables, and what earlier searches have learnt.

import { sliceText, type Text } from '../input/bytes.js';
import { asIndex, max, min } from '../input/numbers.js';
import { SLICE } from '../kernel/layout.js';
import type { Matches } from './matches.js';

/** A longer text is searched through views of this many units, so that routes count in int32s. */
const MAX_VIEW = 2 ** 28;
/** `firstShifts` drifts between these, towards twice the usual distance to a match. */
const MIN_FIRST_SHIFTS = 256;
export const MAX_FIRST_SHIFTS = 8192;
/** More shifts than a route is ever given. */
export const ANY_SHIFTS = 2 ** 30;

/**
 * Tries the shifts from `shift` to `lastShift`, as far as suits it, and gives the next shift to try.
 * A shift is a position in bytes at which a match may start. No match may reach past `end`.
 */
export type Route<Own> = (
  pattern: Own,
  text: Text,
  shift: number,
  lastShift: number,
  matches: Matches,
  end: number,
) => number;

export interface Routed<Own> {
  /** The lengths of its shortest and longest needle, in bytes. */
  readonly minLength: number;
  readonly maxLength: number;
  readonly unitSize: number;
  /** How many shifts a search that may end early tries at first. */
  firstShifts: number;
  /** Shifts tried so far. Tuning that costs time waits until this shows that it will pay. */
  searched: number;
  /** The route for a search of this many `shifts` after the first. */
  routeFor(text: Text, shifts: number): Route<Own>;
}

/** `Finder#find` for a needle or a set. */
export function followRoutes<Own extends Routed<Own>>(
  pattern: Own,
  text: Text,
  from: number,
  stop: number,
  end: number,
  matches: Matches,
): number {
  if (stop > MAX_VIEW) return followInViews(pattern, text, from, stop, end, matches);
  const { maxLength, unitSize } = pattern;
  const { limit } = matches.request;
  const unitShift = (matches.unitShift = typeof text === 'string' ? 1 : 0);
  // A resizable buffer may have shrunk since `end` was read, and stale bytes must not match.
  const textEnd = min(min(end, text.length), stop + maxLength) << unitShift;
  let low = from << unitShift;
  let high = min((stop - 1) << unitShift, textEnd - pattern.minLength);
  if (unitSize > 1 + unitShift) {
    // In bytes of UTF-16, a match starts at an even offset.
    low += (matches.origin + low) & 1;
    high -= (high - low) & 1;
  }

  for (let shift = low; shift <= high && !matches.isFull; ) {
    // A search that may end early goes twice as far each time, so that it copies little in vain.
    const reach =
      limit === Infinity
        ? high
        : low + ((pattern.firstShifts + 2 * (shift - low + maxLength)) & -2);
    const last = min(high, reach);
    const route = pattern.routeFor(text, last - shift);
    const next = max(route(pattern, text, shift, last, matches, textEnd), matches.resumePosition);
    pattern.searched += next - shift;
    shift = next;
  }
  return stop;
}

function followInViews<Own extends Routed<Own>>(
  pattern: Own,
  text: Text,
  from: number,
  stop: number,
  end: number,
  matches: Matches,
): number {
  const { origin } = matches;
  const textEnd = min(end, text.length);
  const last = min(stop, textEnd);
  for (let first = from; first < last && !matches.isFull; first += MAX_VIEW) {
    const size = asIndex(min(last - first, MAX_VIEW));
    const view = sliceText(text, first, min(first + size + pattern.maxLength, textEnd));
    matches.origin = origin + first;
    const resumeAt = asIndex(max(matches.resumeAt - matches.origin, 0));
    followRoutes(pattern, view, resumeAt, size, view.length, matches);
  }
  matches.origin = origin;
  return stop;
}

/** Notes that a search for a first match has had to go this many bytes. */
export function learnDistance(pattern: { firstShifts: number }, distance: number): void {
  const { firstShifts } = pattern;
  const wanted = min(2 * distance, MAX_FIRST_SHIFTS);
  pattern.firstShifts = max(firstShifts + ((wanted - firstShifts) >> 3), MIN_FIRST_SHIFTS);
}

/** The most shifts for one call of the kernel. Slices overlap by a needle's length, so they must outweigh it for linear time. */
export function sliceShifts(length: number, unitSize: number): number {
  return max(SLICE - unitSize, 2 * length);
}
