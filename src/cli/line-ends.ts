import { Scanner } from '../stream/scanner.js';
import type { CompileOptions } from '../types.js';
import type { TextFormat } from './text-format.js';

/** Finds where lines end: at each CR, and at each LF that does not follow one. */
export class LineEnds {
  private readonly returns: Scanner;
  private readonly feeds: Scanner;
  private readonly unitSize: number;
  private afterReturn: number = -1;

  constructor({ encoding }: TextFormat, engine: CompileOptions['engine']) {
    this.returns = new Scanner('\r', { encoding: encoding.name, engine });
    this.feeds = new Scanner('\n', { encoding: encoding.name, engine });
    this.unitSize = encoding.unitSize;
  }

  push(chunk: Uint8Array): Float64Array {
    const returns = this.returns.push(chunk);
    const feeds = this.feeds.push(chunk);
    if (returns.length === 0) return feeds[0] === this.afterReturn ? feeds.subarray(1) : feeds;
    const ends = new Float64Array(returns.length + feeds.length);
    let count = 0;
    for (let r = 0, f = 0; r < returns.length || f < feeds.length; ) {
      if (f === feeds.length || (r < returns.length && returns[r] < feeds[f])) {
        this.afterReturn = returns[r] + this.unitSize;
        ends[count++] = returns[r++];
      } else if (feeds[f++] !== this.afterReturn) ends[count++] = feeds[f - 1];
    }
    return ends.subarray(0, count);
  }
}
