// A quick and generous test of whether a match can start somewhere, by the low bytes of two code units.

import type { Units } from '../text/encodings.js';

const SECOND = 256;

export class Openings {
  /** First bytes fall into 32 classes. For each first byte its class, then for each second byte those that it can follow. */
  private readonly classes: Int32Array = new Int32Array(2 * SECOND);
  private readonly units: Units;

  constructor(units: Units) {
    this.units = units;
  }

  /** Without `seconds`, anything may follow. */
  allow(firsts: readonly number[], seconds: readonly number[] = bytesLike(0, 0xff)): void {
    let own = 0;
    for (const first of firsts) own |= this.classes[first] = 1 << first;
    for (const second of seconds) this.classes[SECOND + second] |= own;
  }

  /** For a needle whose bytes may differ in `ignoredBits`. */
  allowNeedle(bytes: Uint8Array, ignoredBits: Uint8Array | undefined): void {
    const { unitSize, lowByte } = this.units;
    const like = (at: number): number[] => bytesLike(bytes[at], ignoredBits?.[at] ?? 0);
    this.allow(like(lowByte), bytes.length > unitSize ? like(unitSize + lowByte) : undefined);
  }

  /** The first index from `at` on where a match can start, or one from `stop` on. */
  next(text: Uint8Array | string, at: number, stop: number): number {
    const { classes } = this;
    if (typeof text === 'string') {
      for (; at < stop; at++) {
        const follows =
          at + 1 < text.length ? classes[SECOND + (text.charCodeAt(at + 1) & 0xff)] : -1;
        if ((classes[text.charCodeAt(at) & 0xff] & follows) !== 0) break;
      }
      return at;
    }
    const { unitSize, lowByte } = this.units;
    for (; at < stop; at += unitSize) {
      const second = at + lowByte + unitSize;
      const follows = second < text.length ? classes[SECOND + text[second]] : -1;
      if ((classes[text[at + lowByte]] & follows) !== 0) break;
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
