// From the user's unchecked options to what a search asks for.

import type { Matcher } from '../finder/cursor.js';
import { type MatchList, Tally } from '../finder/matches.js';
import { readBoolean, readCount } from '../input/options.js';
import type { ChoiceOptions, MatchOptions, MergeOptions } from '../types.js';

/** For the matches themselves. Only a set's have lengths, so only those can be merged. */
export function tallyOfMatches(
  { isSet }: Matcher,
  options: MatchOptions & MergeOptions,
  list?: MatchList,
): Tally {
  const merges = isSet && readBoolean(options.merge, 'merge', false);
  const overlapping = !merges && readBoolean(options.overlapping, 'overlapping', true);
  const tally = new Tally(1, overlapping, readCount(options.limit, 'limit', Infinity), list);
  tally.merges = merges;
  return tally;
}

/** Splitting and replacing take matches that do not overlap. */
export function tallyOfCuts({ limit }: { readonly limit?: number | undefined }): Tally {
  return new Tally(1, false, readCount(limit, 'limit', Infinity));
}

export function tallyOfReplaced(options: ChoiceOptions, merges: boolean): Tally {
  const tally = tallyOfCuts(options);
  tally.merges = merges;
  return tally;
}
