// What a basic finder must tell of its needles for a stream to find a partial match. src/stream/edge.ts says
// which of it is used when.

import { FOLD_UTF8 } from '../core/layout.js';
import type { Text } from '../input/text.js';
import type { EncodedNeedle } from '../needle/encoded-needle.js';
import { type ByteReader, cutUtf8Length } from '../text/characters.js';
import type { Units } from '../text/encodings.js';
import type { FoldMap } from '../text/folding.js';
import type { Finder } from './finder.js';
import type { Matches } from './matches.js';

/** The head of a needle is about this many of its first bytes. */
export const HEAD_LENGTH = 32;

/** Positions are in bytes. */
export interface Prefixes {
  readonly unitSize: number;
  readonly folding: FoldMap | undefined;
  readonly openings: Openings;
  /** Whether the folded text from `start` to `end` is a proper prefix of a needle. It adds to the matches' `work`. */
  isPartial(read: ByteReader, start: number, end: number, matches: Matches): boolean;
  /** The most units that a partial match can have if it ends at the index `end`. Those of over 1,024 are left out. */
  longestPartial?(text: Text, end: number, step: number): number;
  /** As `StreamFinder#glance`. */
  glance?(chunk: Uint8Array): number;
  /** These two keep long needles fast and linear. A needle with wildcards has at most 1,024 bytes, and uses neither. */
  createHeadFinder?(): Finder;
  createWalker?(): Walker;
  /** The head finder, once a stream has needed it. */
  heads?: Finder;
}

/** Finds the longest match at each offset a byte at a time, in amortised constant time for each byte and match. */
export interface Walker {
  /** The length of the partial match: how many of the latest bytes are a proper prefix of a needle. */
  readonly depth: number;
  /** Drops what it has not reported, and starts afresh at `start`, where a match can start. */
  begin(start: number): void;
  /** Reads the folded byte that lies before the position `end`, and reports what that decides. */
  step(byte: number, end: number, matches: Matches): void;
  /** Gives up the partial matches that are longer than this. */
  shorten(maxDepth: number, matches: Matches): void;
}

/** In folded UTF-8 a head ends on a whole character, since only that can be folded. */
export function headLength(needle: Uint8Array, folding: FoldMap | undefined): number {
  return HEAD_LENGTH - (folding?.kind === FOLD_UTF8 ? cutUtf8Length(needle, HEAD_LENGTH) : 0);
}

/** How many of a needle's first bytes stand from `start` on, before `end`. */
export function countPrefix(
  { bytes, wildBits }: EncodedNeedle,
  read: ByteReader,
  start: number,
  end: number,
): number {
  const most = Math.min(bytes.length, end - start);
  let matched = 0;
  while (matched < most && (read(start + matched) & ~(wildBits?.[matched] ?? 0)) === bytes[matched])
    matched++;
  return matched;
}

const SECOND = 256;

/** A quick and generous test of whether a match can start somewhere, by the low bytes of two code units. */
export class Openings {
  /**
   * A first byte's class is the bit `byte % 32`. The first half of this has the class of each byte that starts a needle.
   * The second half has, for each second byte, the classes that it can follow.
   */
  private readonly classes: Int32Array = new Int32Array(2 * SECOND);

  constructor(private readonly units: Units) {}

  /** Without `seconds`, anything may follow. */
  allow(firsts: readonly number[], seconds: readonly number[] = bytesLike(0, 0xff)): void {
    let allowed = 0;
    for (const first of firsts) allowed |= this.classes[first] = 1 << first;
    for (const second of seconds) this.classes[SECOND + second] |= allowed;
  }

  /** For a needle whose bytes may differ in `ignoredBits`. */
  allowNeedle(bytes: Uint8Array, ignoredBits: Uint8Array | undefined): void {
    const { unitSize, lowByte } = this.units;
    const like = (at: number): number[] => bytesLike(bytes[at], ignoredBits?.[at] ?? 0);
    this.allow(like(lowByte), bytes.length > unitSize ? like(unitSize + lowByte) : undefined);
  }

  /** Allows all that `other` does. */
  include(other: Openings): void {
    for (let slot = 0; slot < 2 * SECOND; slot++) this.classes[slot] |= other.classes[slot];
  }

  /** The first index from `at` on where a match can start, or one from `stop` on. */
  next(text: Uint8Array | string, at: number, stop: number): number {
    if (typeof text === 'string') return this.nextInString(text, at, stop);
    const { classes } = this;
    const { unitSize, lowByte } = this.units;
    for (; at < stop; at += unitSize) {
      const second = at + lowByte + unitSize;
      const follows = second < text.length ? classes[SECOND + text[second]] : -1;
      if ((classes[text[at + lowByte]] & follows) !== 0) break;
    }
    return at;
  }

  /** Reading a string is the slow part, so each code unit is read once. */
  nextInString(text: string, at: number, stop: number): number {
    const { classes } = this;
    for (let starts = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at) & 0xff;
      if ((starts & classes[SECOND + unit]) !== 0) return at - 1;
      if (at >= stop) return at;
      starts = classes[unit];
      if (starts !== 0 && at + 1 === text.length) return at;
    }
    return at;
  }
}

/** The bytes that differ from `byte` in `ignoredBits` alone. */
function bytesLike(byte: number, ignoredBits: number): number[] {
  const bytes = [byte];
  for (let bits = ignoredBits; bits > 0; bits = (bits - 1) & ignoredBits) bytes.push(byte ^ bits);
  return bytes;
}
