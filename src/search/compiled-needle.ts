// The query for one needle.

import { EmptyPass } from '../engine/empty-needle.js';
import { Plan } from '../engine/plan.js';
import { NeedlePass } from '../engine/search.js';
import { viewBytesOrByte } from '../input/bytes.js';
import { wrongType } from '../input/errors.js';
import { HEX, UTF8, unitsOf, utf8Length } from '../pattern/encodings.js';
import { foldNeedle } from '../pattern/folder.js';
import { hexLength, readHex } from '../pattern/hex.js';
import { Pattern } from '../pattern/pattern.js';
import type { CompileOptions } from '../types.js';
import {
  MAX_NEEDLE_LENGTH,
  overrideOptions,
  type Passes,
  Query,
  type Spelling,
  type Target,
} from './query.js';

const MAX_UTF8_BYTES_PER_UNIT = 3;

/** Where a searcher and a set keep their query. Registered, so that a second copy of the package finds it. */
export const NEEDLE_KEY: unique symbol = Symbol.for('boyer-moore-wasm.needle');
export const SET_KEY: unique symbol = Symbol.for('boyer-moore-wasm.set');

type Compiled =
  { readonly [NEEDLE_KEY]?: CompiledNeedle; readonly [SET_KEY]?: Query } | null | undefined;

export function compileNeedle(needle: unknown, options: CompileOptions): CompiledNeedle {
  const compiled = typeof needle === 'object' ? (needle as Compiled)?.[NEEDLE_KEY] : undefined;
  if (compiled === undefined) return new CompiledNeedle(needle, options);
  if (compiled instanceof CompiledNeedle && !compiled.conflictWith(options)) return compiled;
  return new CompiledNeedle(compiled.source, overrideOptions(compiled, options));
}

/** For the places where a set may stand for the needle, and the empty needle may not. */
export function compileQuery(needle: unknown, options: CompileOptions): Query {
  const set = (needle as Compiled)?.[SET_KEY];
  return set ? set.withOptions(options) : compileNeedle(needle, options).refuseEmpty();
}

export function isCompiled(needle: unknown): boolean {
  return ((needle as Compiled)?.[SET_KEY] ?? (needle as Compiled)?.[NEEDLE_KEY]) !== undefined;
}

export class CompiledNeedle extends Query {
  readonly source: Spelling;

  constructor(needle: unknown, options: CompileOptions) {
    super(options);
    if (Array.isArray(needle))
      throw wrongType(
        'needle',
        'one needle',
        needle,
        '. For several, use compileSet of boyer-moore-wasm/set; for bytes, a Uint8Array',
      );
    const source = typeof needle === 'string' ? needle : viewBytesOrByte(needle, 'needle');
    checkLength(
      this.encoding === HEX && typeof source === 'string' ? hexLength(source) : source.length,
      'needle',
    );
    this.source = typeof source === 'string' ? source : new Uint8Array(source);
    this.checkNeedles();
    // UTF-8 waits for a haystack of bytes: a lone surrogate is a fair needle for a string.
    const mayBeTooLong = source.length * MAX_UTF8_BYTES_PER_UNIT > MAX_NEEDLE_LENGTH;
    if (this.encoding !== UTF8) this.matcherForBytes();
    else if (mayBeTooLong && typeof source === 'string') checkLength(utf8Length(source), 'needle');
  }

  protected override get isEmpty(): boolean {
    return this.encoding === HEX && typeof this.source === 'string'
      ? this.source.trim() === ''
      : this.source.length === 0;
  }

  protected requireText(refuse: (name: string) => Error): void {
    if (!this.isText(this.source)) throw refuse('needle');
  }

  protected createPasses(target: Target): Passes {
    const pass = createPass(
      this.spell(this.source, (): string => 'needle'),
      this,
      target,
      'needle',
    );
    return { parts: [{ pass, indexes: undefined }], areDisjoint: true };
  }
}

/** The pass for one needle, as `Query#spell` gives it. */
export function createPass(
  needle: Spelling,
  query: Query,
  target: Target,
  name: string,
): NeedlePass {
  const pattern = createPattern(needle, query, target, name);
  const plan = new Plan(pattern, query.engine, target.forStrings ? (needle as string) : undefined);
  return plan.maxLength > 0 ? new NeedlePass(plan) : new EmptyPass(plan);
}

export function createPattern(
  needle: Spelling,
  query: Query,
  { encoding }: Target,
  name: string,
): Pattern {
  const text = query.isText(needle) ? needle : undefined;
  let bytes = needle as Uint8Array;
  if (text !== undefined) bytes = encoding.encode(text, name);
  else if (typeof needle === 'string') {
    const { bytes: fixed, wildBits } = readHex(needle, name, true);
    if (wildBits && query.ignoreCase)
      throw new RangeError(`${name} has wildcards, which ignoreCase does not take`);
    if (wildBits) return Pattern.withWildcards(fixed, wildBits);
    bytes = fixed;
  }
  if (encoding === query.encoding) checkLength(bytes.length, name);
  return query.ignoreCase
    ? foldNeedle(bytes, text, encoding)
    : new Pattern(bytes, unitsOf(text, encoding));
}

export function checkLength(byteLength: number, name: string): void {
  if (byteLength > MAX_NEEDLE_LENGTH) {
    throw new RangeError(
      `${name} must be at most 16 MiB (${MAX_NEEDLE_LENGTH} bytes), but got ${byteLength} or more`,
    );
  }
}
