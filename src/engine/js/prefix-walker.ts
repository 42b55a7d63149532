import type { Pattern } from '../../pattern/pattern.js';
import type { Walker } from '../matcher.js';
import type { Tally } from '../tally.js';

/** Carries the length of the needle's prefix that is matched, as Knuth–Morris–Pratt does. */
export class PrefixWalker implements Walker {
  depth: number = 0;
  readonly firstByte: number;
  private readonly needle: Uint8Array;
  private readonly borders: Int32Array;
  private readonly unitSize: number;

  constructor(pattern: Pattern) {
    this.needle = pattern.bytes;
    this.borders = pattern.prefixFunction();
    this.unitSize = pattern.unitSize;
    this.firstByte = pattern.folding === undefined ? pattern.bytes[0] : -1;
  }

  step(byte: number, end: number, tally: Tally): void {
    const { needle, borders } = this;
    let { depth } = this;
    for (; depth > 0 && needle[depth] !== byte; tally.work++) depth = borders[depth];
    if (needle[depth] === byte && ++depth === needle.length) {
      const isAligned = (end - depth) % this.unitSize === 0;
      if (isAligned) tally.add(end - depth, depth);
      depth = isAligned && !tally.overlapping ? 0 : borders[depth];
    }
    this.depth = depth;
  }

  finish(): void {
    this.reset();
  }

  reset(): void {
    this.depth = 0;
  }
}
