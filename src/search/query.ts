// What is sought, one needle or a set, with its checked options. The layers above take either.

import type { Matcher, Text } from '../engine/matcher.js';
import { resolveEngine } from '../engine/wasm/memories.js';
import { viewBytesOrByte } from '../input/bytes.js';
import { outOfRange, wrongType } from '../input/errors.js';
import { readBoolean } from '../input/options.js';
import { type Encoding, HEX, resolveEncoding, UTF16LE } from '../pattern/encodings.js';
import type { CompileOptions, EngineChoice } from '../types.js';
import { CombinedMatcher, type Part } from './combined.js';

/** The tables for needles take several times their size, and must fit a 32-bit memory. */
export const MAX_NEEDLE_LENGTH = 16 * 1024 * 1024;

/** A string, or a private copy of bytes. */
export type Source = string | Uint8Array;

export abstract class Query {
  readonly encoding: Encoding;
  readonly ignoreCase: boolean;
  readonly wholeWord: boolean;
  readonly engine: EngineChoice;
  /** The needle, or the needles of a set. */
  abstract readonly source: Source | readonly Source[];
  private bytesMatcher: Matcher | undefined = undefined;
  private stringMatcher: Matcher | undefined = undefined;

  constructor(options: CompileOptions) {
    this.encoding = resolveEncoding(options.encoding);
    this.ignoreCase = readBoolean(options.ignoreCase, 'ignoreCase', false);
    this.wholeWord = readBoolean(options.wholeWord, 'wholeWord', false);
    this.engine = readEngine(options.engine);
    if (this.engine === 'wasm') resolveEngine('wasm');
  }

  protected abstract createMatcher(forStrings: boolean): Matcher;

  matcherFor(haystack: Text): Matcher {
    if (typeof haystack !== 'string') return this.matcherForBytes();
    return (this.stringMatcher ??= this.createMatcher(true));
  }

  matcherForBytes(): Matcher {
    return (this.bytesMatcher ??= this.createMatcher(false));
  }

  /** For splitting, replacing, streams and files, where the empty needle has no meaning. */
  refuseEmpty(): this {
    if (this.source.length === 0 && !Array.isArray(this.source))
      throw new RangeError('needle must not be empty for splitting, replacing, streams or files');
    return this;
  }

  /** A private copy, in the needle's encoding if it is a string. */
  encodeReplacement(replacement: unknown, name: string): Uint8Array {
    if (typeof replacement === 'string') return this.encoding.encode(replacement, name);
    return new Uint8Array(viewBytesOrByte(replacement, name));
  }

  /** The first compile option in `options` that asks for something other than this. */
  conflictWith({ encoding, ignoreCase, wholeWord, engine }: CompileOptions): string | undefined {
    if (encoding !== undefined && resolveEncoding(encoding).name !== this.encoding.name)
      return 'encoding';
    if (ignoreCase !== undefined && ignoreCase !== this.ignoreCase) return 'ignoreCase';
    if (wholeWord !== undefined && wholeWord !== this.wholeWord) return 'wholeWord';
    return engine !== undefined && engine !== this.engine ? 'engine' : undefined;
  }

  /** One pass serves as it is, unless its matches must be whole words. */
  protected combine(
    parts: readonly Part[],
    lengths: Uint32Array | undefined,
    forStrings: boolean,
    areDisjoint: boolean = true,
  ): Matcher {
    if (parts.length === 1 && !this.wholeWord && parts[0].indexes === undefined)
      return parts[0].pass;
    const wordEncoding = forStrings ? UTF16LE : this.encoding;
    return new CombinedMatcher(
      parts,
      lengths,
      this.wholeWord ? wordEncoding : undefined,
      areDisjoint,
    );
  }

  protected requireText(source: Source, name: string): string {
    if (typeof source === 'string' && this.encoding !== HEX) return source;
    throw new TypeError(`${name} must be text when the haystack is a string, but got bytes or hex`);
  }
}

/** Where something compiled stands for a needle, `options` override its own. */
export function withOptions(query: Query, options: CompileOptions): Query {
  if (!query.conflictWith(options)) return query;
  const SameKind = query.constructor as new (source: unknown, options: CompileOptions) => Query;
  return new SameKind(query.source, overrideOptions(query, options));
}

export function overrideOptions(query: Query, options: CompileOptions): CompileOptions {
  const {
    encoding = query.encoding.name,
    ignoreCase = query.ignoreCase,
    wholeWord = query.wholeWord,
    engine = query.engine,
  } = options;
  return { encoding, ignoreCase, wholeWord, engine };
}

function readEngine(value: unknown): EngineChoice {
  if (value === undefined) return 'auto';
  if (value === 'auto' || value === 'wasm' || value === 'js') return value;
  const refuse = typeof value === 'string' ? outOfRange : wrongType;
  throw refuse('engine', "'auto', 'wasm' or 'js'", value);
}
