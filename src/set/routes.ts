// A route is one way to search: in the kernel, in the host's own methods, or in TypeScript. A set's finder
// picks a route by the text's kind and size. No route changes a result.

import { SLICE } from '../core/layout.js';
import { max, min } from '../core/numbers.js';
import type { BasicFinder, Nesting } from '../finder/finder.js';
import type { Matches } from '../finder/matches.js';
import { asIndex, sliceText, type Text } from '../input/text.js';

/** A longer text is searched through views of this many units, so that routes count in int32s. */
const MAX_VIEW = 2 ** 28;
/** The bounds of `firstShifts`, which tends to twice the usual distance to a match. */
const MIN_FIRST_SHIFTS = 256;
const MAX_FIRST_SHIFTS = 8192;
/** More shifts than a route is ever given. */
export const ANY_SHIFTS = 2 ** 30;

/**
 * Tries the shifts from `shift` to `lastShift`, as far as suits it, and gives the next shift to try. No match may
 * reach past `end`. The `pattern` is the finder as its routes see it: the needles' bytes and tables.
 */
export type Route<Pattern> = (
  pattern: Pattern,
  text: Text,
  shift: number,
  lastShift: number,
  matches: Matches,
  end: number,
) => number;

export abstract class RoutedFinder implements BasicFinder {
  /** The lengths of its shortest and longest needle, in bytes. */
  abstract readonly minLength: number;
  abstract readonly maxLength: number;
  abstract readonly unitSize: number;
  abstract readonly isUniform: boolean;
  abstract readonly isMasked: boolean;
  abstract readonly nesting: Nesting | undefined;
  readonly margin: number = 0;
  /** Shifts tried so far. Tuning that costs time waits until this shows that it will pay. */
  searched: number = 0;

  /** `firstShifts` is how many shifts a search that may end early tries at first. */
  constructor(public firstShifts: number) {}

  /** The route for a search of this many `shifts` after the first. */
  abstract routeFor(text: Text, shifts: number): Route<this>;

  find(text: Text, from: number, stop: number, end: number, matches: Matches): number {
    if (stop > MAX_VIEW) return this.findInView(text, from, stop, end, matches);
    const { maxLength } = this;
    const unitShift = (matches.unitShift = typeof text === 'string' ? 1 : 0);
    // A resizable buffer may have shrunk since `end` was read, and stale bytes must not match.
    const textEnd = min(min(end, text.length), stop + maxLength) << unitShift;
    let low = from << unitShift;
    let high = min((stop - 1) << unitShift, textEnd - this.minLength);
    if (this.unitSize > 1 + unitShift) {
      // In bytes of UTF-16, a match starts at an even offset.
      low += (matches.origin + low) & 1;
      high -= (high - low) & 1;
    }

    const isLimited = matches.request.limit < Infinity;
    for (let shift = low; shift <= high && !matches.isFull; ) {
      // A search that may end early goes further each time, so that it copies little in vain.
      const stepEnd = isLimited
        ? low + ((this.firstShifts + 2 * (shift - low + maxLength)) & -2)
        : high;
      const last = min(stepEnd, high);
      const reached = this.routeFor(text, last - shift)(this, text, shift, last, matches, textEnd);
      const next = max(reached, matches.resumePosition);
      this.searched += next - shift;
      shift = next;
    }
    return stop;
  }

  /** Notes that a search for a first match has had to go this many bytes. */
  protected learnDistance(distance: number): void {
    const { firstShifts } = this;
    const wanted = min(2 * distance, MAX_FIRST_SHIFTS);
    this.firstShifts = max(firstShifts + ((wanted - firstShifts) >> 3), MIN_FIRST_SHIFTS);
  }

  /** Routes take 32-bit positions, so a far part of the text is searched as a view. The caller goes on from its end. */
  private findInView(
    text: Text,
    from: number,
    stop: number,
    end: number,
    matches: Matches,
  ): number {
    const textEnd = min(end, text.length);
    if (from >= textEnd) return stop;
    const size = asIndex(min(stop - from, MAX_VIEW));
    const view = sliceText(text, from, min(from + size + this.maxLength, textEnd));
    matches.origin += from;
    this.find(view, 0, size, view.length, matches);
    matches.origin -= from;
    return from + size;
  }
}

/** The most shifts for one call of the kernel. As in `sliceEnd`, they must outnumber a needle's bytes. */
export function sliceShifts(length: number, unitSize: number): number {
  return max(SLICE - unitSize, 2 * length);
}
