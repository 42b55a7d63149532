// The search for a needle with wildcards, across which no shift rule holds. The twin of
// assembly/needle/masked.ts.

import type { Matches } from '../finder/matches.js';
import type { Pattern } from './pattern.js';
import { WordSkip } from './word-skip.js';

export function byMask(
  pattern: Pattern,
  text: Uint8Array,
  firstShift: number,
  finalShift: number,
  matches: Matches,
): number {
  const { bytes, wildBits } = pattern;
  const { length } = bytes;
  const { direction } = matches.request;
  const skip = new WordSkip(pattern, text, firstShift, finalShift, direction);
  const run = new ByteRun(text, direction);
  let isMatch = false;
  let shift = skip.next(firstShift);
  while (direction * (finalShift - shift) >= 0 && !matches.isFull) {
    if (!run.repeats(shift, length)) {
      const matched = countMasked(bytes, wildBits as Uint8Array, text, shift, length);
      matches.work += matched + 1;
      isMatch = matched === length;
    }
    if (isMatch) matches.addAt(shift, length);
    shift = skip.next(shift + direction * (isMatch && !matches.request.overlapping ? length : 1));
  }
  matches.work += skip.work;
  return shift;
}

/** How many of the needle's first `count` bytes match at `shift`. */
export function countMasked(
  bytes: Uint8Array,
  wildBits: Uint8Array,
  text: Uint8Array,
  shift: number,
  count: number,
): number {
  let matched = 0;
  while (matched < count && (text[shift + matched] & ~wildBits[matched]) === bytes[matched])
    matched++;
  return matched;
}

/** In a run of one byte, each shift shows the needle what the last did, and need not be compared. */
class ByteRun {
  private readonly text: Uint8Array;
  private readonly direction: number;
  /** The first byte, in the direction of the search, that is not known to be in the run. */
  private edge: number = Number.NaN;
  private byte: number = -1;
  /** Whether all bytes at the last shift were in the run. */
  private isWhole: boolean = false;

  constructor(text: Uint8Array, direction: number) {
    this.text = text;
    this.direction = direction;
  }

  /** Whether the `length` bytes at `shift` lie in a run that held those at the last shift too. */
  repeats(shift: number, length: number): boolean {
    const { text, direction } = this;
    const near = direction > 0 ? shift : shift + length - 1;
    const beyond = near + direction * length;
    const goesOn = direction * (this.edge - near) >= 0 && text[near] === this.byte && this.isWhole;
    if (!(direction * (this.edge - near) > 0)) {
      this.edge = near;
      this.byte = text[near];
    }
    while (this.edge !== beyond && text[this.edge] === this.byte) this.edge += direction;
    this.isWhole = this.edge === beyond;
    return goesOn && this.isWhole;
  }
}
