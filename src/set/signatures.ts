// A set of needles with wildcards. Each is sought by its most telling run of fixed bytes, its atom, as
// YARA does, and the rest is then compared under its mask.

import { viewRange } from '../core/bytes.js';
import { ATOM_STRETCH } from '../core/layout.js';
import { max, min } from '../core/numbers.js';
import { type BasicFinder, sliceEnd } from '../finder/finder.js';
import { borrowMatches, type Matches, returnInner } from '../finder/matches.js';
import { countPrefix, Openings, type Prefixes } from '../finder/prefixes.js';
import { LONGEST_AT_EACH_OFFSET } from '../finder/request.js';
import type { Member } from '../finder/selection.js';
import { cached } from '../input/cache.js';
import type { Text } from '../input/text.js';
import type { EncodedNeedle } from '../needle/encoded-needle.js';
import type { ByteReader } from '../text/characters.js';
import { BYTE_UNITS } from '../text/encodings.js';
import type { EngineChoice } from '../types.js';
import { type Atom, type AtomGroup, Checks } from './checks.js';
import { membersOfList } from './set-finder.js';
import { startsOf } from './trie.js';

/** Every signature may match at every offset, so a search pauses at about this many matches. */
const MAX_LISTED = 64 * 1024;
/** Listing a match takes longer than searching this many bytes. */
const BYTES_PER_MATCH = 16;
/** From this many atoms of one or two bytes, a filter passes so much that it is quicker to look each two bytes up. */
const MIN_ATOMS_FOR_PAIRS = 16;
/** Keys and counts stay within this, so that they fit an i32. */
const MAX_KEY = 2 ** 30;

/** Where a round's keys are sorted. */
let keys: Int32Array = new Int32Array(0);

export class SignatureFinder implements BasicFinder {
  readonly maxLength: number;
  readonly isUniform: boolean = false;
  readonly margin: number = 0;
  readonly isMasked: boolean = true;
  readonly nesting: undefined = undefined;
  private readonly finders: readonly Group['finder'][];
  private readonly checks: Checks;
  private readonly lengths: readonly number[] = this.signatures.map(({ bytes }) => bytes.length);
  /** How many starts one round takes. They get fewer where their matches are too many to sort at once. */
  private stretch: number;
  private readonly maxStretch: number;

  /** The signatures differ, and none is shorter than a later one. `indexes` has their places in the set. */
  constructor(
    private readonly signatures: readonly EncodedNeedle[],
    private readonly indexes: readonly number[],
    engine: EngineChoice,
  ) {
    const atoms = chooseAtoms(signatures);
    const all = [...atoms.keys()];
    const tiny = all.filter(({ length }: string): boolean => length <= 2);
    const hasPairs = tiny.length >= MIN_ATOMS_FOR_PAIRS;
    const others = hasPairs ? all.filter(({ length }: string): boolean => length > 2) : all;
    const groups = others.length > 0 ? groupsWithFinders(others, atoms, engine) : [];
    if (hasPairs) groups.push({ atoms: atomsByPair(tiny, atoms) });
    this.finders = groups.map(({ finder }: Group): BasicFinder | undefined => finder);
    this.maxLength = signatures[0].bytes.length;
    this.checks = new Checks(
      signatures,
      [...atoms.values()],
      groups.map((group: Group) => group.atoms),
      engine,
    );
    this.stretch = this.maxStretch = min(ATOM_STRETCH, MAX_KEY >> this.checks.signatureBits);
  }

  find(text: Text, from: number, wantedStop: number, end: number, matches: Matches): number {
    const stop = sliceEnd(this, text, from, wantedStop, matches);
    const hits = borrowMatches(LONGEST_AT_EACH_OFFSET, false);
    // Other members search the whole slice again after each pause, so it lists enough to outweigh that.
    const enough = matches.length + max(MAX_LISTED, (stop - from) / BYTES_PER_MATCH);
    let low = from;
    while (low < min(stop, end) && matches.length < enough && !matches.isFull) {
      const starts = min(this.stretch, stop - low);
      const bytes = viewRange(text as Uint8Array, low, min(low + starts - 1 + this.maxLength, end));
      const count = this.addRound(bytes, starts, matches.origin + low, hits, matches);
      if (count >= 0) low += starts;
      if (count < 0) this.stretch = max(starts >> 2, 1);
      else if (4 * count < this.checks.maxKeys)
        this.stretch = min(2 * this.stretch, this.maxStretch);
    }
    matches.work += hits.count;
    returnInner(hits, matches);
    return low < end ? low : stop;
  }

