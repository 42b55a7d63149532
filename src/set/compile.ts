// From a user's needles to the finder for a set: checks them, and shares them out among basic finders.

import { classOf, wrongType } from '../core/arguments.js';
import { viewBytesOrByte } from '../core/bytes.js';
import { checkLength, MAX_NEEDLE_LENGTH, type RawNeedle, utf8Length } from '../core/needle.js';
import type { BasicFinder, Finder } from '../finder/finder.js';
import { type Member, selectFrom } from '../finder/selection.js';
import type { BoundaryRule } from '../finder/whole-words.js';
import { copyBytes } from '../input/text.js';
import type { EncodedNeedle } from '../needle/encoded-needle.js';
import { NeedleFinder } from '../needle/needle-finder.js';
import { nameOf } from '../query/needles.js';
import type { Query, SetCompiler } from '../query/query.js';
import { Folder } from '../text/case-folder.js';
import { isLowSurrogate } from '../text/characters.js';
import { type Encoding, HEX, UTF8, unitsOf } from '../text/encodings.js';
import { hexLength, isSignature } from '../text/hex.js';
import { membersOfList } from './set-finder.js';
import { SignatureFinder } from './signatures.js';
import { type NeedleList, startsOf } from './trie.js';

/** Up to this many needles with wildcards are found sooner by a finder for each. */
const MAX_SEPARATE_SIGNATURES = 4;
export const MAX_NEEDLES = 1_000_000;
/** A million SHA-256 digests in hex fit twice, and the tables still fit a 32-bit memory. */
export const MAX_SET_LENGTH = 128 * 1024 * 1024;

export const SET_COMPILER: SetCompiler = { readNeedles, createFinder };

function createFinder(
  query: Query,
  needles: readonly RawNeedle[],
  encoding: Encoding,
  rule: BoundaryRule | undefined,
): Finder {
  const [signatures, ...plain] = sortByKind(query, needles, encoding);
  const kinds = plain.filter(({ length }: number[]): boolean => length > 0);
  const members = kinds.flatMap((indexes: number[]): Member[] => {
    const finderFor = (place: number): BasicFinder =>
      query.createNeedleFinder(needles[indexes[place]], encoding, nameOf(indexes[place]));
    const list = encodeList(query, needles, indexes, encoding);
    const found = membersOfList(list, query.engine, finderFor);
    if (indexes.length === needles.length) return found;
    const inSet = (place: number): number => indexes[place];
    return found.map((member: Member) => ({
      ...member,
      indexes: member.indexes?.map(inSet) ?? indexes,
    }));
  });
  if (signatures.length > 0) members.push(...membersOfSignatures(query, signatures));
  return selectFrom(members, rule, kinds.length <= 1);
}

/**
 * The needles of one finder must read the text alike, so they are sorted into four kinds: those with wildcards; text;
 * bytes, which match at any offset and fold only ASCII; and text that starts with a low surrogate, which must match
 * as it is even where another needle folds its pair.
 */
function sortByKind(query: Query, needles: readonly RawNeedle[], encoding: Encoding): number[][] {
  const [signatures, texts, bytes, halves]: number[][] = [[], [], [], []];
  const mayDiffer = encoding !== HEX && (query.ignoreCase || encoding.unitSize > 1);
  needles.forEach((needle: RawNeedle, index: number): void => {
    if (typeof needle !== 'string') (mayDiffer ? bytes : texts).push(index);
    else if (encoding === HEX && isSignature(needle)) signatures.push(index);
    else (query.ignoreCase && isLowSurrogate(needle.charCodeAt(0)) ? halves : texts).push(index);
  });
  return [signatures, texts, bytes, halves];
}

