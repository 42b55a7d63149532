// The one place that chooses a set's filter, by an estimate of cycles for each code unit of text.

import type { Filter } from './filter.js';
import { MAX_PREFIX } from './format.js';
import { buildGroupFilter, strideOf } from './group-filter.js';
import { byteLengthOf, type NeedleList } from './needle-list.js';
import { buildNibbleFilter, shareOfPassing } from './nibble-filter.js';
import { buildShiftOrFilter, MIN_SHIFT_OR_LENGTH } from './shift-or-filter.js';
import { TextModel } from './text-model.js';

/** Two 32-bit words. */
const MAX_GROUP_LENGTH = 8;
/** To hash a group and look it up. */
const GROUP_CYCLES = 2.6;
const NIBBLE_CYCLES = 0.7;
const SHIFT_OR_CYCLES = 2;
/** To list a candidate and look its key up. */
const CANDIDATE_CYCLES = 16;
/** To compare a candidate whose key is known, mostly in mispredicted branches. */
const CHECK_CYCLES = 40;
/** A key of fewer units than this is often a common word's start, */
const MIN_TELLING_KEY = 8;
/** so that a text has one at about one place in this many for each needle. */
const PLACES_PER_SHORT_KEY = 40_000;
/** With more needles, a bucket of nibbles allows nearly everything. */
const MAX_FOR_NIBBLES = 64;
/** Shift-or sees this many units of a needle, and its table is full at this many needles. */
const SHIFT_OR_REACH = 11;
const SHIFT_OR_CAPACITY = 1_000_000;

export function chooseFilter(
  list: NeedleList,
  needles: readonly number[],
  hasSimd: boolean,
): Filter {
  const count = needles.length;
  let shortest = MAX_PREFIX;
  for (const needle of needles)
    shortest = Math.min(shortest, byteLengthOf(list, needle) / list.unitSize);
  const model = new TextModel(list, needles);
  /** At how many places of text in one some needle has these many units in common with it. */
  const rate = (units: number): number => Math.min(count * model.chanceOfEqual(units), 1);
  // Groups and nibbles have one bucket, whose key is as short as the shortest needle.
  const shortKeys = shortest < MIN_TELLING_KEY ? count / PLACES_PER_SHORT_KEY : 0;
  const checks = CHECK_CYCLES * Math.min(Math.max(rate(shortest), shortKeys), 1);

  const choices: [cycles: number, build: () => Filter][] = [];
  for (let length = 1; length <= Math.min(shortest, MAX_GROUP_LENGTH); length++) {
    choices.push([
      GROUP_CYCLES / strideOf(shortest, length) + CANDIDATE_CYCLES * rate(length) + checks,
      (): Filter => buildGroupFilter(list, needles, shortest, length),
    ]);
  }
  if (hasSimd && count <= MAX_FOR_NIBBLES) {
    const filter = buildNibbleFilter(list, needles, shortest);
    const passing = shareOfPassing(filter, model.shares);
    choices.push([NIBBLE_CYCLES + CANDIDATE_CYCLES * passing + checks, (): Filter => filter]);
  }
  if (shortest >= MIN_SHIFT_OR_LENGTH) {
    const passing = rate(SHIFT_OR_REACH) + (count / SHIFT_OR_CAPACITY) ** 4;
    choices.push([
      SHIFT_OR_CYCLES + CANDIDATE_CYCLES * Math.min(passing, 1),
      (): Filter => buildShiftOrFilter(list, needles, shortest),
    ]);
  }
  return choices.reduce((best, choice) => (choice[0] < best[0] ? choice : best))[1]();
}
