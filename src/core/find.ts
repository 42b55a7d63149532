// The searches that users ask for, on a pattern. Each checks its arguments, and runs `search`.

import type { EngineChoice, EngineOption, RangeOptions, SearchOptions } from '../types.js';
import { readBoolean, readCount, readIndex, readOptions, wrongType } from './arguments.js';
import { BYTES, viewBytes } from './bytes.js';
import {
  checkLength,
  type Description,
  describedAt,
  encodeUtf8,
  NEEDLE_KEY,
  viewNeedle,
} from './needle.js';
import { min } from './numbers.js';
import { Offsets } from './offsets.js';
import {
  OPTIONS_OR_INDEX,
  onlyForCompile,
  readEngine,
  readLastIndex,
  readRange,
} from './options.js';
import { Pattern } from './pattern.js';
import { BYTE_READER, search, searchBackward } from './search.js';

const MAIN_ENTRY = 'the main entry, boyer-moore-wasm';
const MAIN_OPTIONS = [
  'encoding',
  'ignoreCase',
  'ignoreAccents',
  'wholeWord',
  'merge',
  'keepDelimiter',
  'dropEmpty',
  'dropEmptyLast',
];

/** No code of the user's runs during a search, so all can share one list. It is valid until the next. */
const found = /* @__PURE__ */ new Offsets();

/** For a needle that is not compiled. Bytes are not copied. */
export function readPattern(needle: unknown, engine: EngineChoice): Pattern {
  const raw = viewNeedle(needle);
  // A string that is far too long is refused before it is encoded.
  checkLength(raw.length, 'needle');
  const bytes = typeof raw === 'string' ? encodeUtf8(raw, 'needle') : raw;
  checkLength(bytes.length, 'needle');
  return new Pattern(bytes, engine);
}

/** The pattern of a needle that may be compiled already. The options are checked later. */
export function patternOf(needle: unknown, options: EngineOption | number | undefined): Pattern {
  const engine = (options as EngineOption | undefined)?.engine;
  const compiled = describedAt<BytesDescription>(needle, NEEDLE_KEY);
  if (!compiled) return readPattern(needle, readEngine(engine));
  const { pattern } = compiled;
  if (!pattern) throw new TypeError(`needle is a searcher of ${MAIN_ENTRY}`);
  return engine === undefined ? pattern : new Pattern(pattern.bytes, readEngine(engine));
}

/** Only a searcher of this entry has a `pattern`. */
export interface BytesDescription extends Description {
  readonly pattern?: Pattern;
}

/** The matches that start from `start` on and end by `end`. */
export function findIn(
  pattern: Pattern,
  text: Uint8Array,
  start: number,
  end: number,
  limit: number,
  overlapping: boolean,
  isListing: boolean,
): Offsets {
  // A resizable buffer may have shrunk since `end` was read, and stale bytes must not match.
  const last = min(end, text.length) - pattern.length;
  search(pattern, text, start, last, found.begin(limit, overlapping, isListing), BYTE_READER);
  return found;
}

export function findFirst(
  pattern: Pattern,
  haystack: unknown,
  options: RangeOptions | number = 0,
): number {
  const text = viewHaystack(haystack);
  let end = text.length;
  let start: number;
  if (typeof options === 'number') start = readIndex(options, 'fromIndex', end, 0);
  else ({ start, end } = readRange(checkOptions(pattern, options, OPTIONS_OR_INDEX), end));
  return findIn(pattern, text, start, end, 1, true, false).last;
}

export function findLast(
  pattern: Pattern,
  haystack: unknown,
  options: RangeOptions | number = Infinity,
): number {
  const text = viewHaystack(haystack);
  const { length } = pattern;
  const isIndex = typeof options === 'number';
  const { start, end } = readRange(
    isIndex ? {} : checkOptions(pattern, options, OPTIONS_OR_INDEX),
    text.length,
  );
  const stop = (isIndex ? readLastIndex(options, end, length === 0) : end) + 1;
  const lastIn = (from: number, to: number): number =>
    findIn(pattern, text, from, min(to - 1 + length, end), Infinity, true, false).last;
  return searchBackward(start, stop, lastIn);
}

export function findEvery(
  pattern: Pattern,
  haystack: unknown,
  options: SearchOptions | undefined,
  isListing: boolean,
): Offsets {
  const text = viewHaystack(haystack);
  if (options === undefined)
    return findIn(pattern, text, 0, text.length, Infinity, true, isListing);
  const { start, end } = readRange(checkOptions(pattern, options), text.length);
  const overlapping = readBoolean(options.overlapping, 'overlapping', true);
  return findIn(
    pattern,
    text,
    start,
    end,
    readCount(options.limit, 'limit', Infinity),
    overlapping,
    isListing,
  );
}

/** Nothing is ignored in silence, since that would give other matches than were meant. */
export function checkOptions<Options extends object>(
  pattern: Pattern,
  options: Options | undefined,
  accepted?: string,
): Partial<Options> {
  const checked = readOptions<Options>(options, accepted);
  for (const name of MAIN_OPTIONS) {
    const value = (checked as Record<string, unknown>)[name];
    const isOff =
      value === undefined ||
      (name === 'encoding' ? /^utf-?8$/i.test(value as string) : value === false);
    if (!isOff) throw new TypeError(`${name} is an option of ${MAIN_ENTRY}`);
  }
  if (((checked as EngineOption).engine ?? pattern.engine) !== pattern.engine)
    throw onlyForCompile('engine');
  return checked;
}

function viewHaystack(haystack: unknown): Uint8Array {
  if (typeof haystack !== 'string') return viewBytes(haystack, 'haystack');
  throw wrongType('haystack', BYTES, haystack, `. For strings, use ${MAIN_ENTRY}`);
}
