// A set's three filters, and how their tables are built. A filter marks the places where a needle may start.

import * as layout from '../core/layout.js';
import { byteLengthOf, type NeedleList, unitAt, unitLengthOf } from './trie.js';

/** Marks where a needle of some bucket may start. It reads one byte for each code unit. */
export interface Filter {
  /** `NIBBLES`, `GROUPS` or `SHIFT_OR`. The code that builds each explains its table. */
  readonly kind: number;
  readonly table: Uint8Array;
  /** The needles of each bucket. None is shorter than one in a later bucket. */
  readonly buckets: readonly (readonly number[])[];
  /** The places in a needle that nibbles are read at, or the first place that has a group. */
  readonly places: readonly number[];
  /** How far apart the groups are that are read. */
  readonly stride: number;
  /** A group's two words get these bits set, and are multiplied by these. Their sum, shifted right, indexes the table. */
  readonly ignoredWord: number;
  readonly multipliers: readonly number[];
  readonly shift: number;
}

// Filters read the text unfolded, so they must know each byte that may stand for a needle's.

/** For each byte that filters see in a needle, the bytes of text that may fold to it. */
type AlikeBytes = readonly (readonly number[])[];

/** Needles are shared out among this many buckets, each a bit of a byte. */
const BUCKETS = 1 << layout.BUCKET_BITS;
/** A group is entered in each of its variants, which are the ways to write it in any case. Past this many on average, a bit is ignored instead. */
const MAX_VARIANTS = 12;
/** This is added to the number of needles, so that a short list, whose table stays small, may have more variants. */
const SPARE_NEEDLES = 256;
/** Where cases differ most often comes first. */
const CASE_BITS = [0x20, 0x40, 0x01, 0x10, 0x80, 0x08, 0x04, 0x02];
/** Odd, and with no simple ratio between them. */
const MULTIPLIERS = [
  layout.HASH_MULTIPLIER,
  -2048144789,
  -1028477387,
  668265263,
  374761393,
  -862048943,
  461845907,
  2146121005,
];

let themselves: AlikeBytes | undefined;

export function alikeBytes({ folding, unitSize, lowByte }: NeedleList): AlikeBytes {
  themselves ??= Array.from({ length: 256 }, (_: unknown, byte: number): number[] => [byte]);
  if (folding === undefined) return themselves;
  const alike = [...themselves];
  const allow = (folded: number, byte: number): void => {
    if (!alike[folded].includes(byte)) alike[folded] = [...alike[folded], byte];
  };
  for (let byte = 0; byte < 256; byte++)
    if (folding.byteFolds[byte] !== byte) allow(folding.byteFolds[byte], byte);
  for (const [character, folded] of folding.characterFolds) {
    for (let shift = 8 * lowByte; shift < 32; shift += 8 * unitSize)
      allow((folded >> shift) & 0xff, (character >> shift) & 0xff);
  }
  return alike;
}

/**
 * A hash is a sum of 32-bit words of text, each times its multiplier. Where only a word's first `length` bytes count,
 * its multiplier is shifted left, so that the other bytes overflow away.
 */
export function multiplier(word: number, length: number): number {
  return length <= 0 ? 0 : MULTIPLIERS[word] << (8 * Math.max(4 - length, 0));
}

interface GroupHasher {
  /** What a filter that uses it must tell the search. */
  readonly fields: Pick<Filter, 'places' | 'ignoredWord' | 'multipliers'>;
  /** About how many hashes the groups at one place of all needles have. */
  readonly variants: number;
  /** Calls `use` with the hash of the group at a place in a needle, in each of its variants. */
  forEachHash(needle: number, place: number, use: (hash: number, place: number) => void): void;
}

