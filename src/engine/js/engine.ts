// The TypeScript engine: Boyer–Moore behind the skip loop that suits the needle.

import { MIN_GROUPED_LENGTH } from '../../pattern/group-table.js';
import type { Plan } from '../plan.js';
import { GroupSkip } from '../skip/group-skip.js';
import type { Skip } from '../skip/skip.js';
import { WordSkip } from '../skip/word-skip.js';
import type { Tally } from '../tally.js';
import { type Engine, spanOf, type Window } from '../windows.js';
import { compareAndShift } from './boyer-moore.js';

/** On fewer shifts than this, setting a skip up costs more than it can save. */
const MIN_SPAN_TO_SKIP = 64;
/** Building a group table costs about as much as the word skip does on this many bytes. */
const BYTES_BEFORE_GROUPS = 4096;

export const JS_ENGINE: Engine<Plan> = {
  search(plan: Plan, window: Window, tally: Tally): number {
    const skip = createSkip(plan, window, tally);
    plan.searched += spanOf(window);
    return compareAndShift(plan.pattern, window, tally, skip, undefined);
  },
};

/** Gives way to the kernel when its credit runs out. */
export const GROUPS_ENGINE: Engine<Plan> = {
  search({ pattern, credit }: Plan, window: Window, tally: Tally): number {
    const skip = new GroupSkip(pattern, window, tally.direction, credit);
    return compareAndShift(pattern, window, tally, skip, credit);
  },
};

function createSkip(plan: Plan, window: Window, { direction }: Tally): Skip | undefined {
  const { pattern } = plan;
  const { text, shift, finalShift } = window;
  const span = spanOf(window);
  if (span < MIN_SPAN_TO_SKIP) return undefined;
  if (plan.maxLength >= MIN_GROUPED_LENGTH && plan.searched + span >= BYTES_BEFORE_GROUPS)
    return new GroupSkip(pattern, window, direction, undefined);
  if (typeof text === 'string') return undefined;
  const first = Math.min(shift, finalShift);
  return new WordSkip(pattern, text, first, first + span, direction);
}
