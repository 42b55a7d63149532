// The shortest needle bounds a filter's stride, so needles are filtered by classes of length. This
// chooses the classes and their filters by an estimate of cycles for each code unit of text.

import { MAX_PREFIX } from './format.js';
import { byteLengthOf, type NeedleList, unitAt } from './needle-list.js';

export interface LengthClass {
  readonly needles: readonly number[];
  /** In code units: the shortest needle's length, or `MAX_PREFIX`. */
  readonly prefixLength: number;
  readonly groupLength: number;
  /** Whether nibbles beat groups, where there is SIMD. */
  readonly suitsNibbles: boolean;
}

/** An entry of the table of groups has a bit for each place. */
export const MAX_STRIDE = 8;
/** Two 32-bit words. */
const MAX_GROUP_LENGTH = 8;
export const NIBBLE_PLACES = 3;
export const NIBBLE_BUCKETS = 8;

/** Cycles to hash a group and look it up. */
const GROUP_CYCLES = 2.6;
/** To confirm one place of a hit. */
const HIT_CYCLES = 16;
/** To walk the trie for a candidate, mostly in mispredicted branches. */
const CHECK_CYCLES = 120;
const NIBBLE_CYCLES = 0.7;
/** In language a byte depends on those before it, so it tells only this share of what it would alone. */
const NEW_INFORMATION = 0.66;
/** A few needles cannot show how much rarer than this their bytes are in the text. */
const MAX_BITS_PER_UNIT = 6;
const UNITS_SAMPLED = 8192;

export function chooseClasses(list: NeedleList, needles: readonly number[]): LengthClass[] {
  const bits = bitsPerUnit(list, needles);
  const byLength = Array.from({ length: MAX_PREFIX + 1 }, (): number[] => []);
  for (const needle of needles)
    byLength[Math.min(byteLengthOf(list, needle) / list.unitSize, MAX_PREFIX)].push(needle);
  const lengths = [...byLength.keys()].filter(
    (length: number): boolean => byLength[length].length > 0,
  );

  // `best[place]` is the cheapest way to filter the lengths from `place` on.
  const best: (Choice & { end: number })[] = [];
  for (let place = lengths.length - 1; place >= 0; place--) {
    for (let end = place + 1, count = 0; end <= lengths.length; end++) {
      count += byLength[lengths[end - 1]].length;
      const choice = chooseFilter(lengths[place], count, bits);
      const cycles = choice.cycles + (best[end]?.cycles ?? 0);
      if (!(best[place]?.cycles < cycles)) best[place] = { ...choice, cycles, end };
    }
  }
  const classes: LengthClass[] = [];
  for (let place = 0; place < lengths.length; place = best[place].end) {
    const { groupLength, suitsNibbles, end } = best[place];
    const members = lengths
      .slice(place, end)
      .flatMap((length: number): number[] => byLength[length]);
    classes.push({ needles: members, prefixLength: lengths[place], groupLength, suitsNibbles });
  }
  return classes;
}

export function strideOf(prefixLength: number, groupLength: number): number {
  return Math.min(prefixLength - groupLength + 1, MAX_STRIDE);
}

interface Choice {
  readonly cycles: number;
  readonly groupLength: number;
  readonly suitsNibbles: boolean;
}

function chooseFilter(prefixLength: number, count: number, bits: number): Choice {
  /** At how many places of text in one some needle has these many units in common with it. */
  const rate = (units: number): number =>
    Math.min(count * 2 ** (-bits * (1 + NEW_INFORMATION * (units - 1))), 1);
  let cycles = Infinity;
  let groupLength = 1;
  for (let length = 1; length <= Math.min(prefixLength, MAX_GROUP_LENGTH); length++) {
    const own = GROUP_CYCLES / strideOf(prefixLength, length) + HIT_CYCLES * rate(length);
    if (own < cycles) [cycles, groupLength] = [own, length];
  }
  cycles += CHECK_CYCLES * rate(prefixLength);
  // A bucket allows every mixture of its needles' nibbles.
  const places = Math.min(prefixLength, NIBBLE_PLACES);
  const mixtures = Math.ceil(count / NIBBLE_BUCKETS) ** (1.5 * places - 1);
  const nibbleCycles = NIBBLE_CYCLES + CHECK_CYCLES * Math.min(mixtures * rate(places), 1);
  return {
    cycles: Math.min(cycles, nibbleCycles),
    groupLength,
    suitsNibbles: nibbleCycles < cycles,
  };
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
