// The one place that chooses a set's filter, by an estimate of cycles for each code unit of text.

import type { Filter } from './filter.js';
import { MAX_PREFIX } from './format.js';
import { buildGroupFilter, strideOf } from './group-filter.js';
import { byteLengthOf, type NeedleList, unitAt } from './needle-list.js';
import { buildNibbleFilter, NIBBLE_BUCKETS, NIBBLE_PLACES } from './nibble-filter.js';
import { buildShiftOrFilter, MIN_SHIFT_OR_LENGTH } from './shift-or-filter.js';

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
/** In language a byte depends on those before it, so it tells only this share of what it would alone. */
const NEW_INFORMATION = 0.66;
/** A few needles cannot show how much rarer than this their bytes are in the text. */
const MAX_BITS_PER_UNIT = 6;
const UNITS_SAMPLED = 8192;
/** Shift-or sees this many units of a needle, and its table is full at this many needles. */
const SHIFT_OR_REACH = 11;
const SHIFT_OR_CAPACITY = 400_000;

export function chooseFilter(
  list: NeedleList,
  needles: readonly number[],
  hasSimd: boolean,
): Filter {
  const count = needles.length;
  let shortest = MAX_PREFIX;
  for (const needle of needles)
    shortest = Math.min(shortest, byteLengthOf(list, needle) / list.unitSize);
  const bits = bitsPerUnit(list, needles);
  /** At how many places of text in one some needle has these many units in common with it. */
  const rate = (units: number): number =>
    Math.min(count * 2 ** (-bits * (1 + NEW_INFORMATION * (units - 1))), 1);
  // These two filters have one bucket, whose key is as short as the shortest needle.
  const checks = CHECK_CYCLES * rate(shortest);

  const choices: [cycles: number, build: () => Filter][] = [];
  for (let length = 1; length <= Math.min(shortest, MAX_GROUP_LENGTH); length++) {
    choices.push([
      GROUP_CYCLES / strideOf(shortest, length) + CANDIDATE_CYCLES * rate(length) + checks,
      (): Filter => buildGroupFilter(list, needles, shortest, length),
    ]);
  }
  if (hasSimd) {
    // A bucket of nibbles allows every mixture of its needles'.
    const places = Math.min(shortest, NIBBLE_PLACES);
    const mixtures = Math.ceil(count / NIBBLE_BUCKETS) ** (1.5 * places - 1);
    choices.push([
      NIBBLE_CYCLES + (CANDIDATE_CYCLES + CHECK_CYCLES) * Math.min(mixtures * rate(places), 1),
      (): Filter => buildNibbleFilter(list, needles, shortest),
    ]);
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

/** Text is likely to be made of the same bytes as the needles: this is how unlikely two are equal. */
function bitsPerUnit(list: NeedleList, needles: readonly number[]): number {
  const counts = new Int32Array(256);
  const step = Math.ceil((needles.length * MAX_GROUP_LENGTH) / UNITS_SAMPLED);
  let units = 0;
  let equalPairs = 0;
  for (let sampled = 0; sampled < needles.length; sampled += step) {
    const length = Math.min(byteLengthOf(list, needles[sampled]) / list.unitSize, MAX_PREFIX);
    for (let place = 0; place < length; place++, units++)
      equalPairs += counts[unitAt(list, needles[sampled], place)]++;
  }
  return Math.min(
    Math.log2(((units * (units - 1)) / 2 + 16) / (equalPairs + 1)),
    MAX_BITS_PER_UNIT,
  );
}
