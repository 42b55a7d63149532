// The searches of a haystack in memory, on a query. Each checks its arguments, calls the finder, and shapes the result.

import { readIndex, readOptions } from '../core/arguments.js';
import { findIn } from '../core/find.js';
import type { Offsets } from '../core/offsets.js';
import {
  OPTIONS_OR_INDEX,
  onlyForCompile,
  type Range,
  readLastIndex,
  readRange,
} from '../core/options.js';
import { Cursor, searchAll } from '../finder/cursor.js';
import { type Finder, findFirstMatch, findLastMatch } from '../finder/finder.js';
import { borrowMatches, returnMatches, sharedMatches } from '../finder/matches.js';
import {
  EVERY_MATCH,
  NOT_OVERLAPPING,
  Request,
  requestCuts,
  requestMatches,
} from '../finder/request.js';
import { type Text, viewHaystack } from '../input/text.js';
import { allocatedWorkspace } from '../kernel/allocated.js';
import { readMerge } from '../query/needles.js';
import type { Query } from '../query/query.js';
import { replaceText } from '../results/replace.js';
import { PLAIN_CUTS, readCuts, splitText } from '../results/split.js';
import type {
  CompileOptions,
  CutOptions,
  Haystack,
  Match,
  RangeOptions,
  ReplaceOptions,
  SearchOptions,
} from '../types.js';

/** A number means what it does to `Buffer#indexOf` or `String#indexOf`. */
export function forwardRange(
  query: Query,
  text: Text,
  rangeOrFromIndex: RangeOptions | number,
): Range {
  const { length } = text;
  if (typeof rangeOrFromIndex !== 'number')
    return readRange(searchOptions(query, rangeOrFromIndex, OPTIONS_OR_INDEX), length);
  const index = typeof text === 'string' ? Math.max(rangeOrFromIndex, 0) : rangeOrFromIndex;
  return { start: readIndex(index, 'fromIndex', length, 0), end: length };
}

export function firstOffset(
  query: Query,
  haystack: Haystack,
  rangeOrFromIndex: RangeOptions | number | undefined,
): number {
  const text = viewHaystack(haystack);
  const finder = query.finderFor(text);
  let start = 0;
  let end = text.length;
  if (rangeOrFromIndex !== undefined)
    ({ start, end } = forwardRange(query, text, rangeOrFromIndex));
  // `indexOf` is often called in a loop, where a match is near and any set-up costs more than the search.
  const { plain, hostNeedle } = finder;
  if (plain && suitsCore(text)) return findIn(plain, text, start, end, 1, true, false).last;
  if (typeof text === 'string' && hostNeedle !== undefined && end === text.length)
    return text.indexOf(hostNeedle, start);
  return findFirstMatch(finder, text, start, end);
}

/** A number means what it does to `Buffer#lastIndexOf` or `String#lastIndexOf`. */
export function lastOffset(
  query: Query,
  haystack: Haystack,
  rangeOrFromIndex: RangeOptions | number = Infinity,
): number {
  const text = viewHaystack(haystack);
  const finder = query.finderFor(text);
  if (typeof rangeOrFromIndex !== 'number') {
    const { start, end } = forwardRange(query, text, rangeOrFromIndex);
    return findLastMatch(finder, text, start, end + 1, end);
  }
  const index = typeof text === 'string' ? Math.max(rangeOrFromIndex, 0) : rangeOrFromIndex;
  const stop = readLastIndex(index, text.length, finder.maxLength === 0) + 1;
  return findLastMatch(finder, text, 0, stop, text.length);
}

/** The list is valid until the next search. For a set it is a `Matches`. */
export function allMatches(
  query: Query,
  haystack: Haystack,
  options: SearchOptions | undefined,
  isListing: boolean,
): Offsets {
  const text = viewHaystack(haystack);
  const request = readRequest(query, text, options);
  const finder = query.finderFor(text);
  const { start, end, limit, overlapping } = request;
  if (finder.plain && suitsCore(text) && !query.isSet)
    return findIn(finder.plain, text, start, end, limit, overlapping, isListing);
  return searchAll(finder, text, sharedMatches(request, isListing, finder.isUniform));
}

export function lazyMatches<Found>(
  query: Query,
  haystack: Haystack,
  options: SearchOptions | undefined,
): IterableIterator<Found> {
  const text = viewHaystack(haystack);
  const wanted = readRequest(query, text, options);
  // The haystack may grow while the iterator waits.
  const end = Math.min(wanted.end, text.length);
  const request = new Request({ ...wanted, end, mayEndEarly: true });
  return iterateMatches(
    query.finderFor(text),
    text,
    request,
    query.isSet,
  ) as IterableIterator<Found>;
}

export function splitAtMatches(
  query: Query,
  haystack: Haystack,
  options: CutOptions | undefined,
): Text[] {
  const text = viewHaystack(haystack);
  const checked = searchOptions(query, options);
  const finder = query.refuseEmpty().finderFor(text);
  if (options === undefined) return splitText(finder, text, NOT_OVERLAPPING, PLAIN_CUTS);
  const request = requestCuts(checked, readRange(checked, text.length), false);
  return splitText(finder, text, request, readCuts(checked));
}

/** `compiled` is the searcher or set, if there is one. It may have a `merge` of its own. */
export function replaceMatches(
  query: Query,
  haystack: Haystack,
  replacement: unknown,
  options: ReplaceOptions | undefined,
  compiled: unknown,
): Text {
  const text = viewHaystack(haystack);
  query.refuseEmpty();
  const checked = searchOptions(query, options);
  const merges = readMerge(compiled, checked);
  // A function may make the haystack grow, so its request has the present end.
  const request =
    options || merges || typeof replacement === 'function'
      ? requestCuts(checked, readRange(checked, text.length), merges)
      : NOT_OVERLAPPING;
  return replaceText(query, text, request, replacement);
}

/** Whether the core reads this text as well as a finder does. It copies bytes, even those of an allocated array. */
export function suitsCore(text: unknown): text is Uint8Array {
  return text instanceof Uint8Array && !allocatedWorkspace(text);
}

function readRequest(query: Query, text: Text, options: SearchOptions | undefined): Request {
  if (options === undefined) return EVERY_MATCH;
  const checked = searchOptions(query, options);
  return requestMatches(checked, readRange(checked, text.length), query.isSet);
}

function searchOptions<Options extends object>(
  query: Query,
  options: Options | undefined,
  accepted?: string,
): Partial<Options> {
  const checked = readOptions(options, accepted);
  const conflict = options && query.conflictWith(checked as CompileOptions);
  if (conflict) throw onlyForCompile(conflict);
  return checked;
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
