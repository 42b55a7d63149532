// What is sought, one needle or a set, with its checked options. The layers above take either.

import { BUILD_ID } from '../build-id.generated.js';
import { AccentMatcher } from '../finder/accent-matcher.js';
import type { Matcher } from '../finder/cursor.js';
import type { Part } from '../finder/finder.js';
import { PassMatcher } from '../finder/pass-matcher.js';
import { type Text, viewBytesOrByte } from '../input/bytes.js';
import { outOfRange, wrongType } from '../input/errors.js';
import { readBoolean } from '../input/options.js';
import { resolveEngine } from '../kernel/memory.js';
import { stripNeedle } from '../text/accents.js';
import { type Encoding, HEX, resolveEncoding, UTF16LE } from '../text/encodings.js';
import type { CompileOptions, EngineChoice } from '../types.js';
import { type Description, notTextForString, type Spelling } from './needle.js';

/** What needles are compiled for: the bytes of an encoding, or strings, which are read as UTF-16LE. */
export interface Target {
  readonly encoding: Encoding;
  readonly forStrings: boolean;
}

/** `areDisjoint` says that no needle is in two of the parts. */
export interface Passes {
  readonly parts: readonly Part[];
  readonly areDisjoint: boolean;
}

export abstract class Query implements Description {
  readonly encoding: Encoding;
  /** Whether the encoding was named, rather than left to the default. */
  readonly hasOwnEncoding: boolean;
  readonly ignoreCase: boolean;
  readonly ignoreAccents: boolean;
  readonly wholeWord: boolean;
  readonly engine: EngineChoice;
  /** The needle, or the needles of a set. */
  abstract readonly source: Spelling | readonly Spelling[];
  private bytesMatcher: Matcher | undefined = undefined;
  private stringMatcher: Matcher | undefined = undefined;
  private codeUnitMatcher: Matcher | undefined = undefined;
  /** The latest query that was made of this one with other options. */
  variant: Query | undefined = undefined;

  constructor(options: CompileOptions) {
    this.encoding = resolveEncoding(options.encoding);
    this.hasOwnEncoding = options.encoding !== undefined;
    this.ignoreCase = readBoolean(options.ignoreCase, 'ignoreCase', false);
    this.ignoreAccents = readBoolean(options.ignoreAccents, 'ignoreAccents', false);
    this.wholeWord = readBoolean(options.wholeWord, 'wholeWord', false);
    this.engine = readEngine(options.engine);
    if (this.engine === 'wasm') resolveEngine('wasm');
  }

  protected abstract createPasses(target: Target): Passes;
  /** Throws unless every needle is text. `refuse` words the error. */
  protected abstract requireText(refuse: (name: string) => Error): void;

  get buildId(): string {
    return BUILD_ID;
  }

  /** How many needles a set has. */
  get needleCount(): number | undefined {
    return Array.isArray(this.source) ? this.source.length : undefined;
  }

  matcherFor(haystack: Text): Matcher {
    if (typeof haystack !== 'string') return this.matcherForBytes();
    return (this.stringMatcher ??= this.createMatcher(true, UTF16LE));
  }

  matcherForBytes(): Matcher {
    return (this.bytesMatcher ??= this.createMatcher(false, this.encoding));
  }

  /** Finds in a string's UTF-16LE bytes what `matcherFor` finds in the string. */
  matcherForCodeUnits(): Matcher {
    return (this.codeUnitMatcher ??= this.createMatcher(false, UTF16LE));
  }

  /** For splitting, replacing, streams and files, where the empty needle has no meaning. */
  refuseEmpty(): this {
    if (this.isEmpty)
      throw new RangeError('needle must not be empty for splitting, replacing, streams or files');
    return this;
  }

  /** A private copy, in the needle's encoding if it is a string. */
  encodeReplacement(replacement: unknown, name: string): Uint8Array {
    if (typeof replacement === 'string') return this.encoding.encode(replacement, name);
    return new Uint8Array(viewBytesOrByte(replacement, name));
  }

  /** The first compile option in `options` that asks for something other than this. */
  conflictWith(options: CompileOptions): string | undefined {
    const { encoding, ignoreCase, ignoreAccents, wholeWord, engine } = options;
    if (encoding !== undefined && resolveEncoding(encoding).name !== this.encoding.name)
      return 'encoding';
    if (ignoreCase !== undefined && ignoreCase !== this.ignoreCase) return 'ignoreCase';
    if (ignoreAccents !== undefined && ignoreAccents !== this.ignoreAccents) return 'ignoreAccents';
    if (wholeWord !== undefined && wholeWord !== this.wholeWord) return 'wholeWord';
    return engine !== undefined && engine !== this.engine ? 'engine' : undefined;
  }

  /** Whether the needle is a string of text, and not bytes or hex. */
  isText(needle: Spelling): needle is string {
    return typeof needle === 'string' && this.encoding !== HEX;
  }

  /** The needle as it is sought. */
  spell(needle: Spelling, name: () => string): Spelling {
    return this.ignoreAccents ? stripNeedle(needle as string, name) : needle;
  }

  protected get isEmpty(): boolean {
    return false;
  }

  /** Refuses now what no haystack could be searched for. */
  protected checkNeedles(): void {
    if (!this.ignoreAccents) return;
    this.requireText(
      (name: string) =>
        new RangeError(`${name} must be text for ignoreAccents, but got bytes or hex`),
    );
    for (const [index, needle] of [this.source].flat().entries())
      this.spell(needle, () => (this.needleCount === undefined ? 'needle' : nameOf(index)));
  }

  private createMatcher(forStrings: boolean, encoding: Encoding): Matcher {
    if (forStrings) this.requireText(notTextForString);
    const strips = this.ignoreAccents && !this.isEmpty;
    const { parts, areDisjoint } = this.createPasses({
      encoding,
      forStrings: forStrings && !strips,
    });
    const words = this.wholeWord ? encoding : undefined;
    const matcher = new PassMatcher(parts, this.needleCount !== undefined, words, areDisjoint);
    return strips ? new AccentMatcher(matcher, encoding, this.engine, forStrings) : matcher;
  }
}

export function overrideOptions(query: Description, options: CompileOptions): CompileOptions {
  const {
    encoding = query.hasOwnEncoding === false ? undefined : query.encoding.name,
    ignoreCase = query.ignoreCase,
    ignoreAccents = query.ignoreAccents,
    wholeWord = query.wholeWord,
    engine = query.engine,
  } = options;
  return {
    ...(encoding !== undefined && { encoding }),
    ignoreCase,
    ignoreAccents,
    wholeWord,
    engine,
  };
}

export function nameOf(index: number): string {
  return `the needle at index ${index}`;
}

function readEngine(value: unknown): EngineChoice {
  if (value === undefined) return 'auto';
  if (value === 'auto' || value === 'wasm' || value === 'js') return value;
  const refuse = typeof value === 'string' ? outOfRange : wrongType;
  throw refuse('engine', "'auto', 'wasm' or 'js'", value);
}
