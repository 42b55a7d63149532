// A checked needle with its options, and the plans that the engines search for it by.

import { Plan, type Text } from './engine/engine.js';
import { resolveEngine } from './engine/search.js';
import { viewBytesOrByte } from './input/bytes.js';
import { outOfRange, wrongType } from './input/errors.js';
import { readBoolean } from './input/options.js';
import { type Encoding, HEX, resolveEncoding, UTF8, UTF16LE } from './pattern/encodings.js';
import { foldAsciiLetters, foldText } from './pattern/fold-needle.js';
import { Pattern } from './pattern/pattern.js';
import type { CompileOptions, EngineName } from './types.js';

/** The tables for a needle take several times its size, and must fit a 32-bit memory. */
export const MAX_NEEDLE_LENGTH = 16 * 1024 * 1024;
const MAX_UTF8_BYTES_PER_UNIT = 3;

/** Where a searcher keeps its needle. Registered, so that a second copy of the package finds it. */
export const NEEDLE_KEY: unique symbol = Symbol.for('boyer-moore-wasm.needle');

type MaybeSearcher = { readonly [NEEDLE_KEY]?: CompiledNeedle } | null;

/** Where a searcher stands for the needle, `options` override those that it was compiled with. */
export function compileNeedle(needle: unknown, options: CompileOptions): CompiledNeedle {
  const compiled = typeof needle === 'object' ? (needle as MaybeSearcher)?.[NEEDLE_KEY] : undefined;
  if (compiled === undefined) return new CompiledNeedle(needle, options);
  const {
    encoding = compiled.encoding.name,
    ignoreCase = compiled.ignoreCase,
    engine = compiled.engine,
  } = options;
  const isReusable = compiled instanceof CompiledNeedle && !compiled.conflictWith(options);
  return isReusable
    ? compiled
    : new CompiledNeedle(compiled.source, { encoding, ignoreCase, engine });
}

export class CompiledNeedle {
  /** A string, or a private copy of the bytes. */
  readonly source: string | Uint8Array;
  readonly encoding: Encoding;
  readonly ignoreCase: boolean;
  readonly engine: EngineName | 'auto';
  private bytesPlan: Plan | undefined;
  private stringPlan: Plan | undefined;

  constructor(needle: unknown, options: CompileOptions) {
    this.encoding = resolveEncoding(options.encoding);
    this.ignoreCase = readBoolean(options.ignoreCase, 'ignoreCase', false);
    this.engine = readEngine(options.engine);
    const source = typeof needle === 'string' ? needle : viewBytesOrByte(needle, 'needle');
    checkLength(
      this.encoding === HEX && typeof source === 'string' ? source.length / 2 : source.length,
    );
    this.source = typeof source === 'string' ? source : new Uint8Array(source);
    // UTF-8 waits for a haystack of bytes: a lone surrogate is a fair needle for a string.
    const mayBeTooLong = source.length * MAX_UTF8_BYTES_PER_UNIT > MAX_NEEDLE_LENGTH;
    if (this.encoding !== UTF8) this.planForBytes();
    else if (mayBeTooLong && typeof source === 'string')
      checkLength(new TextEncoder().encode(source).length);
    if (this.engine === 'wasm') resolveEngine('wasm');
  }

  planFor(haystack: Text): Plan {
    return typeof haystack === 'string' ? this.planForStrings() : this.planForBytes();
  }

  planForBytes(): Plan {
    return (this.bytesPlan ??= new Plan(this.encodedPattern(), this.engine));
  }

  /** For splitting, replacing, streams and files, where the empty needle has no meaning. */
  refuseEmpty(): this {
    if (this.source.length === 0) {
      throw new RangeError('needle must not be empty for splitting, replacing, streams or files');
    }
    return this;
  }

  /** A private copy, in the needle's encoding if it is a string. */
  encodeReplacement(replacement: unknown): Uint8Array {
    if (typeof replacement === 'string') return this.encoding.encode(replacement, 'replacement');
    return new Uint8Array(viewBytesOrByte(replacement, 'replacement'));
  }

  /** The first compile option in `options` that asks for something other than this needle. */
  conflictWith({ encoding, ignoreCase, engine }: CompileOptions): string | undefined {
    if (encoding !== undefined && resolveEncoding(encoding).name !== this.encoding.name)
      return 'encoding';
    if (ignoreCase !== undefined && ignoreCase !== this.ignoreCase) return 'ignoreCase';
    return engine !== undefined && engine !== this.engine ? 'engine' : undefined;
  }

  private planForStrings(): Plan {
    if (this.stringPlan !== undefined) return this.stringPlan;
    const { source } = this;
    if (typeof source !== 'string' || this.encoding === HEX) {
      throw new TypeError(
        'needle must be text when the haystack is a string, but got bytes or hex',
      );
    }
    const pattern = this.textPattern(source, UTF16LE.encode(source, 'needle'), UTF16LE);
    return (this.stringPlan = new Plan(pattern, this.engine, source));
  }

  private encodedPattern(): Pattern {
    const { source, encoding } = this;
    const bytes = typeof source === 'string' ? encoding.encode(source, 'needle') : source;
    checkLength(bytes.length);
    if (typeof source === 'string' && encoding !== HEX)
      return this.textPattern(source, bytes, encoding);
    return this.ignoreCase ? foldAsciiLetters(bytes) : new Pattern(bytes, 1);
  }

  private textPattern(text: string, bytes: Uint8Array, encoding: Encoding): Pattern {
    return this.ignoreCase
      ? foldText(text, bytes, encoding)
      : new Pattern(bytes, encoding.unitSize);
  }
}

function readEngine(value: unknown): EngineName | 'auto' {
  if (value === undefined) return 'auto';
  if (value === 'auto' || value === 'wasm' || value === 'js') return value;
  const refuse = typeof value === 'string' ? outOfRange : wrongType;
  throw refuse('engine', "'auto', 'wasm' or 'js'", value);
}

function checkLength(byteLength: number): void {
  if (byteLength > MAX_NEEDLE_LENGTH) {
    throw new RangeError(
      `needle must be at most 16 MiB (${MAX_NEEDLE_LENGTH} bytes), but got ${byteLength} or more`,
    );
  }
}
