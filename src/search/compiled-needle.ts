// The query for one needle.

import { EmptyFinder, NeedleFinder } from '../needle/needle-finder.js';
import type { EncodedNeedle } from '../needle/pattern.js';
import { foldNeedle } from '../text/case-folder.js';
import { BYTE_UNITS, HEX, UTF8, unitsOf, utf8Length } from '../text/encodings.js';
import { unfoldedBytes } from '../text/folding.js';
import { FOLD_BYTES } from '../text/format.js';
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
): NeedleFinder {
  const pattern = createPattern(needle, query, target, name);
  const Kind = pattern.bytes.length > 0 ? NeedleFinder : EmptyFinder;
  return new Kind(pattern, query.engine, target.forStrings ? (needle as string) : undefined);
}

export function createPattern(
  needle: Spelling,
  query: Query,
  { encoding }: Target,
  name: string,
): EncodedNeedle {
  const text = query.isText(needle) ? needle : undefined;
  let bytes = needle as Uint8Array;
  if (text !== undefined) bytes = encoding.encode(text, name);
  else if (typeof needle === 'string') {
    const { bytes: fixed, wildBits } = readHex(needle, name, true);
    if (wildBits && query.ignoreCase)
      throw new RangeError(`${name} has wildcards, which ignoreCase does not take`);
    if (wildBits) {
      const map = { kind: FOLD_BYTES, byteFolds: unfoldedBytes(), characterFolds: new Map() };
      const folding = { ...map, ignoredBits: wildBits, ignoredBitsDecide: true };
      return { bytes: fixed, ...BYTE_UNITS, folding, wildBits };
    }
    bytes = fixed;
  }
  if (encoding === query.encoding) checkLength(bytes.length, name);
  return query.ignoreCase
    ? foldNeedle(bytes, text, encoding)
    : { bytes, ...unitsOf(text, encoding) };
}
