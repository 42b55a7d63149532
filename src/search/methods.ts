// The methods that a searcher and a set share: ranges, limits and overlap, once, above the engine.

import type { MatchList, Tally } from '../finder/matches.js';
import { type Text, viewHaystack } from '../input/bytes.js';
import { readBoolean, readOptions } from '../input/options.js';
import { type MatchRange, rangeFrom, readRange } from '../input/range.js';
import { resolveEngine } from '../kernel/memory.js';
import type {
  Bytes,
  CompileOptions,
  CutOptions,
  EngineName,
  Haystack,
  RangeOptions,
  ReplaceOptions,
  SearchOptions,
} from '../types.js';
import { findFirst, searchAll } from './in-memory.js';
import { iterateMatches } from './match-iterator.js';
import { MERGE_KEY } from './needle.js';
import { tallyOfMatches } from './options.js';
import type { Query } from './query.js';
import { replaceInBytes, replaceInString } from './replace.js';
import { splitText } from './split.js';

export abstract class SearchMethods<Own extends Query, Found> {
  protected readonly query: Own;
  private readonly merges: boolean;

  constructor(query: Own, merges: boolean) {
    this.query = query;
    this.merges = merges;
  }

  get [MERGE_KEY](): boolean {
    return this.merges;
  }

  get engine(): EngineName {
    return resolveEngine(this.query.engine);
  }

  includes(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): boolean {
    return this.firstOffset(haystack, rangeOrFromIndex) >= 0;
  }

  count(haystack: Haystack, options?: SearchOptions): number {
    return this.tally(viewHaystack(haystack), options, undefined).count;
  }

  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<Found> {
    const text = viewHaystack(haystack);
    const checked = this.searchOptions(options);
    const matcher = this.query.matcherFor(text);
    const search = {
      matcher,
      range: readRange(text, checked),
      tally: tallyOfMatches(matcher, checked),
    };
    return iterateMatches(search, text) as IterableIterator<Found>;
  }

  split(haystack: string, options?: CutOptions): string[];
  split(haystack: Bytes, options?: CutOptions): Uint8Array[];
  split(haystack: Haystack, options?: CutOptions): string[] | Uint8Array[];
  split(haystack: Haystack, options?: CutOptions, collection?: unknown): Text[] {
    const text = viewHaystack(haystack);
    const checked = this.searchOptions(unlessCallback(options, collection));
    return splitText(this.query.refuseEmpty().matcherFor(text), text, checked);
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
    const text = viewHaystack(haystack);
    const query = this.query.refuseEmpty();
    const checked = this.searchOptions(unlessCallback(options, collection));
    const merges = readBoolean(checked.merge, 'merge', this.merges);
    return typeof text === 'string'
      ? replaceInString(query, text, replacement, checked, merges)
      : replaceInBytes(query, text, replacement, checked, merges);
  }

  protected firstOffset(
    haystack: Haystack,
    rangeOrFromIndex: RangeOptions | number | undefined,
  ): number {
    const text = viewHaystack(haystack);
    const matcher = this.query.matcherFor(text);
    if (rangeOrFromIndex === undefined) return findFirst(matcher, text, 0, text.length);
    const { start, end } = this.forwardRange(text, rangeOrFromIndex);
    return findFirst(matcher, text, start, end);
  }

  protected forwardRange(
    text: Text,
    rangeOrFromIndex: RangeOptions | number | undefined,
  ): MatchRange {
    return typeof rangeOrFromIndex === 'number'
      ? rangeFrom(text, rangeOrFromIndex)
      : readRange(text, this.searchOptions(rangeOrFromIndex, 'an object or a number'));
  }

  /** Ignoring `{ ignoreCase: true }` here would quietly give other matches than were meant. */
  protected searchOptions<Options extends object>(
    options: Options | undefined,
    accepted?: string,
  ): Partial<Options> {
    const checked = readOptions(options, accepted);
    const conflict = options && this.query.conflictWith(checked as CompileOptions);
    if (conflict)
      throw new TypeError(`${conflict} must be given to compile, not to a searcher's method`);
    return checked;
  }

  protected tally(
    text: Text,
    options: SearchOptions | undefined,
    list: MatchList | undefined,
  ): Tally {
    const checked = this.searchOptions(options);
    const matcher = this.query.matcherFor(text);
    return searchAll(
      matcher,
      text,
      readRange(text, checked),
      tallyOfMatches(matcher, checked, list),
    );
  }
}

/** As a callback of `map`, `reduce` or `Array.from`, a method is given a key, which is no options. */
function unlessCallback<Options>(options: Options, collection: unknown): Options | undefined {
  const areOptions = collection === undefined && typeof options === 'object' && options !== null;
  return areOptions ? options : undefined;
}