/** Groups are `length` units long. Their places count from `from`, and there are `places` of them. */
function groupHasher(
  list: NeedleList,
  needles: readonly number[],
  length: number,
  from: number,
  places: number,
): GroupHasher {
  const exact = alikeBytes(list);
  let [alike, ignoredBits, variants] = [exact, 0, needles.length];
  const mostVariantsOf = (needle: number): number => {
    const stop = Math.min(from + places, unitLengthOf(list, needle) - length + 1);
    let most = 1;
    for (let start = from; start < stop; start++) {
      let count = 1;
      for (let at = start; at < start + length; at++)
        count *= alike[unitAt(list, needle, at)].length;
      most = Math.max(most, count);
    }
    return most;
  };
  const maxVariants = MAX_VARIANTS * (needles.length + SPARE_NEEDLES);
  for (let next = 0; list.folding && (next === 0 || variants > maxVariants); next++) {
    alike = withIgnoredBits(exact, (ignoredBits |= CASE_BITS[next]));
    variants = needles.reduce((sum: number, needle: number) => sum + mostVariantsOf(needle), 0);
  }

  const multipliers = [multiplier(0, length), multiplier(1, length - 4)];
  const hashes: number[] = [];
  const forEachHash: GroupHasher['forEachHash'] = (needle, place, use) => {
    let count = 1;
    hashes[0] = 0;
    for (let at = 0; at < length; at++) {
      const weight = multipliers[at >> 2] << (8 * (at & 3));
      const bytes = alike[unitAt(list, needle, from + place + at)];
      for (let other = 1; other < bytes.length; other++)
        for (let index = 0; index < count; index++)
          hashes[other * count + index] = (hashes[index] + Math.imul(bytes[other], weight)) | 0;
      for (let index = 0; index < count; index++)
        hashes[index] = (hashes[index] + Math.imul(bytes[0], weight)) | 0;
      count *= bytes.length;
    }
    for (let variant = 0; variant < count; variant++) use(hashes[variant], place);
  };
  const ignoredWord = Math.imul(ignoredBits, 0x01010101);
  return { fields: { places: [from], ignoredWord, multipliers }, variants, forEachHash };
}

function withIgnoredBits(alike: AlikeBytes, ignoredBits: number): AlikeBytes {
  return alike.map((bytes: readonly number[]): number[] =>
    bytes.length === 1
      ? [bytes[0] | ignoredBits]
      : [...new Set(bytes.map((byte: number): number => byte | ignoredBits))],
  );
}

// The bad-character rule for a set, after Wu and Manber. Any match covers one of the groups of
// bytes that are read, a stride apart, and a table tells at which places needles have that group.
// Each bit of an entry is a shift: bit 0 says that a needle has the group at its last place.

/** Slots for each entry, as a power of two: about one group in 256 passes falsely. */
const SPARSITY = 8;
const MIN_BITS = 10;
/** 256 KiB: a larger table loses more in the cache than it gains, until this one would be full. */
const MAX_CACHED_BITS = 18;
const MIN_SPARSITY = 1;
const MAX_BITS = 26;

export function strideOf(prefixLength: number, groupLength: number): number {
  return Math.min(prefixLength - groupLength + 1, layout.FILTER_PLACES);
}

export function buildGroupFilter(
  list: NeedleList,
  needles: readonly number[],
  prefixLength: number,
  groupLength: number,
): Filter {
  const stride = strideOf(prefixLength, groupLength);
  // The groups are taken from the prefix's end, since needles often start alike.
  const from = prefixLength - groupLength - stride + 1;
  const { fields, variants, forEachHash } = groupHasher(list, needles, groupLength, from, stride);
  const needed = Math.ceil(Math.log2(variants * stride));
  const cached = Math.min(needed + SPARSITY, MAX_CACHED_BITS);
  const bits = Math.max(cached, needed + MIN_SPARSITY, MIN_BITS);
  const shift = 32 - Math.min(bits, 8 * groupLength, MAX_BITS);
  const table = new Uint8Array(2 ** (32 - shift));
  const enter = (hash: number, place: number): number =>
    (table[hash >>> shift] |= 1 << (stride - 1 - place));
  for (const needle of needles)
    for (let place = 0; place < stride; place++) forEachHash(needle, place, enter);
  return { kind: layout.GROUPS, table, buckets: [needles], stride, shift, ...fields };
}

