// A searcher keeps a pattern, and with it the pattern's tables.

import type {
  Bytes,
  BytesNeedle,
  BytesSearcher,
  EngineName,
  EngineOption,
  RangeOptions,
  SearchOptions,
} from '../types.js';
import {
  type BytesDescription,
  checkOptions,
  findEvery,
  findFirst,
  findLast,
  patternOf,
} from './find.js';
import { describedAt, NEEDLE_KEY, type RawNeedle, VERSION } from './needle.js';
import { Pattern } from './pattern.js';
import { resolveEngine } from './workspace.js';

/**
 * Prepares a needle for any number of searches. A needle of bytes is copied.
 *
 * @throws {TypeError | RangeError} for a needle or an option that cannot be used.
 * @throws {Error} for `engine: 'wasm'` where WebAssembly cannot load.
 */
export function compile(needle: BytesNeedle, options?: EngineOption): BytesSearcher {
  const { bytes, engine } = patternOf(needle, options);
  const pattern = new Pattern(new Uint8Array(bytes), engine);
  checkOptions(pattern, options);
  const source = describedAt<BytesDescription>(needle, NEEDLE_KEY)?.source ?? needle;
  return new Searcher(pattern, typeof source === 'string' ? source : pattern.bytes);
}

class Searcher implements BytesSearcher {
  /** The other entries compile it anew from its `source`, and seek a string in strings too. */
  readonly [NEEDLE_KEY]: BytesDescription;

  constructor(
    private readonly pattern: Pattern,
    source: RawNeedle,
  ) {
    this[NEEDLE_KEY] = { version: VERSION, engine: pattern.engine, source, pattern };
  }

  get engine(): EngineName {
    return resolveEngine(this.pattern.engine);
  }

  indexOf(haystack: Bytes, options?: RangeOptions | number): number {
    return findFirst(this.pattern, haystack, options);
  }

  lastIndexOf(haystack: Bytes, options?: RangeOptions | number): number {
    return findLast(this.pattern, haystack, options);
  }

  includes(haystack: Bytes, options?: RangeOptions | number): boolean {
    return findFirst(this.pattern, haystack, options) >= 0;
  }

  count(haystack: Bytes, options?: SearchOptions): number {
    return findEvery(this.pattern, haystack, options, false).count;
  }

  findAll(haystack: Bytes, options?: SearchOptions): Float64Array {
    return findEvery(this.pattern, haystack, options, true).takeOffsets();
  }
}
