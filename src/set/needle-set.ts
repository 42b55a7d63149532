import { borrowList, returnList, Tally } from '../finder/matches.js';
import { viewHaystack } from '../input/bytes.js';
import { readOptions } from '../input/options.js';
import { takeColumns, takeEach } from '../results/match-finder.js';
import { searchAll } from '../search/in-memory.js';
import { SearchMethods } from '../search/methods.js';
import { defaultMerge, SET_KEY } from '../search/needle.js';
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
import { CompiledSet } from './compile.js';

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
  return new SetSearcher(new CompiledSet(needles, checked), defaultMerge(undefined, checked));
}

class SetSearcher extends SearchMethods<CompiledSet, Match> implements NeedleSet {
  get [SET_KEY](): CompiledSet {
    return this.query;
  }

  /** Names it in the error of a function that takes only one needle. */
  get [Symbol.toStringTag](): string {
    return 'NeedleSet';
  }

  get size(): number {
    return this.query.source.length;
  }

  find(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): Match | undefined {
    const text = viewHaystack(haystack);
    const range = this.forwardRange(text, rangeOrFromIndex);
    const list = borrowList(false);
    searchAll(this.query.matcherFor(text), text, range, new Tally(1, false, 1, list));
    const [match] = takeEach(list, true, 0);
    returnList(list);
    return match as Match | undefined;
  }

  findAll(haystack: Haystack, options?: SearchOptions): MatchColumns {
    const list = borrowList(false);
    this.tally(viewHaystack(haystack), options, list);
    const columns = takeColumns(list);
    returnList(list);
    return columns;
  }
}
