// Sorts a list of needles into the passes that find them soonest.

import { byteLengthOf, type NeedleList, sublist } from '../../pattern/set/needle-list.js';
import { SetPattern } from '../../pattern/set/set-pattern.js';
import { MIN_SHIFT_OR_LENGTH } from '../../pattern/set/shift-or-filter.js';
import type { EngineChoice } from '../../types.js';
import type { Part, Pass } from '../pass.js';
import { prefersSeparatePasses } from '../strategy.js';
import { SetPlan } from './plan.js';
import { SetPass } from './search.js';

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
