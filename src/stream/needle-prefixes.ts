// The `Prefixes` of one needle. Those of a set come with the code for sets.

import { HASH_MULTIPLIER } from '../core/layout.js';
import { max, min, UNSET } from '../core/numbers.js';
import type { Finder } from '../finder/finder.js';
import type { Matches } from '../finder/matches.js';
import {
  countPrefix,
  HEAD_LENGTH,
  headLength,
  Openings,
  type Prefixes,
  type Walker,
} from '../finder/prefixes.js';
import type { Text } from '../input/text.js';
import type { EncodedNeedle } from '../needle/encoded-needle.js';
import { NeedleFinder } from '../needle/needle-finder.js';
import { buildPrefixFunction } from '../needle/prefix-function.js';
import type { ByteReader } from '../text/characters.js';
import type { FoldMap } from '../text/folding.js';

/** For a shorter needle, trying each start costs less than the table of its groups. */
const MIN_LENGTH_TO_BOUND = 16;
const GROUP_LENGTH = 4;
const SLOT_BITS = 12;
/** Half of a level 1 cache. Random bytes then hit a slot of the needle's once in 16 KiB. */
const PAIR_SLOT_BITS = 14;
/** Reading more pairs than this takes longer than the kernel takes for the chunk, */
const MAX_STRIDES = 256;
/** unless they lie this far apart, and are few of the needle's. They are then read in the time of the kernel's copy. */
const MIN_LENGTH_FOR_MORE_STRIDES = 32;
/** On a longer chunk, the set-up that this would spare counts for little. */
const MAX_GLANCED = 16 * 1024;
/** Where more pairs than this are the needle's, the text is like the needle, and the kernel is faster. */
const MAX_FALSE_PAIRS = 4;
/** In such a text, this many chunks of more strides are left to the kernel before the next try. */
const CHUNKS_TO_PASS = 32;
/** A longer prefix would crowd the table. */
export const MAX_BOUNDED = 1024;

export class NeedlePrefixes implements Prefixes {
  private readonly needle: EncodedNeedle = this.finder.needle;
  readonly unitSize: number = this.needle.unitSize;
  readonly folding: FoldMap | undefined = this.needle.folding;
  readonly openings: Openings;
  /** By the hash of four units, the longest prefix of the needle that ends with them, in units. */
  private readonly longest: Uint16Array | undefined;
  /** For exact bytes, 1 at the slot of each pair of them. It is quicker to read than the groups. */
  private readonly pairs: Uint8Array | undefined;
  /** How many units of the needle those tables know. */
  private readonly units: number = 0;
  /** The bits that a hash leaves out, for the sake of a letter's cases. */
  private readonly ignoredWord: number = 0;
  /** How many long chunks get no glance. All streams of the needle share it, and it changes no result. */
  private chunksToPass: number = 0;
  private borders: Int32Array | undefined = undefined;

  constructor(private readonly finder: NeedleFinder) {
    const { bytes, unitSize, folding, wildBits } = finder.needle;
    this.openings = new Openings(finder.needle);
    this.openings.allowNeedle(bytes, finder.pattern.ignoredBits);
    const units = (this.units = min(bytes.length >> (unitSize - 1), MAX_BOUNDED));
    if (wildBits || units < MIN_LENGTH_TO_BOUND) return;
    for (const bits of folding?.ignoredBits.subarray(0, unitSize * units) ?? [])
      this.ignoredWord |= Math.imul(bits, 0x01010101);
    this.longest = new Uint16Array(2 ** SLOT_BITS);
    for (let end = GROUP_LENGTH; end <= units; end++)
      this.longest[this.groupSlot(bytes, unitSize * end, unitSize)] = end;
    if (folding || unitSize > 1) return;
    this.pairs = new Uint8Array(2 ** PAIR_SLOT_BITS);
    for (let end = 2; end <= units; end++) this.pairs[pairSlot(bytes, end)] = 1;
  }

  isPartial(read: ByteReader, start: number, end: number, matches: Matches): boolean {
    const matched = countPrefix(this.needle, read, start, end);
    matches.work += matched + 1;
    return matched === end - start && matched < this.finder.maxLength;
  }

