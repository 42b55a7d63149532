// The query for one needle.

import { EmptyPass, NeedlePass } from '../needle/needle-finder.js';
import { Pattern, Plan } from '../needle/pattern.js';
import { foldNeedle } from '../text/case-folder.js';
import { HEX, UTF8, unitsOf, utf8Length } from '../text/encodings.js';
import { hexLength, readHex } from '../text/hex.js';
import type { CompileOptions } from '../types.js';
import {
  checkLength,
  keptAt,
  MAX_NEEDLE_LENGTH,
  NEEDLE_KEY,
  type Spelling,
  viewNeedle,
} from './needle.js';
import { overrideOptions, type Passes, Query, type Target } from './query.js';

const MAX_UTF8_BYTES_PER_UNIT = 3;

export function compileNeedle(needle: unknown, options: CompileOptions): CompiledNeedle {
  const compiled = keptAt(needle, NEEDLE_KEY);
  if (compiled === undefined) return new CompiledNeedle(needle, options);
  if (compiled instanceof CompiledNeedle && !compiled.conflictWith(options)) return compiled;
  return new CompiledNeedle(compiled.source, overrideOptions(compiled, options));
}

export class CompiledNeedle extends Query {
  readonly source: Spelling;

  constructor(needle: unknown, options: CompileOptions) {
    super(options);
    const source = viewNeedle(needle);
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
