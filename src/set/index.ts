// The entry for sets.

import { readOptions } from '../core/arguments.js';
import { searchAll } from '../finder/cursor.js';
import { type Matches, sharedMatches } from '../finder/matches.js';
import { FIRST_MATCH, requestFirst } from '../finder/request.js';
import { viewHaystack } from '../input/text.js';
import { readMerge, SET_KEY } from '../query/needles.js';
import { Query } from '../query/query.js';
import { SearchMethods } from '../search/methods.js';
import { allMatches, forwardRange } from '../search/searches.js';
import type {
  Bytes,
  CompileOptions,
  Haystack,
  Match,
  MatchColumns,
  MergeOptions,
  NeedleSet,
  RangeOptions,
  SearchOptions,
} from '../types.js';
import { SET_COMPILER } from './compile.js';

export type { Match, MatchColumns, NeedleSet } from '../types.js';

/**
 * Prepares needles to be sought in one pass. Needles of bytes are copied. `merge` is the default for
 * every way to replace with this set.
 *
 * @example
 * const set = compileSet(['he', 'she', 'hers']);
 * set.replaceAll('ushers', ['1', '2', '3']); // 'u2rs'
 * @throws {TypeError | RangeError} for a needle or an option that cannot be used, for more than
 * 1,000,000 needles, and for more than 128 MiB of them.
 * @throws {Error} for `engine: 'wasm'` where WebAssembly cannot load.
 */
export function compileSet(
  needles: Iterable<Bytes | string | number>,
  options?: CompileOptions & MergeOptions,
): NeedleSet {
  const checked = readOptions(options);
  const query = new Query(needles, checked, SET_COMPILER);
  return new SetSearcher(query, SET_KEY, readMerge(undefined, checked));
}

class SetSearcher extends SearchMethods<Match> implements NeedleSet {
  /** Names it in the error of a function that takes only one needle. */
  get [Symbol.toStringTag](): string {
    return 'NeedleSet';
  }

  get size(): number {
    return this.query.needles.length;
  }

  find(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): Match | undefined {
    const text = viewHaystack(haystack);
    const request =
      rangeOrFromIndex === undefined
        ? FIRST_MATCH
        : requestFirst(forwardRange(this.query, text, rangeOrFromIndex));
    const found = searchAll(this.query.finderFor(text), text, sharedMatches(request, true, false));
    return found.takeEach(true)[0] as Match | undefined;
  }

  findAll(haystack: Haystack, options?: SearchOptions): MatchColumns {
    return (allMatches(this.query, haystack, options, true) as Matches).takeColumns();
  }
}
