// The methods that a searcher and a set share. Each checks its arguments, calls the finder, and shapes the result.

import { Cursor, searchAll } from '../finder/cursor.js';
import { type Finder, findFirstMatch } from '../finder/finder.js';
import { borrowMatches, type Matches, returnMatches, sharedMatches } from '../finder/matches.js';
import {
  EVERY_MATCH,
  NOT_OVERLAPPING,
  type Range,
  Request,
  readRange,
  requestCuts,
  requestMatches,
} from '../finder/request.js';
import { readBoolean, readIndex, readOptions } from '../input/arguments.js';
import { type Text, viewHaystack } from '../input/bytes.js';
import { resolveEngine } from '../kernel/memory.js';
import { MERGE_KEY } from '../query/needles.js';
import type { Query } from '../query/query.js';
import { replaceText } from '../results/replace.js';
import { PLAIN_CUTS, readCuts, splitText } from '../results/split.js';
import type {
  Bytes,
  CompileOptions,
  CutOptions,
  EngineName,
  Haystack,
  Match,
  RangeOptions,
  ReplaceOptions,
  SearchOptions,
} from '../types.js';

export abstract class SearchMethods<Found> {
  constructor(
    protected readonly query: Query,
    private readonly merges: boolean,
  ) {}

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
    return this.search(haystack, options, false).count;
  }

  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<Found> {
    const text = viewHaystack(haystack);
    const wanted = this.readRequest(text, options);
    // The haystack may grow while the iterator waits.
    const end = Math.min(wanted.end, text.length);
    const request = new Request({ ...wanted, end, mayEndEarly: true });
    const finder = this.query.finderFor(text);
    return iterateMatches(finder, text, request, this.query.isSet) as IterableIterator<Found>;
  }

  split(haystack: string, options?: CutOptions): string[];
  split(haystack: Bytes, options?: CutOptions): Uint8Array[];
  split(haystack: Haystack, options?: CutOptions): string[] | Uint8Array[];
  split(haystack: Haystack, options?: CutOptions, collection?: unknown): Text[] {
    const text = viewHaystack(haystack);
    const given = unlessCallback(options, collection);
    const checked = this.searchOptions(given);
    const finder = this.query.refuseEmpty().finderFor(text);
    if (given === undefined) return splitText(finder, text, NOT_OVERLAPPING, PLAIN_CUTS);
    const request = requestCuts(checked, readRange(checked, text.length), false);
    return splitText(finder, text, request, readCuts(checked));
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
    const given = unlessCallback(options, collection);
    const checked = this.searchOptions(given);
    const merges = readBoolean(checked.merge, 'merge', this.merges);
    // A function may make the haystack grow, so its request has the present end.
    const request =
      given || merges || typeof replacement === 'function'
        ? requestCuts(checked, readRange(checked, text.length), merges)
        : NOT_OVERLAPPING;
    return replaceText(query, text, request, replacement);
  }

  protected search(
    haystack: Haystack,
    options: SearchOptions | undefined,
    isListing: boolean,
  ): Matches {
    const text = viewHaystack(haystack);
    const request = this.readRequest(text, options);
    const finder = this.query.finderFor(text);
    const matches = sharedMatches(request, isListing, finder.isUniform);
    // Of one needle's matches only the offsets are taken.
    matches.mayStash = !this.query.isSet;
    return searchAll(finder, text, matches);
  }

  protected firstOffset(
    haystack: Haystack,
    rangeOrFromIndex: RangeOptions | number | undefined,
  ): number {
    const text = viewHaystack(haystack);
    const finder = this.query.finderFor(text);
    let start = 0;
    let end = text.length;
    if (rangeOrFromIndex !== undefined)
      ({ start, end } = this.forwardRange(text, rangeOrFromIndex));
    return finder.findFirst
      ? finder.findFirst(text, start, end)
      : findFirstMatch(finder, text, start, end);
  }

  /** A number means what it does to `Buffer#indexOf` or `String#indexOf`. */
  protected forwardRange(text: Text, rangeOrFromIndex: RangeOptions | number): Range {
    const { length } = text;
    if (typeof rangeOrFromIndex !== 'number')
      return readRange(this.searchOptions(rangeOrFromIndex, 'an object or a number'), length);
    const index = typeof text === 'string' ? Math.max(rangeOrFromIndex, 0) : rangeOrFromIndex;
    return { start: readIndex(index, 'fromIndex', length, 0), end: length };
  }

  private readRequest(text: Text, options: SearchOptions | undefined): Request {
    if (options === undefined) return EVERY_MATCH;
    const checked = this.searchOptions(options);
    return requestMatches(checked, readRange(checked, text.length), this.query.isSet);
  }

  /** Ignoring `{ ignoreCase: true }` here would quietly give other matches than were meant. */
  private searchOptions<Options extends object>(
    options: Options | undefined,
    accepted?: string,
  ): Partial<Options> {
    const checked = readOptions(options, accepted);
    const conflict = options && this.query.conflictWith(checked as CompileOptions);
    if (conflict)
      throw new TypeError(`${conflict} must be given to compile, not to a searcher's method`);
    return checked;
  }
}

/** The matches of a haystack, found a slice at a time as they are asked for. */
function* iterateMatches(
  finder: Finder,
  text: Text,
  request: Request,
  isSet: boolean,
): Generator<number | Match, undefined> {
  const matches = borrowMatches(request, finder.isUniform);
  const cursor = new Cursor(finder, matches);
  for (let hasMore = true; hasMore; ) {
    hasMore = cursor.advance(text, 0, true);
    while (matches.length > 0) {
      const items = matches.takeEach(isSet);
      for (let place = 0; place < items.length; place++) yield items[place];
    }
  }
  returnMatches(matches);
  return undefined;
}

/** `map`, `reduce` and `Array.from` pass a callback a key where the options would be. That is ignored. */
function unlessCallback<Options>(options: Options, collection: unknown): Options | undefined {
  const areOptions = collection === undefined && typeof options === 'object' && options !== null;
  return areOptions ? options : undefined;
}
