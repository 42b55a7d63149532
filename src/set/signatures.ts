// A set of needles with wildcards. Each is sought by its most telling run of fixed bytes, its atom, as
// YARA does, and the rest is then compared under its mask.

import { type Finder, OPEN, type Part, type Prefixes } from '../finder/finder.js';
import {
  borrowList,
  type MatchList,
  returnList,
  Tally,
  tallyOfLongest,
} from '../finder/matches.js';
import { Openings } from '../finder/openings.js';
import { type Text, viewRange } from '../input/bytes.js';
import type { EncodedNeedle } from '../needle/pattern.js';
import { countMasked } from '../needle/wildcards.js';
import { BYTE_UNITS } from '../text/encodings.js';
import type { ByteReader } from '../text/folding.js';
import type { EngineChoice } from '../types.js';
import { chooseAtoms } from './atoms.js';
import { partsOfList } from './set-finder.js';

/** A place to check is this many i32s, with these indexes. `WORD` and `MASK` are for a first look. */
const CHECK_SIZE = 5;
const [SIGNATURE, ATOM_AT, WORD_AT, WORD, MASK] = [0, 1, 2, 3, 4];
/** Its atoms' hits stay in the level 2 cache. */
const STRETCH = 32 * 1024;
/** Every signature may match at every offset, so a search pauses at about this many matches. */
const MAX_LISTED = 64 * 1024;

/** Lists every match, in order, whatever the tally asks for, and may pause: a `Selection` must follow. */
export class SignatureFinder implements Finder {
  readonly maxLength: number = 0;
  readonly step: number = 1;
  readonly isSet: boolean = true;
  readonly folding: undefined = undefined;
  readonly isMasked: boolean = true;
  readonly shorter: undefined = undefined;
  readonly maxListed: number;
  private readonly signatures: readonly EncodedNeedle[];
  private readonly atoms: readonly Part[];
  /** For each atom its first check, and then where the last one ends. */
  private readonly firstChecks: Int32Array;
  private readonly checks: Int32Array;
  private builtPrefixes: Prefixes | undefined = undefined;

  /** The signatures differ, and none is shorter than a later one. */
  constructor(signatures: readonly EncodedNeedle[], engine: EngineChoice) {
    const { bytes, starts, uses } = chooseAtoms(signatures);
    this.signatures = signatures;
    this.maxListed = signatures.length;
    this.maxLength = signatures[0].bytes.length;
    this.atoms = partsOfList({ bytes, starts, ...BYTE_UNITS, folding: undefined }, engine, false);
    this.firstChecks = new Int32Array(uses.length + 1);
    this.checks = Int32Array.from(
      uses.flatMap((own, atom: number): number[] => {
        this.firstChecks[atom + 1] = this.firstChecks[atom] + CHECK_SIZE * own.length;
        return own.flatMap(({ signature, at, wordAt, word, mask }) => [
          signature,
          at,
          wordAt,
          word,
          mask,
        ]);
      }),
    );
  }

  lengthOf(index: number): number {
    return this.signatures[index].bytes.length;
  }

  find(text: Text, first: number, stop: number, end: number, tally: Tally): void {
    const last = stop - 1;
    const count = this.signatures.length;
    const hits = borrowList(false);
    const countBefore = tally.count;
    for (let low = first, high = 0; low <= Math.min(last, end - 1); low = high + 1) {
      if (tally.count - countBefore >= MAX_LISTED) {
        tally.pausedAt = tally.origin + low;
        break;
      }
      high = Math.min(low + STRETCH - 1, last);
      const bytes = viewRange(text as Uint8Array, low, Math.min(high + this.maxLength, end));
      const found: number[] = [];
      for (const part of this.atoms) {
        const own = tallyOfLongest(hits);
        part.pass.find(bytes, 0, bytes.length, bytes.length, own);
        high = low + this.checkHits(bytes, high - low, part, hits, found);
        tally.work += own.work + own.count;
        hits.clear();
      }
      for (const key of new Float64Array(found).sort()) {
        const index = key % count;
        tally.addOffset(tally.origin + low + (key - index) / count, this.lengthOf(index), index);
      }
    }
    returnList(hits);
  }

  findFirst(text: Text, first: number, end: number): number {
    const tally = new Tally(1, true, Infinity, borrowList(false));
    this.find(text, first, end, end, tally);
    return tally.count > 0 ? (tally.list as MatchList).offsets[0] : -1;
  }

  prefixes(): Prefixes {
    return (this.builtPrefixes ??= prefixesOfSignatures(this.signatures));
  }

  /**
   * Adds to `found` each match's start, times the number of signatures, plus its signature. Gives the
   * last start that it covers, which is before `lastWanted` if there were too many.
   */
  private checkHits(
    bytes: Uint8Array,
    lastWanted: number,
    { pass, indexes }: Part,
    hits: MatchList,
    found: number[],
  ): number {
    const { checks, firstChecks, signatures } = this;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const lastWord = bytes.length - 4;
    const maxFound = 2 * (MAX_LISTED + signatures.length);
    let last = lastWanted;
    for (let place = 0; place < hits.length; place++) {
      const hit = hits.offsets[place] | 0;
      if (found.length > maxFound) last = keepEarlierHalf(found, signatures.length);
      if (hit >= last + this.maxLength) break;
      for (
        let own = hits.indexAt(place) | 0;
        own >= 0;
        own = pass.shorter ? pass.shorter[own] : -1
      ) {
        const atom = indexes ? indexes[own] : own;
        for (
          let at = firstChecks[atom], stop = firstChecks[atom + 1];
          at < stop;
          at += CHECK_SIZE
        ) {
          const start = hit - checks[at + ATOM_AT];
          const wordAt = start + checks[at + WORD_AT];
          if (start < 0 || start > last) continue;
          if (
            wordAt <= lastWord &&
            (view.getInt32(wordAt, true) & checks[at + MASK]) !== checks[at + WORD]
          )
            continue;
          const { bytes: own, wildBits } = signatures[checks[at + SIGNATURE]];
          const { length } = own;
          if (
            start + length <= bytes.length &&
            countMasked(own, wildBits as Uint8Array, bytes, start, length) === length
          )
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
    compare(read: ByteReader, start: number, end: number): number {
      for (const { bytes, wildBits } of startingWith[read(start)]) {
        if (bytes.length <= end - start) break;
        let at = start + 1;
        while (at < end && (read(at) & ~(wildBits as Uint8Array)[at - start]) === bytes[at - start])
          at++;
        if (at === end) return OPEN;
      }
      return 1;
    },
  };
}
