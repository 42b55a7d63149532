// The one way into the engines for a set.

import type { FoldMap } from '../../pattern/folding.js';
import { byteLengthOf } from '../../pattern/set/needle-list.js';
import { hostFacts } from '../host/facts.js';
import type { Pass, Text, Walker } from '../matcher.js';
import { COLD_JS_SLOWDOWN, chooseSetRoute } from '../strategy.js';
import { Tally } from '../tally.js';
import { type Engine, searchWindows, spanOf, type Window } from '../windows.js';
import { JS_SET_ENGINE } from './js.js';
import type { SetPlan } from './plan.js';
import { SetWalker } from './walker.js';
import { loadSet, WASM_SET_ENGINE } from './wasm.js';

export class SetPass implements Pass {
  readonly maxLength: number;
  readonly step: number;
  readonly maxNesting: number;
  readonly isSet: boolean = true;
  readonly folding: FoldMap | undefined;
  private readonly plan: SetPlan;
  /** From bytes to the haystack's units, as a shift to the right. */
  private readonly unitShift: number;

  constructor(plan: SetPlan, forStrings: boolean) {
    this.plan = plan;
    this.unitShift = forStrings ? 1 : 0;
    this.maxLength = plan.maxLength >> this.unitShift;
    this.step = forStrings ? 1 : plan.unitSize;
    this.maxNesting = plan.pattern.maxNesting;
    this.folding = plan.pattern.list.folding;
  }

  lengthOf(index: number): number {
    return byteLengthOf(this.plan.pattern.list, index) >> this.unitShift;
  }

  search(text: Text, first: number, last: number, end: number, tally: Tally): void {
    searchWindows(this.plan, engineFor, text, first, last, end, tally);
  }

  findFirst(text: Text, first: number, end: number): number {
    const tally = new Tally(1, false, 1);
    this.search(text, first, end, end, tally);
    return tally.last;
  }

  /** The walker reports no match that starts at `stop` or later. */
  createWalker(stop: number): Walker {
    return new SetWalker(this.plan, stop, 0);
  }
}

function engineFor(plan: SetPlan, window: Window): Engine<SetPlan> {
  const host = hostFacts();
  if (chooseSetRoute(plan.engine, spanOf(window), host) === 'wasm' && loadSet(plan, window))
    return WASM_SET_ENGINE;
  if (host.kernel === 'unloaded' && plan.engine !== 'js')
    host.coldWork += COLD_JS_SLOWDOWN * spanOf(window);
  return JS_SET_ENGINE;
}