function encodeList(
  query: Query,
  needles: readonly RawNeedle[],
  indexes: readonly number[],
  encoding: Encoding,
): NeedleList {
  const starts = startsOf(indexes, (index: number): number =>
    encodedLength(needles[index], encoding),
  );
  const bytes = new Uint8Array(starts[indexes.length]);
  const folder = query.ignoreCase ? new Folder(encoding) : undefined;
  const textOf = (index: number): string | undefined =>
    query.isTextNeedle(needles[index]) ? needles[index] : undefined;
  indexes.forEach((index: number, place: number): void => {
    const needle = needles[index];
    const encoded =
      typeof needle === 'string' ? encoding.encode(needle, nameOf(index)) : needle.slice();
    folder?.fold(encoded, textOf(index));
    copyBytes(encoded, 0, encoded.length, bytes, starts[place]);
  });
  for (const index of folder ? indexes : [])
    folder?.refuseHalfLetter(textOf(index) ?? '', nameOf(index));
  return { bytes, starts, ...unitsOf(textOf(indexes[0]), encoding), folding: folder?.map };
}

function membersOfSignatures(query: Query, indexes: readonly number[]): Member[] {
  const distinct = new Map<string, { index: number; needle: EncodedNeedle }>();
  for (const index of indexes) {
    const needle = query.encodeNeedle(query.needles[index], HEX, nameOf(index));
    const key = `${needle.bytes}/${needle.wildBits}`;
    if (!distinct.has(key)) distinct.set(key, { index, needle });
  }
  const all = [...distinct.values()].sort((a, b) => b.needle.bytes.length - a.needle.bytes.length);
  const sorted = all.map(({ index }): number => index);
  const needles = all.map(({ needle }): EncodedNeedle => needle);
  if (all.length > MAX_SEPARATE_SIGNATURES)
    return [{ finder: new SignatureFinder(needles, sorted, query.engine) }];
  return all.map(({ index, needle }) => ({
    finder: new NeedleFinder(needle, query.engine),
    indexes: [index],
  }));
}

/** Checks a set's needles, and refuses too many of them before it copies any. */
function readNeedles(needles: unknown, encoding: Encoding): RawNeedle[] {
  const isIterable = typeof (needles as Iterable<unknown>)?.[Symbol.iterator] === 'function';
  if (!isIterable || classOf(needles) === 'String')
    throw wrongType('needles', 'an iterable of needles, such as an array', needles);
  // A generator may give the same bytes again, refilled.
  const copiesAtOnce = !Array.isArray(needles);
  const raws: RawNeedle[] = [];
  let total = 0;
  for (const needle of needles as Iterable<unknown>) {
    const index = raws.length;
    if (index === MAX_NEEDLES)
      throw new RangeError(`a set must have at most ${MAX_NEEDLES} needles, but got more`);
    const raw = typeof needle === 'string' ? needle : viewBytesOrByte(needle, nameOf(index));
    const isHuge = raw.length > 4 * MAX_NEEDLE_LENGTH;
    const length = isHuge ? raw.length : encodedLength(raw, encoding);
    if (length === 0 && (typeof raw !== 'string' || raw.trim() === ''))
      throw new RangeError(`${nameOf(index)} must not be empty`);
    if (length > MAX_NEEDLE_LENGTH) checkLength(length, nameOf(index));
    total += length;
    if (total > MAX_SET_LENGTH) {
      throw new RangeError(
        `a set's needles must be at most 128 MiB (${MAX_SET_LENGTH} bytes) in all, but pass that with ${nameOf(index)}`,
      );
    }
    raws.push(copiesAtOnce ? privateCopy(raw) : raw);
  }
  return copiesAtOnce ? raws : raws.map(privateCopy);
}

function encodedLength(needle: RawNeedle, encoding: Encoding): number {
  if (typeof needle !== 'string') return needle.length;
  if (encoding === UTF8) return utf8Length(needle);
  return encoding === HEX ? hexLength(needle) : needle.length * encoding.unitSize;
}

function privateCopy(needle: RawNeedle): RawNeedle {
  return typeof needle === 'string' ? needle : new Uint8Array(needle);
}
