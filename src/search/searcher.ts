import { OffsetCollector } from '../finder/matches.js';
import { viewHaystack } from '../input/bytes.js';
import { readOptions } from '../input/options.js';
import { rangeUpTo } from '../input/range.js';
import type {
  CompileOptions,
  Haystack,
  MergeOptions,
  Needle,
  RangeOptions,
  Searcher,
  SearchOptions,
} from '../types.js';
import { type CompiledNeedle, compileNeedle } from './compiled-needle.js';
import { findLast } from './in-memory.js';
import { SearchMethods } from './methods.js';
import { defaultMerge, NEEDLE_KEY } from './needle.js';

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
export function compile(needle: Needle, options?: CompileOptions & MergeOptions): Searcher {
  const checked = readOptions(options);
  return new NeedleSearcher(compileNeedle(needle, checked), defaultMerge(needle, checked));
}

class NeedleSearcher extends SearchMethods<CompiledNeedle, number> implements Searcher {
  get [NEEDLE_KEY](): CompiledNeedle {
    return this.query;
  }

  indexOf(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): number {
    return this.firstOffset(haystack, rangeOrFromIndex);
  }

  lastIndexOf(haystack: Haystack, rangeOrFromIndex: RangeOptions | number = Infinity): number {
    const text = viewHaystack(haystack);
    const matcher = this.query.matcherFor(text);
    const range =
      typeof rangeOrFromIndex === 'number'
        ? rangeUpTo(text, rangeOrFromIndex, matcher.maxLength === 0)
        : this.forwardRange(text, rangeOrFromIndex);
    return findLast(matcher, text, range);
  }

  findAll(haystack: Haystack, options?: SearchOptions): Float64Array {
    const list = new OffsetCollector();
    this.tally(viewHaystack(haystack), options, list);
    return list.copyOffsets();
  }
}
