// The methods that a searcher and a set share.

import { resolveEngine } from '../core/workspace.js';
import type { Text } from '../input/text.js';
import { MERGE_KEY } from '../query/needles.js';
import type { Query } from '../query/query.js';
import type {
  Bytes,
  CutOptions,
  EngineName,
  Haystack,
  RangeOptions,
  ReplaceOptions,
  SearchOptions,
} from '../types.js';
import {
  allMatches,
  firstOffset,
  lazyMatches,
  replaceMatches,
  splitAtMatches,
} from './searches.js';

export abstract class SearchMethods<Found> {
  /** `key` is where other functions find the query. A getter with a computed name would keep bundlers from dropping this class. */
  constructor(
    protected readonly query: Query,
    key: symbol,
    merges: boolean,
  ) {
    const own = this as unknown as Record<symbol, unknown>;
    own[key] = query;
    own[MERGE_KEY] = merges;
  }

  get engine(): EngineName {
    return resolveEngine(this.query.engine);
  }

  includes(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): boolean {
    return firstOffset(this.query, haystack, rangeOrFromIndex) >= 0;
  }

  count(haystack: Haystack, options?: SearchOptions): number {
    return allMatches(this.query, haystack, options, false).count;
  }

  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<Found> {
    return lazyMatches(this.query, haystack, options);
  }

  split(haystack: string, options?: CutOptions): string[];
  split(haystack: Bytes, options?: CutOptions): Uint8Array[];
  split(haystack: Haystack, options?: CutOptions): string[] | Uint8Array[];
  split(haystack: Haystack, options?: CutOptions, collection?: unknown): Text[] {
    return splitAtMatches(this.query, haystack, unlessCallback(options, collection));
  }

  replaceAll(haystack: string, replacement: unknown, options?: ReplaceOptions): string;
  replaceAll(haystack: Bytes, replacement: unknown, options?: ReplaceOptions): Uint8Array;
  replaceAll(haystack: Haystack, replacement: unknown, options?: ReplaceOptions): Text;
  replaceAll(
    haystack: Haystack,
    replacement: unknown,
    options?: ReplaceOptions,
    collection?: unknown,
  ): Text {
    return replaceMatches(
      this.query,
      haystack,
      replacement,
      unlessCallback(options, collection),
      this,
    );
  }
}

/** `map`, `reduce` and `Array.from` pass a callback a key where the options would be. That is ignored. */
function unlessCallback<Options>(options: Options, collection: unknown): Options | undefined {
  const areOptions = collection === undefined && typeof options === 'object' && options !== null;
  return areOptions ? options : undefined;
}
