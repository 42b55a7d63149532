// The query for a set: its needles, checked, and sorted into the passes that seek them.

import type { Finder, Part } from '../finder/finder.js';
import { copyBytes, viewBytesOrByte } from '../input/bytes.js';
import { classOf, wrongType } from '../input/errors.js';
import { NeedleFinder } from '../needle/needle-finder.js';
import type { EncodedNeedle } from '../needle/pattern.js';
import { provideSetClass } from '../search/compile-query.js';
import { createPass, createPattern } from '../search/compiled-needle.js';
import { checkLength, MAX_NEEDLE_LENGTH, type Spelling } from '../search/needle.js';
import { nameOf, type Passes, Query, type Target } from '../search/query.js';
import { Folder, startsWithLowSurrogate } from '../text/case-folder.js';
import { type Encoding, HEX, UTF8, unitsOf, utf8Length } from '../text/encodings.js';
import { hexLength } from '../text/hex.js';
import type { CompileOptions } from '../types.js';
import type { NeedleList } from './needle-list.js';
import { partsOfList } from './set-finder.js';
import { SignatureFinder } from './signatures.js';

/** Up to this many needles with wildcards are found sooner by a pass for each. */
const MAX_SEPARATE_SIGNATURES = 4;

export class CompiledSet extends Query {
  readonly source: readonly Spelling[];

  constructor(needles: unknown, options: CompileOptions) {
    super(options);
    this.source = readNeedles(needles, this.encoding);
    this.checkNeedles();
    // UTF-8 waits for a haystack of bytes: a lone surrogate is a fair needle for a string.
    if (this.encoding !== UTF8) this.matcherForBytes();
  }

  protected requireText(refuse: (name: string) => Error): void {
    const index = this.source.findIndex((needle: Spelling): boolean => !this.isText(needle));
    if (index >= 0) throw refuse(nameOf(index));
  }

  protected createPasses(target: Target): Passes {
    const needles = this.ignoreAccents
      ? this.source.map((needle: Spelling, index: number) =>
          this.spell(needle, () => nameOf(index)),
        )
      : this.source;
    const [signatures, ...plain] = this.sortByKind(needles, target.encoding);
    const kinds = plain.filter(({ length }: number[]): boolean => length > 0);
    const parts = kinds.flatMap((indexes: number[]): Part[] => {
      const list = this.encode(needles, indexes, target.encoding);
      const passFor = (own: number): Finder =>
        createPass(needles[indexes[own]], this, target, nameOf(indexes[own]));
      return partsOfList(list, this.engine, target.forStrings, passFor).map(
        ({ pass, indexes: own }: Part): Part => ({
          pass,
          indexes:
            indexes.length === needles.length
              ? own
              : (own?.map((place: number) => indexes[place]) ?? indexes),
        }),
      );
    });
    return {
      parts: [...parts, ...this.partsOfSignatures(signatures, target)],
      areDisjoint: kinds.length <= 1,
    };
  }

  /**
   * The needles of one pass read the text alike. Those with wildcards come first. Bytes match at any
   * offset and fold only ASCII, and a leading half of a surrogate pair must not be folded for the sake
   * of another needle.
   */
  private sortByKind(needles: readonly Spelling[], encoding: Encoding): number[][] {
    const [signatures, texts, bytes, halves]: number[][] = [[], [], [], []];
    const mayDiffer = encoding !== HEX && (this.ignoreCase || encoding.unitSize > 1);
    needles.forEach((needle: Spelling, index: number): void => {
      if (typeof needle !== 'string') (mayDiffer ? bytes : texts).push(index);
      else if (encoding === HEX && needle.includes('?')) signatures.push(index);
      else (this.ignoreCase && startsWithLowSurrogate(needle) ? halves : texts).push(index);
    });
    return [signatures, texts, bytes, halves];
  }

