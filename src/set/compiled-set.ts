// The query for a set: its needles, checked, and sorted into the passes that seek them.

import type { Matcher } from '../engine/matcher.js';
import { NeedlePass } from '../engine/search.js';
import { SetPlan } from '../engine/set/plan.js';
import { SetPass } from '../engine/set/search.js';
import { prefersSeparatePasses } from '../engine/strategy.js';
import { copyBytes, viewBytesOrByte } from '../input/bytes.js';
import { classOf, wrongType } from '../input/errors.js';
import { type Encoding, HEX, UTF8, UTF16LE, utf8Length } from '../pattern/encodings.js';
import { FOLD_UTF16BE } from '../pattern/fold-format.js';
import { Folder, startsWithLowSurrogate } from '../pattern/folder.js';
import { byteLengthOf, type NeedleList } from '../pattern/set/needle-list.js';
import { SetPattern } from '../pattern/set/set-pattern.js';
import type { Part } from '../search/combined.js';
import { createPlan } from '../search/compiled-needle.js';
import { MAX_NEEDLE_LENGTH, Query, type Source } from '../search/query.js';
import type { CompileOptions } from '../types.js';

const MAX_NEEDLES = 1_000_000;

export class CompiledSet extends Query {
  readonly source: readonly Source[];

  constructor(needles: unknown, options: CompileOptions) {
    super(options);
    this.source = readNeedles(needles, this.encoding);
    // UTF-8 waits for a haystack of bytes: a lone surrogate is a fair needle for a string.
    if (this.encoding !== UTF8) this.matcherForBytes();
  }

  protected createMatcher(forStrings: boolean): Matcher {
    const { source } = this;
    if (forStrings)
      source.forEach(
        (needle: Source, index: number): void => void this.requireText(needle, nameOf(index)),
      );
    const encoding = forStrings ? UTF16LE : this.encoding;
    const lengths = new Uint32Array(source.length);
    const kinds = this.sortByKind(encoding);
    const parts = kinds.flatMap((indexes: number[]): Part[] => {
      const pattern = new SetPattern(this.encode(indexes, encoding));
      indexes.forEach((index: number, own: number): void => {
        lengths[index] = byteLengthOf(pattern.list, own) / (forStrings ? 2 : 1);
      });
      const { distinct } = pattern.trie;
      if (
        prefersSeparatePasses(
          distinct.map((own: number): number => byteLengthOf(pattern.list, own)),
        )
      ) {
        return distinct.map(
          (own: number): Part => ({
            pass: new NeedlePass(createPlan(source[indexes[own]], this, forStrings)),
            indexes: [indexes[own]],
          }),
        );
      }
      const pass = new SetPass(new SetPlan(pattern, this.engine), forStrings);
      return [{ pass, indexes: indexes.length === source.length ? undefined : indexes }];
    });
    return this.combine(parts, lengths, forStrings, kinds.length === 1);
  }

  /**
   * The needles of one pass read the text alike. Bytes match at any offset and fold only ASCII, and a
   * leading half of a surrogate pair must not be folded for the sake of another needle.
   */
  private sortByKind(encoding: Encoding): number[][] {
    const kinds: number[][] = [[], [], []];
    const mayDiffer = this.ignoreCase || encoding.unitSize > 1;
    this.source.forEach((needle: Source, index: number): void => {
      if (!mayDiffer) kinds[0].push(index);
      else if (typeof needle !== 'string') kinds[1].push(index);
      else kinds[this.ignoreCase && startsWithLowSurrogate(needle) ? 2 : 0].push(index);
    });
    return kinds.filter(({ length }: number[]): boolean => length > 0);
  }

  private encode(indexes: readonly number[], encoding: Encoding): NeedleList {
    const needles = indexes.map((index: number): Source => this.source[index]);
    const starts = new Int32Array(needles.length + 1);
    needles.forEach((needle: Source, own: number): void => {
      starts[own + 1] = starts[own] + encodedLength(needle, encoding);
    });
    const bytes = new Uint8Array(starts[needles.length]);
    const folder = this.ignoreCase ? new Folder(encoding) : undefined;
    const textOf = (needle: Source): string | undefined =>
      typeof needle === 'string' && encoding !== HEX ? needle : undefined;
    needles.forEach((needle: Source, own: number): void => {
      const encoded =
        typeof needle === 'string' ? encoding.encode(needle, nameOf(indexes[own])) : needle.slice();
      folder?.fold(encoded, textOf(needle));
      copyBytes(encoded, 0, encoded.length, bytes, starts[own]);
    });
    needles.forEach((needle: Source, own: number): void => {
      folder?.refuseHalfLetter(textOf(needle) ?? '', nameOf(indexes[own]));
    });
    const unitSize = textOf(needles[0]) === undefined ? 1 : encoding.unitSize;
    const lowByte = unitSize === 2 && encoding.foldKind === FOLD_UTF16BE ? 1 : 0;
    return { bytes, starts, unitSize, lowByte, folding: folder?.map };
  }
}

function readNeedles(needles: unknown, encoding: Encoding): Source[] {
  if (
    classOf(needles) === 'String' ||
    typeof (needles as Iterable<unknown>)?.[Symbol.iterator] !== 'function'
  )
    throw wrongType('needles', 'an iterable of needles, such as an array', needles);
  const sources: Source[] = [];
  let total = 0;
  for (const needle of needles as Iterable<unknown>) {
    if (sources.length === MAX_NEEDLES)
      throw new RangeError(`a set must have at most ${MAX_NEEDLES} needles, but got more`);
    const source =
      typeof needle === 'string' ? needle : viewBytesOrByte(needle, nameOf(sources.length));
    if (source.length === 0) throw new RangeError(`${nameOf(sources.length)} must not be empty`);
    total +=
      source.length > 2 * MAX_NEEDLE_LENGTH ? source.length : encodedLength(source, encoding);
    if (total > MAX_NEEDLE_LENGTH) {
      throw new RangeError(
        `a set's needles must be at most 16 MiB (${MAX_NEEDLE_LENGTH} bytes) in all, but pass that with ${nameOf(sources.length)}`,
      );
    }
    sources.push(typeof source === 'string' ? source : new Uint8Array(source));
  }
  return sources;
}

function encodedLength(needle: Source, encoding: Encoding): number {
  if (typeof needle !== 'string') return needle.length;
  if (encoding === UTF8) return utf8Length(needle);
  return encoding === HEX ? needle.length >> 1 : needle.length * encoding.unitSize;
}

function nameOf(index: number): string {
  return `the needle at index ${index}`;
}
