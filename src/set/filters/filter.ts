import { HASH_MULTIPLIER } from '../../text/format.js';
import { byteLengthOf, type NeedleList, unitAt } from '../needle-list.js';

/** Marks where a needle of some bucket may start. It reads one byte for each code unit. */
export interface Filter {
  /** `NIBBLES`, `GROUPS` or `SHIFT_OR`. The file that builds each explains its table. */
  readonly kind: number;
  readonly table: Uint8Array;
  /** The needles of each bucket. None is shorter than one in a later bucket. */
  readonly buckets: readonly (readonly number[])[];
  /** The places in a needle that nibbles are read at, or the first place that has a group. */
  readonly places: readonly number[];
  /** How far apart the groups are that are read. */
  readonly stride: number;
  /** As `GroupHasher` has them. A group's hash is shifted right by `shift` to index the table. */
  readonly ignoredWord: number;
  readonly multipliers: readonly number[];
  readonly shift: number;
}

// Filters read the text unfolded, so they must know each byte that may stand for a needle's.

/** For each byte that filters see in a needle, the bytes of text that may fold to it. */
export type AlikeBytes = readonly (readonly number[])[];

/** Each spelling of a group is entered. Past this many on average, a bit is ignored instead. */
const MAX_SPELLINGS = 12;
/** A short list may have this many needles' share of spellings, since its table stays small. */
const SPARE_NEEDLES = 256;
/** Where cases differ most often comes first. */
const CASE_BITS = [0x20, 0x40, 0x01, 0x10, 0x80, 0x08, 0x04, 0x02];
/** Odd, and with no simple ratio between them. */
const MULTIPLIERS = [
  HASH_MULTIPLIER,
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
 * A hash is a sum of 32-bit words of text, each times its multiplier. This is that of the `word`th,
 * of which only the first `length` bytes count: its low zeros drop the others.
 */
export function multiplier(word: number, length: number): number {
  return length <= 0 ? 0 : MULTIPLIERS[word] << (8 * Math.max(4 - length, 0));
}

/** Hashes a group of a needle's code units in each of its spellings. */
export class GroupHasher {
  /** Filters set these bits in each word that they read. */
  readonly ignoredWord: number;
  /** For the group's two words. */
  readonly multipliers: readonly number[];
  /** About how many hashes the groups at one place of all needles have. */
  readonly spellings: number;
  /** What `hash` has found. */
  readonly hashes: number[] = [];
  private readonly list: NeedleList;
  private readonly alike: AlikeBytes;
  /** What each byte adds to a hash, for each unit of its value. */
  private readonly weights: Int32Array;

  /** Groups are `length` units long, and start in the first `places` places from `from`. */
  constructor(
    list: NeedleList,
    needles: readonly number[],
    length: number,
    from: number,
    places: number,
  ) {
    const exact = alikeBytes(list);
    let ignoredBits = 0;
    this.list = list;
    this.alike = exact;
    this.spellings = needles.length;
    for (
      let next = 0;
      list.folding &&
      (next === 0 || this.spellings > MAX_SPELLINGS * (needles.length + SPARE_NEEDLES));
      next++
    ) {
      this.alike = loosen(exact, (ignoredBits |= CASE_BITS[next]));
      this.spellings = this.countSpellings(needles, length, from, places);
    }
    this.ignoredWord = Math.imul(ignoredBits, 0x01010101);
    this.multipliers = [multiplier(0, length), multiplier(1, length - 4)];
    this.weights = new Int32Array(length).map(
      (_: number, place: number): number => this.multipliers[place >> 2] << (8 * (place & 3)),
    );
  }

  /** Fills `hashes` for the group from `start`. Gives their number. */
  hash(needle: number, start: number): number {
    const { list, weights, alike, hashes } = this;
    let count = 1;
    hashes[0] = 0;
    for (let place = 0; place < weights.length; place++) {
      const weight = weights[place];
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

  private countSpellings(
    needles: readonly number[],
    length: number,
    from: number,
    places: number,
  ): number {
    const { list, alike } = this;
    let total = 0;
    for (const needle of needles) {
      const stop = Math.min(from + places, byteLengthOf(list, needle) / list.unitSize - length + 1);
      let most = 1;
      for (let start = from; start < stop; start++) {
        let spellings = 1;
        for (let place = start; place < start + length; place++)
          spellings *= alike[unitAt(list, needle, place)].length;
        most = Math.max(most, spellings);
      }
      total += most;
    }
    return total;
  }
}

function loosen(alike: AlikeBytes, ignoredBits: number): AlikeBytes {
  return alike.map((bytes: readonly number[]): number[] =>
    bytes.length === 1
      ? [bytes[0] | ignoredBits]
      : [...new Set(bytes.map((byte: number): number => byte | ignoredBits))],
  );
}
