import type { Pattern } from '../../pattern/pattern.js';
import type { Walker } from '../pass.js';
import type { Tally } from '../tally.js';

/** Carries the length of the needle's prefix that is matched, as Knuth–Morris–Pratt does. */
export class PrefixWalker implements Walker {
  depth: number = 0;
  stop: number = Infinity;
  private aligned: number = 0;
  private readonly needle: Uint8Array;
  private readonly borders: Int32Array;
  private readonly unitSize: number;

  constructor(pattern: Pattern) {
    this.needle = pattern.bytes;
    this.borders = pattern.prefixFunction();
    this.unitSize = pattern.unitSize;
  }

  begin(start: number): void {
    this.aligned = start;
    this.depth = 0;
  }

  step(byte: number, end: number, tally: Tally): void {
    const { needle, borders } = this;
    let { depth } = this;
    for (; depth > 0 && needle[depth] !== byte; tally.work++) depth = borders[depth];
    if (needle[depth] === byte && ++depth === needle.length) {
      const start = end - depth;
      const counts = start < this.stop && (start - this.aligned) % this.unitSize === 0;
      if (counts) tally.add(start, depth);
      depth = counts && !tally.overlapping ? 0 : borders[depth];
    }
    this.depth = depth;
  }
}
