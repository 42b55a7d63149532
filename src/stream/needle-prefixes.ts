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
import type { Text } from '../input/bytes.js';
import { max, min, UNSET } from '../input/numbers.js';
import { NeedleFinder } from '../needle/needle-finder.js';
import type { Pattern } from '../needle/pattern.js';
import type { ByteReader } from '../text/characters.js';
import { HASH_MULTIPLIER } from '../text/format.js';

/** For a shorter needle, trying each start costs less than the table of its groups. */
const MIN_LENGTH_TO_BOUND = 16;
const GROUP_LENGTH = 4;
const SLOT_BITS = 12;
/** Reading more groups than this takes longer than the kernel takes for the chunk. */
const MAX_STRIDES = 48;
/** A longer prefix would crowd the table. */
export const MAX_BOUNDED = 1024;

export class NeedlePrefixes implements Prefixes {
  readonly openings: Openings;
  readonly createHeadFinder?: () => Finder;
  readonly createWalker?: () => Walker;
  /** By the hash of four units, the longest prefix of the needle that ends with them, in units. */
  private readonly longest: Uint16Array | undefined;
  /** How many units of the needle that table knows. */
  private readonly units: number = 0;
  /** The bits that a hash leaves out, for the sake of a letter's cases. */
  private readonly ignoredWord: number = 0;

  constructor(private readonly pattern: Pattern) {
    const { bytes, unitSize, folding, wildBits } = pattern;
    this.openings = new Openings(pattern);
    this.openings.allowNeedle(bytes, folding?.ignoredBits);
    if (wildBits) return;
    this.createHeadFinder = (): Finder => headFinderOf(pattern);
    this.createWalker = (): Walker => new PrefixWalker(pattern);
    const units = (this.units = min(bytes.length >> (unitSize - 1), MAX_BOUNDED));
    if (units < MIN_LENGTH_TO_BOUND) return;
    for (const bits of folding?.ignoredBits.subarray(0, unitSize * units) ?? [])
      this.ignoredWord |= Math.imul(bits, 0x01010101);
    this.longest = new Uint16Array(2 ** SLOT_BITS);
    for (let end = GROUP_LENGTH; end <= units; end++)
      this.longest[slotBefore(bytes, unitSize * end, unitSize, pattern.lowByte, this.ignoredWord)] =
        end;
  }

  compare(read: ByteReader, start: number, end: number): number {
    const { bytes, wildBits } = this.pattern;
    if (end - start >= bytes.length) return 1;
    for (let index = 0; start + index < end; index++)
      if ((read(start + index) & ~(wildBits?.[index] ?? 0)) !== bytes[index]) return index + 1;
    return PARTIAL;
  }

  /** The bad-character rule on groups: the needle shifts until it has the text's group under its end. */
  skip(text: Text, from: number, end: number, step: number): number {
    const { longest, ignoredWord, units } = this;
    const { lowByte } = this.pattern;
    const reach = step * units;
    if (longest === undefined || end - from > MAX_STRIDES * reach || end < step * GROUP_LENGTH)
      return from;
    const stride = reach - step * (GROUP_LENGTH - 1);
    let at = from;
    while (at + reach <= end) {
      const known = longest[slotBefore(text, at + reach, step, lowByte, ignoredWord)];
      if (known === units) return at;
      // As a branch, so that the next read need not wait for this one.
      if (known === 0) at += stride;
      else at += reach - step * known;
    }
    return max(at, end - step * this.bound(text, end, step));
  }

  /** The same at the text's end: a partial match ends with the same group as the text. */
  bound(text: Text, end: number, step: number): number {
    const known =
      this.longest?.[slotBefore(text, end, step, this.pattern.lowByte, this.ignoredWord)];
    return known === undefined ? MAX_BOUNDED : max(known, GROUP_LENGTH - 1);
  }
}

/** The hash of the low bytes of the four units before `end`. */
function slotBefore(
  text: Text,
  end: number,
  step: number,
  lowByte: number,
  ignoredWord: number,
): number {
  const at = end - GROUP_LENGTH * step + lowByte;
  const group =
    typeof text === 'string'
      ? lowBytesBefore(text, end)
      : text[at] |
        (text[at + step] << 8) |
        (text[at + 2 * step] << 16) |
        (text[at + 3 * step] << 24);
  return Math.imul(group | ignoredWord, HASH_MULTIPLIER) >>> (32 - SLOT_BITS);
}

function lowBytesBefore(text: string, end: number): number {
  let group = 0;
  for (let at = end - 1; at >= end - GROUP_LENGTH; at--)
    group = (group << 8) | (text.charCodeAt(at) & 0xff);
  return group;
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
