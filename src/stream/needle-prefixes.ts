// The `Prefixes` of one needle. Those of a set come with the code for sets.

import type { Finder } from '../finder/finder.js';
import type { Matches } from '../finder/matches.js';
import {
  HEAD_LENGTH,
  headLength,
  Openings,
  PARTIAL,
  type Prefixes,
  type Walker,
} from '../finder/prefixes.js';
import { UNSET } from '../finder/request.js';
import type { Text } from '../input/bytes.js';
import { NeedleFinder } from '../needle/needle-finder.js';
import type { Pattern } from '../needle/pattern.js';
import type { ByteReader } from '../text/characters.js';
import { HASH_MULTIPLIER } from '../text/format.js';

/** For a shorter needle, trying each start costs less than the table of its groups. */
const MIN_LENGTH_TO_BOUND = 16;
const GROUP_LENGTH = 4;
const SLOT_BITS = 12;
/** A longer prefix would crowd the table. */
export const MAX_BOUNDED = 1024;

export class NeedlePrefixes implements Prefixes {
  readonly openings: Openings;
  readonly createHeadFinder?: () => Finder;
  readonly createWalker?: () => Walker;
  /** By the hash of four units, the longest prefix of the needle that ends with them, in units. */
  private readonly longest: Uint16Array | undefined;
  /** The bits that a hash leaves out, for the sake of a letter's cases. */
  private readonly ignoredWord: number = 0;

  constructor(private readonly pattern: Pattern) {
    const { bytes, unitSize, folding, wildBits } = pattern;
    this.openings = new Openings(pattern);
    this.openings.allowNeedle(bytes, folding?.ignoredBits);
    if (wildBits) return;
    this.createHeadFinder = (): Finder => headFinderOf(pattern);
    this.createWalker = (): Walker => new PrefixWalker(pattern);
    const units = Math.min(bytes.length / unitSize, MAX_BOUNDED);
    if (units < MIN_LENGTH_TO_BOUND) return;
    for (const bits of folding?.ignoredBits.subarray(0, unitSize * units) ?? [])
      this.ignoredWord |= Math.imul(bits, 0x01010101);
    this.longest = new Uint16Array(2 ** SLOT_BITS);
    for (let end = GROUP_LENGTH; end <= units; end++)
      this.longest[this.slotBefore(bytes, unitSize * end)] = end;
  }

  compare(read: ByteReader, start: number, end: number): number {
    const { bytes, wildBits } = this.pattern;
    if (end - start >= bytes.length) return 1;
    for (let index = 0; start + index < end; index++)
      if ((read(start + index) & ~(wildBits?.[index] ?? 0)) !== bytes[index]) return index + 1;
    return PARTIAL;
  }

  /**
   * The bad-character rule at the text's end: a partial match ends with the same four units as the text. Of those
   * with up to `MAX_BOUNDED` units, none has more than this gives.
   */
  bound(text: Text, end: number): number {
    const { longest } = this;
    return longest ? Math.max(longest[this.slotBefore(text, end)], GROUP_LENGTH - 1) : MAX_BOUNDED;
  }

  private slotBefore(text: Text, end: number): number {
    const { unitSize, lowByte } = this.pattern;
    let group = 0;
    for (let back = GROUP_LENGTH; back > 0; back--) {
      const unit =
        typeof text === 'string'
          ? text.charCodeAt(end - back)
          : text[end - unitSize * back + lowByte];
      group = (group << 8) | (unit & 0xff);
    }
    return Math.imul(group | this.ignoredWord, HASH_MULTIPLIER) >>> (32 - SLOT_BITS);
  }
}

function headFinderOf({ bytes, unitSize, lowByte, folding, engine, source }: Pattern): Finder {
  const length = headLength(bytes, folding);
  const head = {
    bytes: bytes.subarray(0, length),
    unitSize,
    lowByte,
    folding: folding && { ...folding, ignoredBits: folding.ignoredBits.subarray(0, length) },
  };
  return new NeedleFinder(head, engine, source?.slice(0, HEAD_LENGTH / 2));
}

/** Carries the length of the needle's prefix that is matched, as Knuth–Morris–Pratt does. */
class PrefixWalker implements Walker {
  depth: number = 0;
  private aligned: number = UNSET;
  private readonly borders: Int32Array = this.pattern.prefixFunction();

  constructor(private readonly pattern: Pattern) {}

  begin(start: number): void {
    this.aligned = start;
    this.depth = 0;
  }

  step(byte: number, end: number, matches: Matches): void {
    const { borders } = this;
    const { bytes, unitSize } = this.pattern;
    let { depth } = this;
    for (; depth > 0 && bytes[depth] !== byte; matches.work++) depth = borders[depth];
    if (bytes[depth] === byte && ++depth === bytes.length) {
      if ((end - depth - this.aligned) % unitSize === 0) matches.addAt(end - depth, depth);
      depth = borders[depth];
    }
    this.depth = depth;
  }

  shorten(maxDepth: number): void {
    while (this.depth > maxDepth) this.depth = this.borders[this.depth];
  }
}
