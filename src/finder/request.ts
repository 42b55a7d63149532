// What a search asks for, and how that is read from a user's options.

import { readBoolean, readCount } from '../core/arguments.js';
import { UNSET } from '../core/numbers.js';
import type { Range } from '../core/options.js';
import type { ChoiceOptions, MatchOptions, MergeOptions, RangeOptions } from '../types.js';

/** A match counts if it starts from `start` on and before `stop`, and ends by `end`. */
export interface MatchRange extends Range {
  readonly stop: number;
}

export class Request implements MatchRange {
  readonly start: number = UNSET;
  readonly stop: number = UNSET;
  readonly end: number = UNSET;
  readonly limit: number = UNSET;
  readonly overlapping: boolean;
  /** Whether the shorter matches at an offset are wanted after the longest. */
  readonly nested: boolean;
  /** Whether matches that overlap are wanted as one. A cursor sees to that, and no finder. */
  readonly merges: boolean;
  /** Whether the first matches may be all that is wanted, so that little should be searched ahead. */
  readonly mayEndEarly: boolean;

  constructor(wanted: Partial<Request>) {
    this.start = wanted.start ?? 0;
    this.stop = wanted.stop ?? Infinity;
    this.end = wanted.end ?? Infinity;
    this.limit = wanted.limit ?? Infinity;
    this.overlapping = wanted.overlapping ?? true;
    this.nested = wanted.nested ?? this.overlapping;
    this.merges = wanted.merges ?? false;
    this.mayEndEarly = wanted.mayEndEarly ?? this.limit < Infinity;
  }
}

export const EVERY_MATCH: Request = /* @__PURE__ */ new Request({});
export const LONGEST_AT_EACH_OFFSET: Request = /* @__PURE__ */ new Request({ nested: false });
export const NOT_OVERLAPPING: Request = /* @__PURE__ */ new Request({ overlapping: false });
export const FIRST_MATCH: Request = /* @__PURE__ */ new Request({ overlapping: false, limit: 1 });

export function requestFirst({ start, end }: Range): Request {
  return new Request({ start, end, overlapping: false, limit: 1 });
}

/** For the matches themselves. Only a set's have lengths, so only those can be merged. */
export function requestMatches(
  options: MatchOptions & MergeOptions,
  { start, end }: Range,
  isSet: boolean,
): Request {
  const merges = isSet && readBoolean(options.merge, 'merge', false);
  const overlapping = !merges && readBoolean(options.overlapping, 'overlapping', true);
  const limit = readCount(options.limit, 'limit', Infinity);
  return new Request({ start, end, overlapping, merges, limit });
}

/** Splitting and replacing take matches that do not overlap. */
export function requestCuts(
  options: ChoiceOptions,
  { start, end }: Range,
  merges: boolean,
): Request {
  const limit = readCount(options.limit, 'limit', Infinity);
  return new Request({ start, end, overlapping: false, merges, limit });
}

/** A stream's length is not known, so neither edge can be negative. */
export function readStreamRange({ start, end }: RangeOptions): Range {
  return { start: readCount(start, 'start', 0), end: readCount(end, 'end', Infinity) };
}