  createPrefixes(): Prefixes {
    return prefixesOfSignatures(this.signatures);
  }

  /**
   * Adds the matches that start in the first `starts` bytes, whose offset is `origin`. Gives how many it has
   * sorted, or -1 if they are too many for that.
   */
  private addRound(
    bytes: Uint8Array,
    starts: number,
    origin: number,
    hits: Matches,
    matches: Matches,
  ): number {
    const { finders, checks, lengths, indexes } = this;
    const { nested, limit } = matches.request;
    const needsOrder = matches.isListing || !nested || limit < Infinity;
    if (needsOrder && keys.length < checks.maxKeys) keys = new Int32Array(checks.maxKeys);
    let listed = 0;
    for (let group = 0; group < finders.length; group++) {
      const finder = finders[group];
      hits.clear();
      finder?.find(bytes, 0, bytes.length, bytes.length, hits);
      if (finder && hits.length === 0) continue;
      const most = needsOrder ? checks.maxKeys - listed : MAX_KEY;
      const room = needsOrder ? keys.subarray(listed) : undefined;
      const count = checks.check(bytes, starts - 1, group, finder && hits, most, room);
      if (count > most) return -1;
      if (needsOrder) listed += count;
      else matches.count += count;
    }
    if (listed > 1) keys.subarray(0, listed).sort();
    const { signatureBits } = checks;
    for (let place = 0; place < listed && !matches.isFull; place++) {
      const offset = origin + (keys[place] >> signatureBits);
      const signature = keys[place] & ((1 << signatureBits) - 1);
      const isHidden = !nested && (offset < matches.resumeAt || offset === matches.last);
      if (!isHidden) matches.add(offset, lengths[signature], indexes[signature]);
    }
    return listed;
  }
}

/** Atoms that are sought together: by a finder, or without one by looking each two bytes up. */
interface Group {
  readonly atoms: AtomGroup;
  readonly finder?: BasicFinder;
}

/** Seeks these atoms as a set of needles. */
function groupsWithFinders(
  sought: readonly string[],
  all: Map<string, Atom>,
  engine: EngineChoice,
): Group[] {
  const bytes = Uint8Array.from(sought.join(''), (byte: string): number => byte.charCodeAt(0));
  const starts = startsOf(sought, ({ length }: string): number => length);
  const members = membersOfList({ bytes, starts, ...BYTE_UNITS, folding: undefined }, engine);
  return members.map(({ finder, indexes = [...sought.keys()] }: Member): Group => {
    const atoms = indexes.map((index: number): Atom => all.get(sought[index]) as Atom);
    finder.nesting?.shorter.forEach((shorter: number, needle: number): void => {
      atoms[needle].shorter = atoms[shorter];
    });
    return { atoms, finder };
  });
}

/** By each two bytes, the first lowest: the longest of these atoms of one or two bytes that they start with. */
function atomsByPair(tiny: readonly string[], atoms: Map<string, Atom>): AtomGroup {
  const group = new Array<Atom>(0x10000);
  for (const bytes of [...tiny].sort()) {
    const atom = atoms.get(bytes) as Atom;
    const first = bytes.charCodeAt(0);
    if (bytes.length === 1)
      for (let pair = first; pair < 0x10000; pair += 0x100) group[pair] = atom;
    else {
      atom.shorter = atoms.get(bytes[0]);
      group[first | (bytes.charCodeAt(1) << 8)] = atom;
    }
  }
  return group;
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

/** By their bytes as a string. */
function chooseAtoms(signatures: readonly EncodedNeedle[]): Map<string, Atom> {
  const bits = bitsOfBytes(signatures);
  const atoms = new Map<string, Atom>();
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
    for (let first = bytes[at]; first <= (bytes[at] | wild[at]); first++) {
      if ((first & ~wild[at]) !== bytes[at]) continue;
      const atom = String.fromCharCode(first, ...bytes.subarray(at + 1, end));
      cached(atoms, atom, (): Atom => ({ uses: [] })).uses.push([signature, at]);
    }
  });
  return atoms;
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
