// The skip loop for needles too short for groups: tests up to four of their bytes at four shifts
// at a time, in the lanes of a 32-bit word.

import type { Direction } from '../finder/request.js';
import type { Pattern } from './pattern.js';

const EVERY_LANE = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
const LOW_BITS = 0x7f7f7f7f;

export class WordSkip implements Skip {
  work: number = 0;
  private readonly view: DataView;
  private readonly first: number;
  private readonly last: number;
  private readonly direction: Direction;
  private readonly positions: number[];
  private readonly ignoredWords: Int32Array;
  private readonly words: Int32Array;
  private readonly lanes: number;

  constructor(
    pattern: Pattern,
    text: Uint8Array,
    shift: number,
    finalShift: number,
    direction: Direction,
  ) {
    const { bytes, folding, unitSize } = pattern;
    const end = bytes.length - 1;
    const ignored = (position: number): number => folding?.ignoredBits[position] ?? 0;
    this.view = new DataView(text.buffer, text.byteOffset, text.length);
    this.first = Math.min(shift, finalShift);
    this.last = Math.max(shift, finalShift);
    this.direction = direction;
    this.positions = [0, Math.min(1, end), Math.max(end - 1, 0), end];
    this.ignoredWords = Int32Array.from(this.positions, (at: number): number =>
      Math.imul(ignored(at), EVERY_LANE),
    );
    this.words = Int32Array.from(this.positions, (at: number): number =>
      Math.imul(bytes[at] | ignored(at), EVERY_LANE),
    );
    // Backward, a word ends at the shift instead of starting there, so the other lanes are aligned.
    this.lanes = unitSize === 1 ? HIGH_BITS : direction > 0 ? 0x00800080 : 0x80008000 | 0;
  }

  next(shift: number): number {
    const { view, first, direction, lanes, positions, words, ignoredWords } = this;
    const behind = direction > 0 ? 0 : 3;
    const lastWord = this.last - 3;
    const step = 4 * direction;
    const { 1: position1, 2: position2, 3: position3 } = positions;
    const { 0: word0, 1: word1, 2: word2, 3: word3 } = words;
    const { 0: ignored0, 1: ignored1, 2: ignored2, 3: ignored3 } = ignoredWords;
    let at = shift - behind;
    let passed = 0;
    for (; at >= first && at <= lastWord; at += step) {
      const unequal =
        ((view.getInt32(at, true) | ignored0) ^ word0) |
        ((view.getInt32((at + position1) | 0, true) | ignored1) ^ word1) |
        ((view.getInt32((at + position2) | 0, true) | ignored2) ^ word2) |
        ((view.getInt32((at + position3) | 0, true) | ignored3) ^ word3);
      passed = ~(((unequal & LOW_BITS) + LOW_BITS) | unequal) & lanes;
      if (passed !== 0) break;
    }
    const nearest = direction > 0 ? passed & -passed : passed;
    const next = at + (passed === 0 ? behind : (31 - Math.clz32(nearest)) >> 3);
    this.work += Math.abs(next - shift) + 4;
    return next;
  }
}

/** Jumps over shifts that cannot match, reading the caller's text where it lies. */
export interface Skip {
  /** Text bytes or groups read so far. */
  work: number;
  /** Gives a shift from `shift` on, with no match before it. It may lie outside the range. */
  next(shift: number): number;
}