// The filter for a few short needles, after Hyperscan's Teddy. Needles are put in eight buckets, and
// for each of three places, two tables give the buckets that allow a byte's low and high half.

const NIBBLE_PLACES = 3;

/** Its table is six of 16 bytes, and then a vector that masks a nibble. */
export function buildNibbleFilter(
  list: NeedleList,
  unsorted: readonly number[],
  prefixLength: number,
): Filter {
  const alike = alikeBytes(list);
  const needles = [...unsorted].sort(
    (a: number, b: number): number => byteLengthOf(list, a) - byteLengthOf(list, b),
  );
  const hasPlace = (needle: number, place: number): boolean =>
    place * list.unitSize < byteLengthOf(list, needle);
  // Where needles differ, text does too: in UTF-8, not in the first byte of each letter.
  const unitOr = (needle: number, place: number): number =>
    hasPlace(needle, place) ? unitAt(list, needle, place) : -1;
  const variety = (place: number): number =>
    new Set(needles.map((needle: number) => unitOr(needle, place))).size;
  const places = [...Array(Math.max(prefixLength, NIBBLE_PLACES)).keys()]
    .sort((a: number, b: number): number => variety(b) - variety(a) || b - a)
    .slice(0, NIBBLE_PLACES);
  const table = new Uint8Array(32 * NIBBLE_PLACES + 16).fill(0x0f, 32 * NIBBLE_PLACES);
  needles.forEach((needle: number, rank: number): void => {
    // They come by length, and a short one allows any byte past its end, so neighbours share.
    const bucket = 1 << Math.floor((rank * BUCKETS) / needles.length);
    places.forEach((place: number, slot: number): void => {
      const tables = table.subarray(32 * slot, 32 * slot + 32);
      if (!hasPlace(needle, place))
        for (let nibble = 0; nibble < 32; nibble++) tables[nibble] |= bucket;
      else {
        for (const byte of alike[unitAt(list, needle, place)]) {
          tables[byte & 0xf] |= bucket;
          tables[16 + (byte >> 4)] |= bucket;
        }
      }
    });
  });
  const unhashed = { stride: 1, ignoredWord: 0, multipliers: [], shift: 0 };
  return { kind: layout.NIBBLES, table, buckets: [needles], places, ...unhashed };
}

/** At what share of places it would pass a text whose bytes have these shares. */
export function shareOfPassing({ table }: Filter, shares: Float64Array): number {
  const passing = new Array<number>(BUCKETS).fill(1);
  for (let at = 0; at < 32 * NIBBLE_PLACES; at += 32) {
    const allowed = new Array<number>(BUCKETS).fill(0);
    for (let high = 0; high < 16; high++) {
      const highBuckets = table[at + 16 + high];
      for (let low = 0; low < 16 && highBuckets !== 0; low++)
        for (let buckets = highBuckets & table[at + low]; buckets !== 0; buckets &= buckets - 1)
          allowed[31 - Math.clz32(buckets & -buckets)] += shares[16 * high + low];
    }
    for (let bucket = 0; bucket < BUCKETS; bucket++) passing[bucket] *= allowed[bucket];
  }
  const total = passing.reduce((sum: number, share: number): number => sum + share);
  return Math.min(total, 1);
}

// The filter for long and mixed lists, after Hyperscan's FDR. Needles are put in eight buckets by
// length, so that a short one adds false candidates only to its own. The group at each place of the text is hashed to
// an entry of 8 bytes. In its byte 7 - j, a bucket's bit is 0 if that bucket allows the group at place j.
// A start is a candidate for the buckets that allow all eight groups from there.

