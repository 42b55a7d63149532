// Ranges, limits and overlap, once, above both engines.

import { type CompiledNeedle, compileNeedle, NEEDLE_KEY } from './compiled-needle.js';
import type { Plan, Text } from './engine/engine.js';
import { findFirst } from './engine/first-match.js';
import { OffsetList } from './engine/offset-list.js';
import { resolveEngine, search } from './engine/search.js';
import { createTally, Tally } from './engine/tally.js';
import { viewHaystack } from './input/bytes.js';
import { wrongType } from './input/errors.js';
import { readOptions } from './input/options.js';
import { type Range, rangeFrom, rangeUpTo, readRange } from './input/range.js';
import { replaceBytes, splitAt } from './pieces.js';
import type {
  Bytes,
  CompileOptions,
  EngineName,
  Haystack,
  Needle,
  RangeOptions,
  Replacement,
  Searcher,
  SearchOptions,
} from './types.js';

/** A lazy iterator searches a stretch at a time: short at first, in case one match is all it takes. */
const FIRST_STRETCH = 4096;
/** Bounds the offsets that an iterator holds, to 2 MiB where every shift matches. */
const MAX_STRETCH = 256 * 1024;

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

class NeedleSearcher implements Searcher {
  private readonly needle: CompiledNeedle;

  constructor(needle: CompiledNeedle) {
    this.needle = needle;
  }

  get [NEEDLE_KEY](): CompiledNeedle {
    return this.needle;
  }

  get engine(): EngineName {
    return resolveEngine(this.needle.engine);
  }

  indexOf(haystack: Haystack, rangeOrFromIndex: RangeOptions | number = 0): number {
    const text = viewHaystack(haystack);
    const range =
      typeof rangeOrFromIndex === 'number'
        ? rangeFrom(text, rangeOrFromIndex)
        : readRange(text, this.searchOptions(rangeOrFromIndex, 'an object or a number'));
    const plan = this.needle.planFor(text);
    const { bytes, unitSize } = plan.pattern;
    return typeof text === 'string' || bytes.length === 0
      ? searchRange(plan, text, range, new Tally(1, true, 1)).last
      : findFirst(plan, text, range.start + (range.start & (unitSize - 1)), range.end);
  }

  lastIndexOf(haystack: Haystack, rangeOrFromIndex: RangeOptions | number = Infinity): number {
    const text = viewHaystack(haystack);
    const plan = this.needle.planFor(text);
    const range =
      typeof rangeOrFromIndex === 'number'
        ? rangeUpTo(text, rangeOrFromIndex, matchLength(plan, text))
        : readRange(text, this.searchOptions(rangeOrFromIndex, 'an object or a number'));
    return searchRange(plan, text, range, new Tally(-1, true, 1)).last;
  }

  includes(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): boolean {
    return this.indexOf(haystack, rangeOrFromIndex) >= 0;
  }

  count(haystack: Haystack, options?: SearchOptions): number {
    return this.tally(viewHaystack(haystack), this.searchOptions(options)).count;
  }

  findAll(haystack: Haystack, options?: SearchOptions): Float64Array {
    const offsets = new OffsetList();
    this.tally(viewHaystack(haystack), this.searchOptions(options), offsets);
    return offsets.toArray();
  }

  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<number> {
    const text = viewHaystack(haystack);
    const checked = this.searchOptions(options);
    return iterate(this.needle.planFor(text), text, readRange(text, checked), createTally(checked));
  }

  split(haystack: string): string[];
  split(haystack: Bytes): Uint8Array[];
  split(haystack: Haystack): string[] | Uint8Array[];
  split(haystack: Haystack): string[] | Uint8Array[] {
    const text = viewHaystack(haystack);
    const length = matchLength(this.needle.refuseEmpty().planFor(text), text);
    const offsets = this.findAll(text, { overlapping: false });
    return typeof text === 'string'
      ? splitAt(offsets, length, (start: number, end?: number): string => text.slice(start, end))
      : splitAt(
          offsets,
          length,
          (start: number, end?: number): Uint8Array => text.subarray(start, end),
        );
  }

  replaceAll(haystack: string, replacement: string): string;
  replaceAll(haystack: Bytes, replacement: Replacement): Uint8Array;
  replaceAll(haystack: Haystack, replacement: Replacement): string | Uint8Array;
  replaceAll(haystack: Haystack, replacement: Replacement): string | Uint8Array {
    const text = viewHaystack(haystack);
    if (typeof text === 'string') {
      if (typeof replacement === 'string') return this.split(text).join(replacement);
      throw wrongType('replacement', 'a string when the haystack is a string', replacement);
    }
    const length = matchLength(this.needle.refuseEmpty().planForBytes(), text);
    const bytes = this.needle.encodeReplacement(replacement);
    return replaceBytes(text, this.findAll(text, { overlapping: false }), length, bytes);
  }

  private tally(text: Text, options: SearchOptions, offsets?: OffsetList): Tally {
    const plan = this.needle.planFor(text);
    return searchRange(plan, text, readRange(text, options), createTally(options, offsets));
  }

  /** Ignoring `{ ignoreCase: true }` here would quietly give other matches than were meant. */
  private searchOptions(options: SearchOptions | undefined, accepted?: string): SearchOptions {
    const checked = readOptions<SearchOptions & CompileOptions>(options, accepted);
    const conflict = options && this.needle.conflictWith(checked);
    if (conflict)
      throw new TypeError(`${conflict} must be given to compile, not to a searcher's method`);
    return checked;
  }
}

function matchLength({ pattern }: Plan, text: Text): number {
  return typeof text === 'string' ? pattern.bytes.length / 2 : pattern.bytes.length;
}

function searchRange(plan: Plan, text: Text, { start, end }: Range, tally: Tally): Tally {
  const step = typeof text === 'string' ? 1 : plan.pattern.unitSize;
  const first = start + (start & (step - 1));
  if (plan.pattern.bytes.length > 0) search(plan, text, first, end, tally);
  else if (first <= end) matchEverywhere(first, end - (end % step), step, tally);
  return tally;
}

function matchEverywhere(first: number, last: number, step: number, tally: Tally): void {
  const count = Math.min((last - first) / step + 1, tally.limit - tally.count);
  tally.count += count;
  tally.last = tally.direction > 0 ? first + (count - 1) * step : last;
  for (let index = 0; tally.offsets && index < count; index++)
    tally.offsets.push(first + index * step);
}

function* iterate(plan: Plan, text: Text, range: Range, tally: Tally): IterableIterator<number> {
  const length = matchLength(plan, text);
  // Stretches overlap by the needle's length, so they must outweigh it for linear time.
  const maxStretch = Math.max(MAX_STRETCH, 4 * length);
  let stretch = Math.max(FIRST_STRETCH, 2 * length);
  for (let start = range.start; start + length <= range.end && !tally.isFull; ) {
    const offsets = (tally.offsets = new OffsetList());
    searchRange(plan, text, { start, end: Math.min(start + stretch + length, range.end) }, tally);
    yield* offsets.toArray();
    start = Math.max(start + stretch + 1, tally.overlapping ? 0 : tally.last + length);
    stretch = Math.min(2 * stretch, maxStretch);
  }
}
