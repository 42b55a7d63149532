// The one way into the engines for a set.

import type { Part, Pass, Prefixes, Text } from '../finder/finder.js';
import { Tally } from '../finder/matches.js';
import { type Engine, searchWindows, spanOf, type Window } from '../finder/windows.js';
import { hostFacts } from '../kernel/host.js';
import { COLD_JS_SLOWDOWN, chooseRoutineRoute, prefersSeparatePasses } from '../needle/routes.js';
import type { FoldMap } from '../text/folding.js';
import type { EngineChoice } from '../types.js';
import { MIN_SHIFT_OR_LENGTH } from './filters/shift-or.js';
import { loadSet } from './in-kernel.js';
import { JS_SET_ENGINE } from './in-typescript.js';
import { byteLengthOf, type NeedleList, sublist } from './needle-list.js';
import { SetPattern, SetPlan } from './pattern.js';
import { prefixesOfSet } from './prefixes.js';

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

// Sorts a list of needles into the passes that find them soonest.

/** The filter of nibbles takes this many needles of any lengths. */
const MAX_MIXED_WITH_TINY = 8;

/** `passFor` gives a needle's own pass, if it may have one. A part's indexes are the list's. */
export function partsOfList(
  list: NeedleList,
  engine: EngineChoice,
  forStrings: boolean,
  passFor?: (needle: number) => Pass,
): Part[] {
  const all = Array.from({ length: list.starts.length - 1 }, (_: unknown, own: number) => own);
  // Needles too short for the other filters would blunt them for all.
  const isTiny = (needle: number): boolean =>
    byteLengthOf(list, needle) < MIN_SHIFT_OR_LENGTH * list.unitSize;
  const tiny = all.length > MAX_MIXED_WITH_TINY ? all.filter(isTiny) : [];
  const isMixed = tiny.length > 0 && tiny.length < all.length;
  const groups = isMixed ? [tiny, all.filter((needle: number) => !isTiny(needle))] : [all];

  return groups.flatMap((needles: number[]): Part[] => {
    const pattern = new SetPattern(isMixed ? sublist(list, needles) : list);
    const { distinct } = pattern.trie;
    if (
      passFor &&
      prefersSeparatePasses(distinct.map((own: number) => byteLengthOf(pattern.list, own)))
    )
      return distinct.map((own: number) => ({
        pass: passFor(needles[own]),
        indexes: [needles[own]],
      }));
    const pass = new SetPass(new SetPlan(pattern, engine), forStrings);
    return [{ pass, indexes: isMixed ? needles : undefined }];
  });
}