export const MIN_SHIFT_OR_LENGTH = 3;
const MAX_SHIFT_OR_GROUP = 4;
/** By how many units a needle exceeds the shortest, each of these starts a bucket. */
const BUCKET_EDGES = [9, 6, 4, 3, 2, 1, 0];
/** An entry for each needle, within tables of 32 KiB to 2 MiB. A sparser one loses more in the cache. */
const MIN_SHIFT_OR_BITS = 12;
const MAX_SHIFT_OR_BITS = 18;

export function buildShiftOrFilter(
  list: NeedleList,
  needles: readonly number[],
  shortest: number,
): Filter {
  const groupLength = Math.min(shortest, MAX_SHIFT_OR_GROUP);
  // The groups are taken as far into the needles as they can be, since needles often start alike.
  const from = Math.max(shortest - groupLength - layout.FILTER_PLACES + 1, 0);
  const hasher = groupHasher(list, needles, groupLength, from, layout.FILTER_PLACES);
  const { fields, variants, forEachHash } = hasher;
  const bits = Math.ceil(Math.log2(variants));
  const shift = 32 - Math.min(Math.max(bits, MIN_SHIFT_OR_BITS), MAX_SHIFT_OR_BITS);
  const table = new Uint8Array(layout.FILTER_PLACES * 2 ** (32 - shift));
  const buckets = fillBuckets(list, needles, shortest);
  /** For each bucket, at how many places its shortest needle has a whole group. */
  const reaches = buckets.map((members: readonly number[]): number => {
    const length = unitLengthOf(list, members[members.length - 1]);
    return Math.min(length - from - groupLength + 1, layout.FILTER_PLACES);
  });
  // Past that, a bucket allows any group. The first entry says so, and all others start as copies of it.
  reaches.forEach((reach: number, bucket: number): void => {
    for (let place = 0; place < reach; place++)
      table[layout.FILTER_PLACES - 1 - place] |= 1 << bucket;
  });
  for (let place = 0; place < layout.FILTER_PLACES; place++) table[place] |= 0xff << buckets.length;
  for (let size = layout.FILTER_PLACES; size < table.length; size *= 2)
    table.copyWithin(size, 0, size);
  buckets.forEach((members: readonly number[], bucket: number): void => {
    const enter = (hash: number, place: number): number =>
      (table[layout.FILTER_PLACES * ((hash >>> shift) + 1) - 1 - place] &= ~(1 << bucket));
    for (let place = 0; place < reaches[bucket]; place++)
      for (const needle of members) forEachHash(needle, place, enter);
  });
  return { kind: layout.SHIFT_OR, table, buckets, stride: 1, shift, ...fields };
}

/** The longest first. The largest bucket is split until all are in use. */
function fillBuckets(list: NeedleList, needles: readonly number[], shortest: number): number[][] {
  const lengthOf = (needle: number): number => unitLengthOf(list, needle);
  const startOf = (needle: number): number =>
    256 * unitAt(list, needle, 0) + unitAt(list, needle, 1);
  // Needles that start alike share groups, and so fill less of a bucket's table.
  const sorted = [...needles].sort(
    (a: number, b: number): number => lengthOf(b) - lengthOf(a) || startOf(a) - startOf(b),
  );
  const byLength = BUCKET_EDGES.map((): number[] => []);
  let bucket = 0;
  for (const needle of sorted) {
    while (lengthOf(needle) - shortest < BUCKET_EDGES[bucket]) bucket++;
    byLength[bucket].push(needle);
  }
  const buckets = byLength.filter(({ length }: number[]): boolean => length > 0);
  while (buckets.length < Math.min(BUCKETS, needles.length)) {
    const largest = buckets.reduce((a: number[], b: number[]) => (b.length > a.length ? b : a));
    buckets.splice(buckets.indexOf(largest) + 1, 0, largest.splice(largest.length >> 1));
  }
  return buckets;
}
