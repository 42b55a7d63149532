import { findLastMatch } from '../finder/finder.js';
import { readOptions } from '../input/arguments.js';
import { viewHaystack } from '../input/bytes.js';
import { max, min } from '../input/numbers.js';
import { defaultMerge, NEEDLE_KEY } from '../query/needles.js';
import { compileNeedle, type Query } from '../query/query.js';
import type {
  Checked,
  CompileOptions,
  Haystack,
  MergeOptions,
  Needle,
  RangeOptions,
  Searcher,
  SearchOptions,
} from '../types.js';
import { SearchMethods } from './methods.js';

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
  needle: Needle,
  options?: Checked<CompileOptions> & MergeOptions,
): Searcher {
  const checked = readOptions(options);
  return new NeedleSearcher(compileNeedle(needle, checked), defaultMerge(needle, checked));
}

class NeedleSearcher extends SearchMethods<number> implements Searcher {
  get [NEEDLE_KEY](): Query {
    return this.query;
  }

  indexOf(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): number {
    return this.firstOffset(haystack, rangeOrFromIndex);
  }

  lastIndexOf(haystack: Haystack, rangeOrFromIndex: RangeOptions | number = Infinity): number {
    const text = viewHaystack(haystack);
    const finder = this.query.finderFor(text);
    let start = 0;
    let end = text.length;
    let stop = Infinity;
    if (typeof rangeOrFromIndex === 'number') {
      // A number means what it does to `Buffer#lastIndexOf` or `String#lastIndexOf`.
      let last = Number.isNaN(rangeOrFromIndex) ? end : Math.trunc(rangeOrFromIndex);
      if (last < 0) last = typeof text === 'string' ? 0 : last + end;
      stop = max(last + 1, finder.maxLength === 0 ? 1 : 0);
    } else ({ start, end } = this.forwardRange(text, rangeOrFromIndex));
    stop = min(stop, end + 1);
    return finder.findLast
      ? finder.findLast(text, start, stop, end)
      : findLastMatch(finder, text, start, stop, end);
  }

  findAll(haystack: Haystack, options?: SearchOptions): Float64Array {
    return this.search(haystack, options, true).takeOffsets();
  }
}
