// A set of needles with wildcards. Each is sought by its most telling run of fixed bytes, its atom, as
// YARA does, and the rest is then compared under its mask.

import type { BasicFinder } from '../finder/finder.js';
import { borrowMatches, type Matches, returnInner } from '../finder/matches.js';
import { countPrefix, Openings, type Prefixes } from '../finder/prefixes.js';
import { LONGEST_AT_EACH_OFFSET } from '../finder/request.js';
import type { Member } from '../finder/selection.js';
import { type Text, viewRange } from '../input/bytes.js';
import { cached } from '../input/cache.js';
import { countMasked } from '../needle/in-typescript.js';
import type { EncodedNeedle } from '../needle/pattern.js';
import type { ByteReader } from '../text/characters.js';
import { BYTE_UNITS } from '../text/encodings.js';
import type { EngineChoice } from '../types.js';
import { membersOfList } from './set-finder.js';
import { startsOf } from './trie.js';

/**
 * A check is this many i32s, with these indexes: a signature, where the atom lies in it, and for a first look four
 * other bytes of it, as a word under a mask.
 */
const CHECK_SIZE = 5;
const [SIGNATURE, ATOM_AT, WORD_AT, WORD, MASK] = [0, 1, 2, 3, 4];
/** The bytes that one round searches. They are few, since a round's matches must be sorted. */
const ATOM_STRETCH = 8 * 1024;
/** Every signature may match at every offset, so a search pauses at about this many matches. */
const MAX_LISTED = 64 * 1024;
/** Listing a match takes longer than searching this many bytes. */
const BYTES_PER_MATCH = 16;

/** It adds every match, in order, whatever is asked for, and may stop early. So it works only within a `Selection`. */
export class SignatureFinder implements BasicFinder {
  readonly maxLength: number;
  readonly isUniform: boolean = false;
  readonly margin: number = 0;
  readonly isMasked: boolean = true;
  readonly nesting: undefined = undefined;
  private readonly atoms: readonly Member[];
  /** The checks of all atoms, end to end. */
  private readonly checks: Int32Array;
  /** Where each atom's checks start, and then where the last one's end. */
  private readonly firstChecks: Int32Array;

  /** The signatures differ, and none is shorter than a later one. */
  constructor(
    private readonly signatures: readonly EncodedNeedle[],
    engine: EngineChoice,
  ) {
    const checksByAtom = chooseAtoms(signatures);
    const atoms = [...checksByAtom.keys()];
    const bytes = Uint8Array.from(atoms.join(''), (byte: string): number => byte.charCodeAt(0));
    const starts = startsOf(atoms, ({ length }: string): number => length);
    this.maxLength = signatures[0].bytes.length;
    this.atoms = membersOfList({ bytes, starts, ...BYTE_UNITS, folding: undefined }, engine);
    const checks = [...checksByAtom.values()];
    this.checks = Int32Array.from(checks.flat());
    this.firstChecks = startsOf(checks, ({ length }: number[]): number => length);
  }

  find(text: Text, from: number, stop: number, end: number, matches: Matches): number {
    const { signatures } = this;
    const hits = borrowMatches(LONGEST_AT_EACH_OFFSET, false);
    // Other members search the whole slice again after each pause, so it lists enough to outweigh that.
    const enough = matches.length + Math.max(MAX_LISTED, (stop - from) / BYTES_PER_MATCH);
    let low = from;
    while (low < Math.min(stop, end) && matches.length < enough) {
      let high = Math.min(low + ATOM_STRETCH, stop) - 1;
      const bytes = viewRange(text as Uint8Array, low, Math.min(high + this.maxLength, end));
      const found: number[] = [];
      for (const member of this.atoms) {
        member.finder.find(bytes, 0, bytes.length, bytes.length, hits);
        high = low + this.checkHits(bytes, high - low, member, hits, found);
        hits.clear();
      }
      for (const key of new Float64Array(found).sort()) {
        const index = key % signatures.length;
        const offset = matches.origin + low + (key - index) / signatures.length;
        matches.add(offset, signatures[index].bytes.length, index);
      }
      low = high + 1;
    }
    matches.work += hits.count;
    returnInner(hits, matches);
    return low < end ? low : stop;
  }

  createPrefixes(): Prefixes {
    return prefixesOfSignatures(this.signatures);
  }

  /**
   * Adds to `found` each match's start, times the number of signatures, plus its signature. Gives the
   * last start that it covers, which is before `lastWanted` if there were too many.
   */
  private checkHits(
    bytes: Uint8Array,
    lastWanted: number,
    { finder: { nesting }, indexes }: Member,
    hits: Matches,
    found: number[],
  ): number {
    const { checks, firstChecks, signatures } = this;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const shorter = nesting?.shorter;
    const lastWord = bytes.length - 4;
    const maxFound = 2 * (MAX_LISTED + signatures.length);
    let last = lastWanted;
    for (let place = 0; place < hits.length; place++) {
      const hit = hits.offsets[place] | 0;
      if (found.length > maxFound) last = keepEarlierHalf(found, signatures.length);
      if (hit >= last + this.maxLength) break;
      // The atoms that are prefixes of the longest stand here too.
      for (let needle = hits.indexes[place] | 0; needle >= 0; needle = shorter?.[needle] ?? -1) {
        const atom = indexes ? indexes[needle] : needle;
        const stop = firstChecks[atom + 1];
        for (let at = firstChecks[atom]; at < stop; at += CHECK_SIZE) {
          const start = hit - checks[at + ATOM_AT];
          const wordAt = start + checks[at + WORD_AT];
          if (start < 0 || start > last) continue;
          const word = wordAt <= lastWord ? view.getInt32(wordAt, true) : checks[at + WORD];
          if ((word & checks[at + MASK]) !== checks[at + WORD]) continue;
          const { bytes: fixed, wildBits } = signatures[checks[at + SIGNATURE]];
          if (start + fixed.length > bytes.length) continue;
          if (countMasked(fixed, wildBits as Uint8Array, bytes, start) === fixed.length)
            found.push(start * signatures.length + checks[at + SIGNATURE]);
        }
      }
    }
    return last;
  }
}

