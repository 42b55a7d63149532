// A query is what is sought: one needle or a set, with its checked options. It compiles one finder for bytes and one for strings.

import { classOf, readBoolean, wrongType } from '../core/arguments.js';
import { viewBytesOrByte } from '../core/bytes.js';
import { checkLength, describedAt, NEEDLE_KEY, type RawNeedle, VERSION } from '../core/needle.js';
import { readEngine } from '../core/options.js';
import { AccentFinder } from '../finder/accents.js';
import type { Finder } from '../finder/finder.js';
import {
  type BoundaryRule,
  RunRule,
  WordCharacters,
  WordFinder,
  WordRule,
} from '../finder/whole-words.js';
import type { Text } from '../input/text.js';
import type { EncodedNeedle } from '../needle/encoded-needle.js';
import { NeedleFinder } from '../needle/needle-finder.js';
import { stripNeedle } from '../text/accents.js';
import { foldNeedle } from '../text/case-folder.js';
import {
  BYTE_UNITS,
  type Encoding,
  HEX,
  resolveEncoding,
  UTF8,
  UTF16LE,
  unitsOf,
} from '../text/encodings.js';
import { readHex } from '../text/hex.js';
import type { CompileOptions, EngineChoice } from '../types.js';
import { type Compiled, nameOf, notTextForString, readNeedle, SET_KEY } from './needles.js';

/** The code for sets. It is handed in and never imported, so that a program without sets bundles none of it. */
export interface SetCompiler {
  readNeedles(needles: unknown, encoding: Encoding): RawNeedle[];
  /** `needles` are the query's, without their accents if those are ignored. */
  createFinder(
    query: Query,
    needles: readonly RawNeedle[],
    encoding: Encoding,
    rule: BoundaryRule | undefined,
  ): Finder;
}

export class Query implements Compiled {
  readonly version: string = VERSION;
  readonly encoding: Encoding;
  /** Whether the encoding was named, rather than left to the default. */
  readonly hasOwnEncoding: boolean;
  readonly ignoreCase: boolean;
  readonly ignoreAccents: boolean;
  /** A `RegExp` is a copy of the user's, without the flags `g` and `y`. */
  readonly wholeWord: boolean | RegExp;
  readonly engine: EngineChoice;
  /** As they were given. Without a `setCompiler` there is one. */
  readonly needles: readonly RawNeedle[];
  /** The same, as they are sought. */
  private readonly sought: readonly RawNeedle[];
  private wordCharacters: WordCharacters | undefined = undefined;
  private bytesFinder: Finder | undefined = undefined;
  private stringFinder: Finder | undefined = undefined;
  /** The latest query that was made of this one with other options. */
  private variant: Query | undefined = undefined;

  constructor(
    source: unknown,
    options: CompileOptions,
    private readonly setCompiler?: SetCompiler,
  ) {
    this.encoding = resolveEncoding(options.encoding);
    this.hasOwnEncoding = options.encoding !== undefined;
    this.ignoreCase = readBoolean(options.ignoreCase, 'ignoreCase', false);
    this.ignoreAccents = readBoolean(options.ignoreAccents, 'ignoreAccents', false);
    this.wholeWord = readWholeWord(options.wholeWord);
    this.engine = readEngine(options.engine);
    this.needles = this.sought = setCompiler?.readNeedles(source, this.encoding) ?? [
      readNeedle(source, this.encoding),
    ];
    if (this.ignoreAccents) {
      const name = this.firstNotText();
      if (name)
        throw new RangeError(`${name} must be text for ignoreAccents, but got bytes or hex`);
      this.sought = this.needles.map((needle: RawNeedle, index: number): string =>
        stripNeedle(needle as string, () => this.nameOf(index)),
      );
    }
    // Compiling now reports a bad needle early. UTF-8 must wait: it cannot encode a lone surrogate, which a string may hold.
    if (this.encoding !== UTF8) this.finderForBytes();
  }

  get source(): RawNeedle | readonly RawNeedle[] {
    return this.setCompiler ? this.needles : this.needles[0];
  }

  get isSet(): boolean {
    return this.setCompiler !== undefined;
  }

  finderFor(haystack: Text): Finder {
    if (typeof haystack !== 'string') return this.finderForBytes();
    if (this.stringFinder) return this.stringFinder;
    const name = this.firstNotText();
    if (name) throw notTextForString(name);
    return (this.stringFinder = this.createFinder(UTF16LE));
  }

  finderForBytes(): Finder {
    return (this.bytesFinder ??= this.createFinder(this.encoding));
  }

  /** For splitting, replacing, streams and files, where the empty needle has no meaning. */
  refuseEmpty(): this {
    const needle = this.needles[0];
    const isHex = this.encoding === HEX && typeof needle === 'string';
    if (!this.setCompiler && (isHex ? needle.trim() : needle).length === 0)
      throw new RangeError('needle must not be empty for splitting, replacing, streams or files');
    return this;
  }

  /** Bytes that no user can change, in the needle's encoding if it is a string. */
  encodeReplacement(replacement: unknown, name: string): Uint8Array {
    if (typeof replacement !== 'string') return new Uint8Array(viewBytesOrByte(replacement, name));
    return this.encoding.encode(replacement, name);
  }

