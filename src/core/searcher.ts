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
import { checkOptions, findEvery, findFirst, findLast, MAIN_ENTRY, readPattern } from './find.js';
import { type Description, describedAt, NEEDLE_KEY, type RawNeedle, VERSION } from './needle.js';
import { readEngine } from './options.js';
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
  const source = describedAt<Compiled>(needle, NEEDLE_KEY)?.source ?? needle;
  return new Searcher(pattern, typeof source === 'string' ? source : pattern.bytes);
}

/** The pattern of a needle that may be compiled already. The options are checked later. */
export function patternOf(needle: unknown, options: EngineOption | number | undefined): Pattern {
  const engine = (options as EngineOption | undefined)?.engine;
  const compiled = describedAt<Compiled>(needle, NEEDLE_KEY);
  if (!compiled) return readPattern(needle, readEngine(engine));
  const { pattern } = compiled;
  if (!pattern) throw new TypeError(`needle is a searcher of ${MAIN_ENTRY}`);
  return engine === undefined ? pattern : new Pattern(pattern.bytes, readEngine(engine));
}

/** Only a searcher of this entry has a `pattern`. */
interface Compiled extends Description {
  readonly pattern?: Pattern;
}

class Searcher implements BytesSearcher {
  /** The other entries compile it anew from its `source`, and seek a string in strings too. */
  readonly [NEEDLE_KEY]: Compiled;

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