/** Drops from `found` the matches that start after its middle one, and gives that one's start. */
function keepEarlierHalf(found: number[], signatureCount: number): number {
  const last = Math.floor(new Float64Array(found).sort()[found.length >> 1] / signatureCount);
  let length = 0;
  for (const key of found) if (key < (last + 1) * signatureCount) found[length++] = key;
  found.length = length;
  return last;
}

function prefixesOfSignatures(signatures: readonly EncodedNeedle[]): Prefixes {
  const startingWith = Array.from({ length: 256 }, (_: unknown, byte: number): EncodedNeedle[] =>
    signatures.filter(({ bytes, wildBits }) => (byte & ~(wildBits as Uint8Array)[0]) === bytes[0]),
  );
  const openings = new Openings(BYTE_UNITS);
  for (const { bytes, wildBits } of signatures) openings.allowNeedle(bytes, wildBits);
  return {
    openings,
    unitSize: 1,
    folding: undefined,
    isPartial(read: ByteReader, start: number, end: number, matches: Matches): boolean {
      return startingWith[read(start)].some((signature: EncodedNeedle): boolean => {
        if (signature.bytes.length <= end - start) return false;
        const matched = countPrefix(signature, read, start, end);
        matches.work += matched + 1;
        return matched === end - start;
      });
    },
  };
}

/** A longer atom tells little more. */
const MAX_ATOM_LENGTH = 16;
/** In executables, runs of these two bytes are as common as if they were this share of all. */
const PADDING_SHARE = 1 / 4;
/** A byte that repeats the one before it tells only this share of what it would alone. */
const REPEAT_SHARE = 1 / 4;

/** The checks for each atom, by its bytes as a string. */
function chooseAtoms(signatures: readonly EncodedNeedle[]): Map<string, number[]> {
  const bits = bitsOfBytes(signatures);
  const uses = new Map<string, number[]>();
  signatures.forEach(({ bytes, wildBits }: EncodedNeedle, signature: number): void => {
    const wild = wildBits as Uint8Array;
    const worth = Array.from(bytes, (byte: number, at: number): number => {
      if (wild[at] !== 0) return wild[at] === 0xff ? 0 : 1;
      return (
        bits[byte] * (at > 0 && wild[at - 1] === 0 && bytes[at - 1] === byte ? REPEAT_SHARE : 1)
      );
    });
    const isFixed = (at: number): boolean => wild[at] === 0;
    let [at, end] = bestRun(worth, MAX_ATOM_LENGTH, isFixed);
    // Without a whole fixed byte, each value of a half-fixed one is an atom.
    if (at === end) [at, end] = bestRun(worth, 1, (): boolean => true);
    const [wordAt] = bestRun(worth.fill(0, at, end), 4, (): boolean => true);
    let [word, mask] = [0, 0];
    for (let index = 0; index < 4 && wordAt + index < bytes.length; index++) {
      word |= bytes[wordAt + index] << (8 * index);
      mask |= (wild[wordAt + index] ^ 0xff) << (8 * index);
    }
    for (let first = bytes[at]; first <= (bytes[at] | wild[at]); first++) {
      if ((first & ~wild[at]) !== bytes[at]) continue;
      const atom = String.fromCharCode(first, ...bytes.subarray(at + 1, end));
      cached(uses, atom, (): number[] => []).push(signature, at, wordAt, word, mask);
    }
  });
  return uses;
}

/** The start and end of the run of allowed places that is worth most. */
function bestRun(
  worth: readonly number[],
  maxLength: number,
  isAllowed: (at: number) => boolean,
): [start: number, end: number] {
  let best: [number, number] = [0, 0];
  let most = 0;
  for (let start = 0; start < worth.length; start++) {
    let sum = 0;
    let end = start;
    while (end < worth.length && end - start < maxLength && isAllowed(end)) sum += worth[end++];
    if (sum > most) [best, most] = [[start, end], sum];
  }
  return best;
}

/** The text is likely to be made of the same bytes as the signatures: this is what each tells. */
function bitsOfBytes(signatures: readonly EncodedNeedle[]): Float64Array {
  const counts = new Float64Array(256).fill(1);
  let total = counts.length;
  for (const { bytes, wildBits } of signatures) {
    for (let at = 0; at < bytes.length; at++, total++)
      if (wildBits?.[at] === 0) counts[bytes[at]]++;
  }
  for (const byte of [0x00, 0xff]) counts[byte] = Math.max(counts[byte], PADDING_SHARE * total);
  return counts.map((count: number): number => Math.log2(total / count));
}
