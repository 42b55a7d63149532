// Many needles with one prefix, or repetitive text, can make each check cost a needle's length. When
// an engine's budget has run out, the automaton takes the rest of its window.

import { createReader } from '../js/reader.js';
import type { Tally } from '../tally.js';
import type { Window } from '../windows.js';
import type { SetPlan } from './plan.js';
import { SetWalker } from './walker.js';

/** A window this long stays in the level 2 cache, and repays what its start costs. */
const MAX_SPAN = 128 * 1024;
/** A search that may end early starts with this, and then takes as much again as it has. */
const FIRST_SPAN = 512;

/** The last shift of the window's next part. Parts overlap by a needle's length, so they outweigh it. */
export function lastShiftOf(
  plan: SetPlan,
  { shift, finalShift, progress }: Window,
  tally: Tally,
): number {
  const wanted = Math.min(
    tally.limit === Infinity ? Infinity : FIRST_SPAN + progress,
    MAX_SPAN - 1,
  );
  return Math.min(shift + (Math.max(wanted, 2 * plan.maxLength) & -plan.unitSize), finalShift);
}

/** Adds the matches at the shifts from `first` to `last`. */
export function searchByAutomaton(
  plan: SetPlan,
  { text, end }: Window,
  first: number,
  last: number,
  tally: Tally,
): void {
  const read = createReader(plan.pattern.list.folding, text, first);
  const walker = (plan.guard ??= new SetWalker(plan));
  walker.begin(first);
  walker.stop = last + 1;
  let at = first;
  while (at < end && at - walker.depth <= last && !tally.isFull) walker.step(read(at), ++at, tally);
  walker.finish(tally);
  tally.work += at - first;
}
