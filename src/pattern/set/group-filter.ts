// The bad-character rule for a set, after Wu and Manber. Any match covers one of the groups of
// bytes that are read, a stride apart, and a table tells at which places needles have that group.

import { HASH_MULTIPLIER } from '../fold-format.js';
import { type AlikeBytes, loosen } from './alike-bytes.js';
import { type LengthClass, strideOf } from './length-classes.js';
import { type NeedleList, unitAt } from './needle-list.js';

/** A hash is a sum of 32-bit words of text, each with `looseWord` set, times their multipliers. */
export interface GroupFilter {
  readonly stride: number;
  /** The first place in a needle that has a group. They lie late, since needles often start alike. */
  readonly from: number;
  readonly looseWord: number;
  /** For a group's two words. A multiplier's low zeros drop the bytes that lie past the group. */
  readonly multipliers: readonly number[];
  /** A hash is shifted right by this to index `table`. */
  readonly shift: number;
  /** Each bit is a shift: bit 0 says that a needle has the group at its last place, `from + stride - 1`. */
  readonly table: Uint8Array;
  /** A hit is confirmed by the words at these three places of the prefix. */
  readonly words: readonly number[];
  readonly wordMultipliers: readonly number[];
  readonly prefixShift: number;
  /** A bit for each hash of those. */
  readonly prefixes: Int32Array;
}

/** Odd, and with no simple ratio between them. */
const MULTIPLIERS = [HASH_MULTIPLIER, -2048144789, -1028477387];
/** Slots for each entry, as a power of two: about one group or prefix in 256 passes falsely. */
const SPARSITY = 8;
/** 256 KiB and 512 KiB: larger tables lose more in the cache than they gain. */
const MAX_GROUP_BITS = 18;
const MAX_PREFIX_BITS = 22;
const MIN_BITS = 10;
/** Each spelling of a prefix is entered. Past this many on average, a bit is ignored instead. */
const MAX_SPELLINGS = 24;
/** Where cases differ most often comes first. */
const CASE_BITS = [0x20, 0x40, 0x01, 0x10, 0x80, 0x08, 0x04, 0x02];

export function buildGroupFilter(
  list: NeedleList,
  { needles, prefixLength, groupLength }: LengthClass,
  exactAlike: AlikeBytes,
): GroupFilter {
  const stride = strideOf(prefixLength, groupLength);
  const from = prefixLength - groupLength - stride + 1;
  const multipliers = [multiplier(0, groupLength), multiplier(1, groupLength - 4)];
  const lastWord = Math.max(prefixLength - 4, 0);
  const words = [0, lastWord >> 1, lastWord];
  const wordMultipliers = words.map((_: number, word: number): number =>
    multiplier(word, prefixLength),
  );
  const groupWeights = weightsOf([0, 4], multipliers, groupLength);
  const prefixWeights = weightsOf(words, wordMultipliers, prefixLength);

  const isRead = (place: number): boolean => place >= from || prefixWeights[place] !== 0;
  let looseBits = list.folding ? CASE_BITS[0] : 0;
  let alike = loosen(exactAlike, looseBits);
  let spellings = list.folding
    ? countSpellings(list, needles, prefixLength, isRead, alike)
    : needles.length;
  for (let next = 1; spellings > MAX_SPELLINGS * (needles.length + 256); next++) {
    alike = loosen(exactAlike, (looseBits |= CASE_BITS[next]));
    spellings = countSpellings(list, needles, prefixLength, isRead, alike);
  }

  const shift = 32 - tableBits(spellings * stride, Math.min(MAX_GROUP_BITS, 8 * groupLength));
  const prefixShift = 32 - tableBits(spellings, MAX_PREFIX_BITS);
  const table = new Uint8Array(2 ** (32 - shift));
  const prefixes = new Int32Array(2 ** (32 - prefixShift - 5));
  const hashes: number[] = [];
  for (const needle of needles) {
    for (let place = 0; place < stride; place++) {
      const count = hashSpellings(list, needle, from + place, groupWeights, alike, hashes);
      for (let index = 0; index < count; index++)
        table[hashes[index] >>> shift] |= 1 << (stride - 1 - place);
    }
    const count = hashSpellings(list, needle, 0, prefixWeights, alike, hashes);
    for (let index = 0; index < count; index++)
      prefixes[hashes[index] >>> (prefixShift + 5)] |= 1 << (hashes[index] >>> prefixShift);
  }
  const looseWord = Math.imul(looseBits, 0x01010101);
  return {
    stride,
    from,
    looseWord,
    multipliers,
    shift,
    table,
    words,
    wordMultipliers,
    prefixShift,
    prefixes,
  };
}

/** For a word of which only the first `length` bytes count. */
function multiplier(word: number, length: number): number {
  return length <= 0 ? 0 : MULTIPLIERS[word] << (8 * Math.max(4 - length, 0));
}

/** What each byte adds to a hash, for each unit of its value. */
function weightsOf(
  words: readonly number[],
  multipliers: readonly number[],
  length: number,
): Int32Array {
  const weights = new Int32Array(length);
  words.forEach((start: number, word: number): void => {
    for (let byte = 0; byte < 4 && start + byte < length; byte++)
      weights[start + byte] += multipliers[word] << (8 * byte);
  });
  return weights;
}

function tableBits(entries: number, maxBits: number): number {
  return Math.min(Math.max(Math.ceil(Math.log2(entries)) + SPARSITY, MIN_BITS), maxBits);
}

function countSpellings(
  list: NeedleList,
  needles: readonly number[],
  length: number,
  isRead: (place: number) => boolean,
  alike: AlikeBytes,
): number {
  let total = 0;
  for (const needle of needles) {
    let spellings = 1;
    for (let place = 0; place < length; place++)
      if (isRead(place)) spellings *= alike[unitAt(list, needle, place)].length;
    total += spellings;
  }
  return total;
}

/** Fills `hashes` with one for each spelling of the needle's bytes from `start`. Gives their number. */
function hashSpellings(
  list: NeedleList,
  needle: number,
  start: number,
  weights: Int32Array,
  alike: AlikeBytes,
  hashes: number[],
): number {
  let count = 1;
  hashes[0] = 0;
  for (let place = 0; place < weights.length; place++) {
    const weight = weights[place];
    if (weight === 0) continue;
    const bytes = alike[unitAt(list, needle, start + place)];
    for (let other = 1; other < bytes.length; other++)
      for (let index = 0; index < count; index++)
        hashes[other * count + index] = (hashes[index] + Math.imul(bytes[other], weight)) | 0;
    for (let index = 0; index < count; index++)
      hashes[index] = (hashes[index] + Math.imul(bytes[0], weight)) | 0;
    count *= bytes.length;
  }
  return count;
}
