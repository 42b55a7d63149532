// Text is likely to be made of what the needles are made of. This guesses at it from a sample of them.

import { MAX_PREFIX } from './format.js';
import { byteLengthOf, type NeedleList, unitAt } from './needle-list.js';

const NEEDLES_SAMPLED = 512;
/** A few needles cannot show how much rarer than this their bytes are in the text. */
const MAX_BITS_PER_UNIT = 6;
/** In language a byte depends on those before it, so it tells only this share of what it would alone. */
const NEW_INFORMATION = 0.66;
/** That guess counts for this many equal pairs of groups, until the sample has shown more. */
const WEIGHT_OF_GUESS = 32;
const GROUP_LENGTH = 4;

export class TextModel {
  /** For each byte, its share of the text. */
  readonly shares: Float64Array;
  /** What a group's first unit tells, and what each further one does. */
  private readonly firstBits: number;
  private readonly furtherBits: number;

  constructor(list: NeedleList, needles: readonly number[]) {
    const counts = new Float64Array(256);
    const groupCounts = new Map<number, number>();
    let [units, equalUnits, groups, equalGroups] = [0, 0, 0, 0];
    for (
      let sampled = 0;
      sampled < needles.length;
      sampled += Math.ceil(needles.length / NEEDLES_SAMPLED)
    ) {
      const length = Math.min(byteLengthOf(list, needles[sampled]) / list.unitSize, MAX_PREFIX);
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
    this.firstBits = Math.min(
      Math.log2((pairsOf(units) + 16) / (equalUnits + 1)),
      MAX_BITS_PER_UNIT,
    );
    const guessedOdds = 2 ** (this.firstBits * (1 + NEW_INFORMATION * (GROUP_LENGTH - 1)));
    const odds =
      (pairsOf(groups) + WEIGHT_OF_GUESS * guessedOdds) / (equalGroups + WEIGHT_OF_GUESS);
    // What needles share, such as `https://`, does not make the text any more like them.
    this.furtherBits = Math.max(
      (Math.log2(odds) - this.firstBits) / (GROUP_LENGTH - 1),
      NEW_INFORMATION * this.firstBits,
    );
    // Half of the text is taken to be bytes that no needle has, such as spaces.
    this.shares = counts.map((count: number): number => (count / units + 1 / counts.length) / 2);
  }

  /** That so many units at a place in the text equal a needle's. */
  chanceOfEqual(units: number): number {
    return 2 ** -(this.firstBits + this.furtherBits * (units - 1));
  }
}
