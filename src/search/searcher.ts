import { OffsetCollector } from '../engine/match-list.js';
import { Tally } from '../engine/tally.js';
import { viewHaystack } from '../input/bytes.js';
import { readOptions } from '../input/options.js';
import { rangeUpTo } from '../input/range.js';
import type {
  CompileOptions,
  Haystack,
  Needle,
  RangeOptions,
  Searcher,
  SearchOptions,
} from '../types.js';
import { type CompiledNeedle, compileNeedle, NEEDLE_KEY } from './compiled-needle.js';
import { SearchMethods } from './methods.js';
import { searchRange } from './stretches.js';

/**
 * Prepares a needle for any number of searches. A needle of bytes is copied.
 *
 * @example
 * const searcher = compile('ошибка', { ignoreCase: true, encoding: 'windows-1251' });
 * searcher.count(bytes, { start: 1024 });
 * @throws {TypeError | RangeError} for a needle or an option that cannot be used.
 * @throws {Error} for `engine: 'wasm'` where WebAssembly cannot load.
 */
export function compile(needle: Needle, options?: CompileOptions): Searcher {
  return new NeedleSearcher(compileNeedle(needle, readOptions(options)));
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
        ? rangeUpTo(text, rangeOrFromIndex, matcher.maxLength)
        : this.forwardRange(text, rangeOrFromIndex);
    return searchRange(matcher, text, range, new Tally(-1, true, 1)).last;
  }

  findAll(haystack: Haystack, options?: SearchOptions): Float64Array {
    const list = new OffsetCollector();
    this.tally(viewHaystack(haystack), options, list);
    return list.copyOffsets();
  }

  protected describe(offset: number): number {
    return offset;
  }
}
