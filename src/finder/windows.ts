// The one loop that takes engines through a text, for a needle and for a set.

import { viewRange } from '../input/bytes.js';
import type { Workspace } from '../kernel/workspace.js';
import type { Text } from './finder.js';
import type { Tally } from './matches.js';

/** Longer haystacks are searched in parts, so that the engines count in int32s. */
const MAX_PART = 2 ** 30;

/** What is left of a search. All of it is in bytes of `text`. */
export interface Window {
  text: Text;
  /** The next shift to try. */
  shift: number;
  /** The last one, in the direction of the search. */
  finalShift: number;
  /** No match reaches past this. */
  end: number;
  /** How many shifts lie behind. While it is 0, no engine has run. */
  progress: number;
  /** Where the kernel has been readied for it. Kept here, so that it lives no longer than the search. */
  workspace: Workspace | undefined;
}

export interface Engine<Plan> {
  /**
   * Adds to `tally` the matches from `window.shift` on, as far as suits this engine. Gives the
   * next shift to try, which is `window.shift` only if the plan now calls for another engine.
   */
  search(plan: Plan, window: Window, tally: Tally): number;
}

export interface Extent {
  readonly minLength: number;
  readonly maxLength: number;
  readonly unitSize: number;
}

/** As `Pass#search`. */
export function searchWindows<Plan extends Extent>(
  plan: Plan,
  engineFor: (plan: Plan, window: Window, tally: Tally) => Engine<Plan>,
  text: Text,
  first: number,
  last: number,
  end: number,
  tally: Tally,
): void {
  const { direction, origin } = tally;
  const width = typeof text === 'string' ? 2 : 1;
  const low = width * first;
  // The buffer may have shrunk since the range was read, and stale bytes must not match.
  const textEnd = width * Math.min(end, text.length);
  let high = Math.min(width * last, textEnd - plan.minLength);
  high -= (high - low) & (plan.unitSize - 1);
  tally.scale = 1 / width;
  const window: Window = {
    text,
    shift: 0,
    finalShift: 0,
    end: 0,
    progress: 0,
    workspace: undefined,
  };

  for (let shift = direction > 0 ? low : high; shift >= low && shift <= high && !tally.isFull; ) {
    const remaining = Math.min(direction > 0 ? high - shift : shift - low, MAX_PART);
    const finalShift = shift + direction * remaining;
    const partEnd = Math.min(Math.max(shift, finalShift) + plan.maxLength, textEnd);
    const base = high > MAX_PART ? Math.min(shift, finalShift) : 0;
    if (high > MAX_PART) {
      window.text =
        typeof text === 'string'
          ? text.slice(base / 2, partEnd / 2)
          : viewRange(text, base, partEnd);
      tally.origin = origin + base / width;
    }
    window.shift = (shift - base) | 0;
    window.finalShift = (finalShift - base) | 0;
    window.end = (partEnd - base) | 0;

    const countBefore = tally.count;
    let next = engineFor(plan, window, tally).search(plan, window, tally);
    if (tally.count > countBefore && !tally.overlapping) {
      next =
        direction > 0
          ? Math.max(next, tally.positionOf(tally.lastEnd))
          : Math.min(next, tally.positionOf(tally.last) - plan.maxLength);
    }
    window.progress += Math.abs(base + next - shift);
    shift = base + next;
  }
  tally.origin = origin;
}

/** How many shifts past its next one the window has. */
export function spanOf({ shift, finalShift }: Window): number {
  return Math.abs(finalShift - shift);
}
