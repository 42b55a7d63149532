// Leaves a string to the host's own search, which nothing that reads one from JavaScript can beat.
// That may take O(nm), which is linear only because `Plan#suitsHost` bounds m.

import type { Plan } from '../plan.js';
import type { Tally } from '../tally.js';
import type { Engine, Window } from '../windows.js';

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
