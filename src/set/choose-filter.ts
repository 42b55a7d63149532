// The one place that chooses a set's filter, by an estimate of cycles for each code unit of text.

import { MAX_PREFIX } from '../core/layout.js';
import {
  buildGroupFilter,
  buildNibbleFilter,
  buildShiftOrFilter,
  type Filter,
  MIN_SHIFT_OR_LENGTH,
  shareOfPassing,
  strideOf,
} from './filters.js';
import { type NeedleList, unitAt, unitLengthOf } from './trie.js';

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
export const MAX_FOR_NIBBLES = 64;
/** Shift-or sees this many units of a needle, and its table is full at this many needles. */
const SHIFT_OR_REACH = 11;
const SHIFT_OR_CAPACITY = 1_000_000;

export function chooseFilter(
  list: NeedleList,
  needles: readonly number[],
  mayUseNibbles: boolean,
): Filter {
  const count = needles.length;
  let shortest = MAX_PREFIX;
  for (const needle of needles) shortest = Math.min(shortest, unitLengthOf(list, needle));
  const { shares, chanceOfEqual } = modelText(list, needles);
  /** The chance that this many units of the text match some needle. */
  const rate = (units: number): number => Math.min(count * chanceOfEqual(units), 1);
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
  if (mayUseNibbles) {
    const filter = buildNibbleFilter(list, needles, shortest);
    const passing = shareOfPassing(filter, shares);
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

// Text is likely to be made of what the needles are made of. This guesses at it from a sample of them.

const NEEDLES_SAMPLED = 512;
/** A few needles cannot show how much rarer than this their bytes are in the text. */
const MAX_BITS_PER_UNIT = 6;
/** In language a byte depends on those before it, so it tells only this share of what it would alone. */
const NEW_INFORMATION = 0.66;
/** That guess counts for this many equal pairs of groups, until the sample has shown more. */
const WEIGHT_OF_GUESS = 32;
const GROUP_LENGTH = 4;

interface TextModel {
  /** For each byte, its share of the text. */
  readonly shares: Float64Array;
  /** That so many units at a place in the text equal those of one needle. */
  chanceOfEqual(units: number): number;
}

function modelText(list: NeedleList, needles: readonly number[]): TextModel {
  const counts = new Float64Array(256);
  const groupCounts = new Map<number, number>();
  let [units, equalUnits, groups, equalGroups] = [0, 0, 0, 0];
  const step = Math.ceil(needles.length / NEEDLES_SAMPLED);
  for (let sampled = 0; sampled < needles.length; sampled += step) {
    const length = Math.min(unitLengthOf(list, needles[sampled]), MAX_PREFIX);
    for (let place = 0, group = 0; place < length; place++, units++) {
      const unit = unitAt(list, needles[sampled], place);
      equalUnits += counts[unit]++;
      group = (group << 8) | unit;
      if (place < GROUP_LENGTH - 1) continue;
      const seen = groupCounts.get(group) ?? 0;
      groupCounts.set(group, seen + 1);
      equalGroups += seen;
      groups++;
    }
  }
  const pairsOf = (count: number): number => (count * (count - 1)) / 2;
  const unitOdds = (pairsOf(units) + 16) / (equalUnits + 1);
  // The bits of information in a group's first unit, and below those in each further one.
  const firstBits = Math.min(Math.log2(unitOdds), MAX_BITS_PER_UNIT);
  const guessedOdds = 2 ** (firstBits * (1 + NEW_INFORMATION * (GROUP_LENGTH - 1)));
  const odds = (pairsOf(groups) + WEIGHT_OF_GUESS * guessedOdds) / (equalGroups + WEIGHT_OF_GUESS);
  // What needles share, such as `https://`, does not make the text any more like them.
  const measured = (Math.log2(odds) - firstBits) / (GROUP_LENGTH - 1);
  const furtherBits = Math.max(measured, NEW_INFORMATION * firstBits);
  return {
    // Half of the text is taken to be bytes that no needle has, such as spaces.
    shares: counts.map((count: number): number => (count / units + 1 / counts.length) / 2),
    chanceOfEqual: (count: number): number => 2 ** -(firstBits + furtherBits * (count - 1)),
  };
}
