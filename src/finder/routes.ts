// A route is one way to search: in the kernel, in the host's own methods, or in TypeScript. A finder
// for a needle or a set picks a route by the size of the text. No route changes a result.

import { sliceText, type Text, widthOf } from '../input/bytes.js';
import type { Matches } from './matches.js';
import type { Direction } from './request.js';

/** Longer texts are searched in parts, so that routes count in int32s. */
export const MAX_SPAN = 2 ** 30;

/**
 * Tries the shifts from `shift` towards `finalShift`, as far as suits it, and gives the next shift to try.
 * A shift is a position in bytes at which a match may start. No match may reach past `end`.
 */
export type Route<Pattern> = (
  pattern: Pattern,
  text: Text,
  shift: number,
  finalShift: number,
  matches: Matches,
  end: number,
) => number;

export interface Routed<Pattern> {
  /** The lengths of its shortest and longest needle, in bytes. */
  readonly minLength: number;
  readonly maxLength: number;
  readonly unitSize: number;
  /** How many shifts a search that may end early tries at first. */
  readonly firstSpan: number;
  /** Shifts tried so far. Tuning that costs time waits until this shows that it will pay. */
  searched: number;
  /** `span` is the number of shifts after the first. */
  routeFor(text: Text, span: number, direction: Direction): Route<Pattern>;
}

/** `Finder#find` for a needle or a set. */
export function followRoutes<Pattern extends Routed<Pattern>>(
  pattern: Pattern,
  text: Text,
  from: number,
  stop: number,
  end: number,
  matches: Matches,
): number {
  const { maxLength, unitSize } = pattern;
  const { origin } = matches;
  const { direction, overlapping, limit } = matches.request;
  const width = widthOf(text);
  // A resizable buffer may have shrunk since `end` was read, and stale bytes must not match.
  const textEnd = width * Math.min(end, text.length);
  // In UTF-16, a match starts at an even offset.
  const low = width * from + ((width * (origin + from)) & (unitSize - 1));
  let high = Math.min(width * (stop - 1), textEnd - pattern.minLength);
  high -= (high - low) & (unitSize - 1);
  matches.scale = 1 / width;

  for (let shift = direction > 0 ? low : high; shift >= low && shift <= high && !matches.isFull; ) {
    const rest = direction > 0 ? high - shift : shift - low;
    // A search that may end early goes twice as far each time, so that it copies little in vain.
    const wanted = limit === Infinity ? MAX_SPAN : pattern.firstSpan + high - low - rest;
    const span =
      Math.min(rest, Math.min(Math.max(wanted, 2 * maxLength), MAX_SPAN) & -unitSize) | 0;
    const first = direction > 0 ? shift : shift - span;
    const reach = Math.min(first + span + maxLength, textEnd);
    const base = high > MAX_SPAN ? first : 0;
    const part = high > MAX_SPAN ? sliceText(text, base / width, reach / width) : text;
    const { count } = matches;
    matches.origin = origin + base / width;
    const route = pattern.routeFor(part, span, direction);
    const at = (shift - base) | 0;
    let next = route(pattern, part, at, at + direction * span, matches, (reach - base) | 0);
    if (matches.count > count && !overlapping) {
      next =
        direction > 0
          ? Math.max(next, matches.positionOf(matches.lastEnd))
          : Math.min(next, matches.positionOf(matches.last) - maxLength);
    }
    pattern.searched += Math.abs(next - at);
    shift = base + next;
  }
  matches.origin = origin;
  return stop;
}
