// The one way into the engines for a set.

import type { FoldMap } from '../../pattern/folding.js';
import { byteLengthOf, type NeedleList } from '../../pattern/set/needle-list.js';
import { SetPattern } from '../../pattern/set/set-pattern.js';
import { hostFacts } from '../host/facts.js';
import type { Pass, Prefixes, Text } from '../pass.js';
import { COLD_JS_SLOWDOWN, chooseRoutineRoute } from '../strategy.js';
import { Tally } from '../tally.js';
import { type Engine, searchWindows, spanOf, type Window } from '../windows.js';
import { JS_SET_ENGINE } from './js.js';
import { SetPlan } from './plan.js';
import { prefixesOfSet } from './prefixes.js';
import { loadSet } from './wasm.js';

export class SetPass implements Pass {
  readonly maxLength: number;
  readonly step: number;
  readonly isSet: boolean = true;
  readonly folding: FoldMap | undefined;
  readonly isMasked: boolean = false;
  readonly shorter: Int32Array | undefined;
  readonly maxListed: number = 1;
  private readonly plan: SetPlan;
  /** From bytes to the haystack's units, as a shift to the right. */
  private readonly unitShift: number;
  private builtPrefixes: Prefixes | undefined = undefined;

  constructor(plan: SetPlan, forStrings: boolean) {
    const { list, trie, hasNesting } = plan.pattern;
    this.plan = plan;
    this.unitShift = forStrings ? 1 : 0;
    this.maxLength = plan.maxLength >> this.unitShift;
    this.step = forStrings ? 1 : plan.unitSize;
    this.folding = list.folding;
    this.shorter = hasNesting ? trie.shorter : undefined;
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

  prefixes(): Prefixes {
    const { plan, unitShift } = this;
    return (this.builtPrefixes ??= prefixesOfSet(
      plan,
      (list: NeedleList): Pass =>
        new SetPass(new SetPlan(new SetPattern(list), plan.engine), unitShift > 0),
    ));
  }
}

function engineFor(plan: SetPlan, window: Window): Engine<SetPlan> {
  const host = hostFacts();
  if (chooseRoutineRoute(plan.engine, spanOf(window), host) === 'wasm')
    return loadSet(plan, window) ?? JS_SET_ENGINE;
  if (host.kernel === 'unloaded' && plan.engine !== 'js')
    host.coldWork += COLD_JS_SLOWDOWN * spanOf(window);
  return JS_SET_ENGINE;
}
