import { readOptions } from '../core/arguments.js';
import { NEEDLE_KEY } from '../core/needle.js';
import { readMerge } from '../query/needles.js';
import { compileNeedle } from '../query/query.js';
import type {
  BytesSearcher,
  CompileOptions,
  Haystack,
  MergeOptions,
  Needle,
  RangeOptions,
  Searcher,
  SearchOptions,
} from '../types.js';
import { SearchMethods } from './methods.js';
import { allMatches, firstOffset, lastOffset } from './searches.js';

/**
 * Prepares a needle for any number of searches. A needle of bytes is copied. `merge` is the default
 * for every way to replace with this searcher.
 *
 * @example
 * const searcher = compile('ошибка', { ignoreCase: true, encoding: 'windows-1251' });
 * searcher.count(bytes, { start: 1024 });
 * @throws {TypeError | RangeError} for a needle or an option that cannot be used.
 * @throws {Error} for `engine: 'wasm'` where WebAssembly cannot load.
 */
export function compile(
  needle: Needle | BytesSearcher,
  options?: CompileOptions & MergeOptions,
): Searcher {
  const checked = readOptions(options);
  return new NeedleSearcher(compileNeedle(needle, checked), NEEDLE_KEY, readMerge(needle, checked));
}

class NeedleSearcher extends SearchMethods<number> implements Searcher {
  indexOf(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): number {
    return firstOffset(this.query, haystack, rangeOrFromIndex);
  }

  lastIndexOf(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): number {
    return lastOffset(this.query, haystack, rangeOrFromIndex);
  }

  findAll(haystack: Haystack, options?: SearchOptions): Float64Array {
    return allMatches(this.query, haystack, options, true).takeOffsets();
  }
}
