// The query for one needle.

import { EmptyPass } from '../engine/empty-needle.js';
import type { Matcher } from '../engine/matcher.js';
import { Plan } from '../engine/plan.js';
import { NeedlePass } from '../engine/search.js';
import { viewBytesOrByte } from '../input/bytes.js';
import { HEX, UTF8, UTF16LE, utf8Length } from '../pattern/encodings.js';
import { foldNeedle } from '../pattern/folder.js';
import { Pattern } from '../pattern/pattern.js';
import type { CompileOptions } from '../types.js';
import { MAX_NEEDLE_LENGTH, overrideOptions, Query, type Source, withOptions } from './query.js';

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
  return set ? withOptions(set, options) : compileNeedle(needle, options).refuseEmpty();
}

export function isCompiled(needle: unknown): boolean {
  return ((needle as Compiled)?.[SET_KEY] ?? (needle as Compiled)?.[NEEDLE_KEY]) !== undefined;
}

export class CompiledNeedle extends Query {
  readonly source: Source;

  constructor(needle: unknown, options: CompileOptions) {
    super(options);
    const source = typeof needle === 'string' ? needle : viewBytesOrByte(needle, 'needle');
    checkLength(
      this.encoding === HEX && typeof source === 'string' ? source.length / 2 : source.length,
    );
    this.source = typeof source === 'string' ? source : new Uint8Array(source);
    // UTF-8 waits for a haystack of bytes: a lone surrogate is a fair needle for a string.
    const mayBeTooLong = source.length * MAX_UTF8_BYTES_PER_UNIT > MAX_NEEDLE_LENGTH;
    if (this.encoding !== UTF8) this.matcherForBytes();
    else if (mayBeTooLong && typeof source === 'string') checkLength(utf8Length(source));
  }

  planFor(forStrings: boolean): Plan {
    if (forStrings) this.requireText(this.source, 'needle');
    return createPlan(this.source, this, forStrings);
  }

  protected createMatcher(forStrings: boolean): Matcher {
    const plan = this.planFor(forStrings);
    const pass = plan.maxLength > 0 ? new NeedlePass(plan) : new EmptyPass(plan);
    return this.wholeWord
      ? this.combine([{ pass, indexes: undefined }], undefined, forStrings)
      : pass;
  }
}

export function createPlan(source: Source, query: Query, forStrings: boolean): Plan {
  const encoding = forStrings ? UTF16LE : query.encoding;
  const bytes = typeof source === 'string' ? encoding.encode(source, 'needle') : source;
  if (!forStrings) checkLength(bytes.length);
  const text = typeof source === 'string' && encoding !== HEX ? source : undefined;
  const pattern = query.ignoreCase
    ? foldNeedle(bytes, text, encoding)
    : new Pattern(bytes, text === undefined ? 1 : encoding.unitSize);
  return new Plan(pattern, query.engine, forStrings ? text : undefined);
}

function checkLength(byteLength: number): void {
  if (byteLength > MAX_NEEDLE_LENGTH) {
    throw new RangeError(
      `needle must be at most 16 MiB (${MAX_NEEDLE_LENGTH} bytes), but got ${byteLength} or more`,
    );
  }
}