  /** The bad-character rule: the needle moves on until the last two, and then the last four, bytes under it occur in it. */
  glance(text: Uint8Array): number {
    const { pairs, units } = this;
    const end = text.length;
    if (pairs === undefined || end < GROUP_LENGTH || end > MAX_GLANCED) return 0;
    if (end > MAX_STRIDES * units && !this.triesMoreStrides()) return 0;
    let after = units;
    for (let hits = 0; (after = nextPair(pairs, text, after, units - 1)) <= end; ) {
      const shift = units - this.longestPartial(text, after, 1);
      const isLikeNeedle = ++hits > MAX_FALSE_PAIRS;
      if (isLikeNeedle) this.chunksToPass = CHUNKS_TO_PASS;
      if (shift === 0 || isLikeNeedle) return after - units;
      after += shift;
    }
    if (pairs[pairSlot(text, end)] !== 0)
      return max(after - units, end - this.longestPartial(text, end, 1));
    return max(after - units, text[end - 1] === this.needle.bytes[0] ? end - 1 : end);
  }

  /** A prefix of the needle that ends at `end` ends with the same group as the text does there. */
  longestPartial(text: Text, end: number, step: number): number {
    const { longest } = this;
    return longest ? max(longest[this.groupSlot(text, end, step)], GROUP_LENGTH - 1) : MAX_BOUNDED;
  }

  createHeadFinder(): Finder {
    const { bytes, unitSize, lowByte, folding } = this.needle;
    const { engine, source } = this.finder;
    const length = headLength(bytes, folding);
    const headFolding = folding && {
      ...folding,
      ignoredBits: folding.ignoredBits.subarray(0, length),
    };
    const head = { bytes: bytes.subarray(0, length), unitSize, lowByte, folding: headFolding };
    return new NeedleFinder(head, engine, source?.slice(0, HEAD_LENGTH / 2));
  }

  createWalker(): Walker {
    return new PrefixWalker(this.needle, (this.borders ??= buildPrefixFunction(this.needle.bytes)));
  }

  private triesMoreStrides(): boolean {
    if (this.chunksToPass === 0) return this.units >= MIN_LENGTH_FOR_MORE_STRIDES;
    this.chunksToPass--;
    return false;
  }

  /** The hash of the low bytes of the four units before `end`. */
  private groupSlot(text: Text, end: number, step: number): number {
    let group = 0;
    for (let at = end - GROUP_LENGTH * step + this.needle.lowByte; at < end; at += step)
      group = (group << 8) | (typeof text === 'string' ? text.charCodeAt(at) & 0xff : text[at]);
    return Math.imul(group | this.ignoredWord, HASH_MULTIPLIER) >>> (32 - SLOT_BITS);
  }
}

/** The first of `from`, `from + stride` and so on that follows one of the `pairs`, or lies past the text's end. */
function nextPair(pairs: Uint8Array, text: Uint8Array, from: number, stride: number): number {
  const end = text.length | 0;
  const lastOfFour = (end - 3 * stride) | 0;
  let at = from | 0;
  // Four to a branch keeps more reads in flight, and `| 0` spares V8 its tests for overflow.
  for (; at <= lastOfFour; at = (at + 4 * stride) | 0) {
    const second = (at + stride) | 0;
    const third = (second + stride) | 0;
    const hits =
      pairs[pairSlot(text, at)] |
      pairs[pairSlot(text, second)] |
      pairs[pairSlot(text, third)] |
      pairs[pairSlot(text, (third + stride) | 0)];
    if (hits !== 0) break;
  }
  while (at <= end && pairs[pairSlot(text, at)] === 0) at += stride;
  return at;
}

function pairSlot(bytes: Uint8Array, end: number): number {
  return (bytes[(end - 2) | 0] << (PAIR_SLOT_BITS - 8)) ^ bytes[(end - 1) | 0];
}

/** Carries the length of the needle's prefix that is matched, as Knuth–Morris–Pratt does. */
class PrefixWalker implements Walker {
  depth: number = 0;
  private aligned: number = UNSET;

  constructor(
    private readonly needle: EncodedNeedle,
    private readonly borders: Int32Array,
  ) {}

  begin(start: number): void {
    this.aligned = start;
    this.depth = 0;
  }

  step(byte: number, end: number, matches: Matches): void {
    const { borders } = this;
    const { bytes, unitSize } = this.needle;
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