  /** The first compile option in `options` that asks for something other than this. */
  conflictWith(options: CompileOptions): string | undefined {
    const { encoding, ignoreCase, ignoreAccents, wholeWord, engine } = options;
    if (encoding !== undefined && resolveEncoding(encoding).name !== this.encoding.name)
      return 'encoding';
    if (ignoreCase !== undefined && ignoreCase !== this.ignoreCase) return 'ignoreCase';
    if (ignoreAccents !== undefined && ignoreAccents !== this.ignoreAccents) return 'ignoreAccents';
    if (wholeWord !== undefined && !isSameRule(wholeWord, this.wholeWord)) return 'wholeWord';
    return engine !== undefined && engine !== this.engine ? 'engine' : undefined;
  }

  /** This query with `options` in place of its own. */
  withOptions(options: CompileOptions): Query {
    if (!this.conflictWith(options)) return this;
    const all = overrideOptions(this, options);
    const { variant } = this;
    const fits =
      variant?.hasOwnEncoding === (all.encoding !== undefined) && !variant.conflictWith(all);
    return fits ? variant : (this.variant = new Query(this.source, all, this.setCompiler));
  }

  /** Whether the needle is a string of text, and not bytes or hex. */
  isTextNeedle(needle: RawNeedle): needle is string {
    return typeof needle === 'string' && this.encoding !== HEX;
  }

  /** The finder for one needle, of this query or of its set. */
  createNeedleFinder(needle: RawNeedle, encoding: Encoding, name: string): NeedleFinder {
    const encoded = this.encodeNeedle(needle, encoding, name);
    const source = encoding === UTF16LE && this.isTextNeedle(needle) ? needle : undefined;
    return new NeedleFinder(encoded, this.engine, source);
  }

  encodeNeedle(needle: RawNeedle, encoding: Encoding, name: string): EncodedNeedle {
    const text = this.isTextNeedle(needle) ? needle : undefined;
    let bytes = needle as Uint8Array;
    if (text !== undefined) bytes = encoding.encode(text, name);
    else if (typeof needle === 'string') {
      const { bytes: fixed, wildBits } = readHex(needle, name, true);
      if (wildBits && this.ignoreCase)
        throw new RangeError(`${name} has wildcards, which ignoreCase does not take`);
      if (wildBits) return { bytes: fixed, ...BYTE_UNITS, wildBits };
      bytes = fixed;
    }
    if (encoding === this.encoding) checkLength(bytes.length, name);
    return this.ignoreCase
      ? foldNeedle(bytes, text, encoding)
      : { bytes, ...unitsOf(text, encoding) };
  }

  /** Strings are searched as UTF-16LE. */
  private createFinder(encoding: Encoding): Finder {
    const words = this.createWordRule(encoding);
    let finder = this.setCompiler?.createFinder(this, this.sought, encoding, words);
    if (finder === undefined) {
      const plain = this.createNeedleFinder(this.sought[0], encoding, 'needle');
      finder = words ? new WordFinder(plain, words) : plain;
    }
    return this.ignoreAccents && finder.maxLength > 0
      ? new AccentFinder(finder, encoding, this.engine)
      : finder;
  }

  private createWordRule(encoding: Encoding): WordRule | undefined {
    const { wholeWord } = this;
    if (typeof wholeWord === 'boolean') return wholeWord ? new WordRule(encoding) : undefined;
    return new RunRule(encoding, (this.wordCharacters ??= new WordCharacters(wholeWord)));
  }

  /** The name of the first needle that is not text, if there is one. */
  private firstNotText(): string | undefined {
    const index = this.needles.findIndex(
      (needle: RawNeedle): boolean => !this.isTextNeedle(needle),
    );
    return index < 0 ? undefined : this.nameOf(index);
  }

  private nameOf(index: number): string {
    return this.setCompiler ? nameOf(index) : 'needle';
  }
}

/** The query for one needle, which may be compiled already. */
export function compileNeedle(needle: unknown, options: CompileOptions): Query {
  const compiled = describedAt<Compiled>(needle, NEEDLE_KEY);
  if (compiled === undefined) return new Query(needle, options);
  if (compiled instanceof Query && !compiled.conflictWith(options)) return compiled;
  return new Query(compiled.source, overrideOptions(compiled, options));
}

/** The query for a stream or a file, where a set may stand for the needle. */
export function compileQuery(needle: unknown, options: CompileOptions): Query {
  // A set of this version's CommonJS or ES twin has the same internals.
  const set = describedAt<Query>(needle, SET_KEY);
  return set ? set.withOptions(options) : compileNeedle(needle, options).refuseEmpty();
}

export function overrideOptions(query: Compiled, options: CompileOptions): CompileOptions {
  const {
    encoding = query.hasOwnEncoding ? query.encoding?.name : undefined,
    ignoreCase = query.ignoreCase,
    ignoreAccents = query.ignoreAccents,
    wholeWord = query.wholeWord,
    engine = query.engine,
  } = options;
  return { encoding, ignoreCase, ignoreAccents, wholeWord, engine };
}

function readWholeWord(value: unknown = false): boolean | RegExp {
  if (typeof value === 'boolean') return value;
  if (classOf(value) !== 'RegExp')
    throw wrongType('wholeWord', 'true or false, or a RegExp for a word character', value);
  return new RegExp(value as RegExp, (value as RegExp).flags.replace(/[gy]/g, ''));
}

/** Two expressions are the same if they are spelt alike. */
function isSameRule(given: unknown, own: boolean | RegExp): boolean {
  return given === own || `${readWholeWord(given)}` === `${own}`;
}