  private encode(
    needles: readonly Spelling[],
    indexes: readonly number[],
    encoding: Encoding,
  ): NeedleList {
    const starts = new Int32Array(indexes.length + 1);
    indexes.forEach((index: number, own: number): void => {
      starts[own + 1] = starts[own] + encodedLength(needles[index], encoding);
    });
    const bytes = new Uint8Array(starts[indexes.length]);
    const folder = this.ignoreCase ? new Folder(encoding) : undefined;
    const textOf = (index: number): string | undefined =>
      this.isText(needles[index]) ? needles[index] : undefined;
    indexes.forEach((index: number, own: number): void => {
      const needle = needles[index];
      const encoded =
        typeof needle === 'string' ? encoding.encode(needle, nameOf(index)) : needle.slice();
      folder?.fold(encoded, textOf(index));
      copyBytes(encoded, 0, encoded.length, bytes, starts[own]);
    });
    for (const index of folder ? indexes : [])
      folder?.refuseHalfLetter(textOf(index) ?? '', nameOf(index));
    return { bytes, starts, ...unitsOf(textOf(indexes[0]), encoding), folding: folder?.map };
  }

  private partsOfSignatures(indexes: readonly number[], target: Target): Part[] {
    const distinct = new Map<string, { index: number; pattern: EncodedNeedle }>();
    for (const index of indexes) {
      const pattern = createPattern(this.source[index], this, target, nameOf(index));
      const key = `${pattern.bytes}/${pattern.wildBits}`;
      if (!distinct.has(key)) distinct.set(key, { index, pattern });
    }
    const all = [...distinct.values()].sort(
      (a, b): number => b.pattern.bytes.length - a.pattern.bytes.length,
    );
    if (all.length <= MAX_SEPARATE_SIGNATURES)
      return all.map(({ index, pattern }) => ({
        pass: new NeedleFinder(pattern, this.engine),
        indexes: [index],
      }));
    const pass = new SignatureFinder(
      all.map(({ pattern }): EncodedNeedle => pattern),
      this.engine,
    );
    return [{ pass, indexes: all.map(({ index }): number => index) }];
  }
}

provideSetClass(CompiledSet);

export const MAX_NEEDLES = 1_000_000;
/** A million SHA-256 digests in hex fit twice, and the tables still fit a 32-bit memory. */
export const MAX_SET_LENGTH = 128 * 1024 * 1024;

/** Checks a set's needles, and refuses too many of them before it copies any. */
export function readNeedles(needles: unknown, encoding: Encoding): Spelling[] {
  if (
    classOf(needles) === 'String' ||
    typeof (needles as Iterable<unknown>)?.[Symbol.iterator] !== 'function'
  )
    throw wrongType('needles', 'an iterable of needles, such as an array', needles);
  // A generator may give the same bytes again, refilled.
  const copiesAtOnce = !Array.isArray(needles);
  const spellings: Spelling[] = [];
  let total = 0;
  for (const needle of needles as Iterable<unknown>) {
    const index = spellings.length;
    if (index === MAX_NEEDLES)
      throw new RangeError(`a set must have at most ${MAX_NEEDLES} needles, but got more`);
    const spelling = typeof needle === 'string' ? needle : viewBytesOrByte(needle, nameOf(index));
    const isHuge = spelling.length > 4 * MAX_NEEDLE_LENGTH;
    const length = isHuge ? spelling.length : encodedLength(spelling, encoding);
    if (length === 0 && (typeof spelling !== 'string' || spelling.trim() === ''))
      throw new RangeError(`${nameOf(index)} must not be empty`);
    if (length > MAX_NEEDLE_LENGTH) checkLength(length, nameOf(index));
    total += length;
    if (total > MAX_SET_LENGTH) {
      throw new RangeError(
        `a set's needles must be at most 128 MiB (${MAX_SET_LENGTH} bytes) in all, but pass that with ${nameOf(index)}`,
      );
    }
    spellings.push(copiesAtOnce ? privateCopy(spelling) : spelling);
  }
  return copiesAtOnce ? spellings : spellings.map(privateCopy);
}

export function encodedLength(needle: Spelling, encoding: Encoding): number {
  if (typeof needle !== 'string') return needle.length;
  if (encoding === UTF8) return utf8Length(needle);
  return encoding === HEX ? hexLength(needle) : needle.length * encoding.unitSize;
}

function privateCopy(needle: Spelling): Spelling {
  return typeof needle === 'string' ? needle : new Uint8Array(needle);
}
