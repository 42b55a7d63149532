// The one mechanism for chunk edges. An engine finds the matches inside a chunk. Those that cross
// an edge are found by carrying the length of the matched prefix, as Knuth–Morris–Pratt does, so
// that a chunk costs its own length however long the needle is.

import type { Plan } from '../engine/engine.js';
import { OffsetList } from '../engine/offset-list.js';
import { search } from '../engine/search.js';
import type { Tally } from '../engine/tally.js';
import type { Range } from '../input/range.js';
import { EdgeReader } from './edge-reader.js';

/** Below this many bytes, the prefix matcher is done before an engine has started. */
const MIN_BYTES_FOR_ENGINE = 48;

const WHOLE_STREAM: Range = { start: 0, end: Infinity };

export class ChunkSearch {
  /** The stream offset of the next chunk. */
  position: number;
  readonly tally: Tally;
  private readonly plan: Plan;
  private readonly range: Range;
  private readonly reader: EdgeReader;
  /** The stream offset up to which the prefix matcher has read. */
  private fed: number;
  /** The longest prefix of the needle that ends there. */
  private matched: number = 0;

  constructor(plan: Plan, tally: Tally, range: Range = WHOLE_STREAM, position: number = 0) {
    this.plan = plan;
    this.tally = tally;
    this.range = { start: roundUp(range.start, plan.pattern.unitSize), end: range.end };
    this.position = position;
    this.fed = this.range.start;
    this.reader = new EdgeReader(plan.pattern.folding);
  }

  get matchLength(): number {
    return this.plan.pattern.bytes.length;
  }

  /** Whether later chunks can add nothing. */
  get isDone(): boolean {
    return this.tally.isFull || this.position >= this.range.end;
  }

  /** How many of the latest bytes may yet turn out to begin a match. */
  get undecided(): number {
    return this.isDone ? 0 : Math.max(this.position - this.fed + this.matched, 0);
  }

  /** As `push`, and gives the stream offsets of the matches that end in the chunk. */
  findIn(chunk: Uint8Array): Float64Array {
    const offsets = (this.tally.offsets = new OffsetList());
    this.push(chunk);
    this.tally.offsets = undefined;
    return offsets.toArray();
  }

  /** Adds the matches that end in the chunk to the tally. */
  push(chunk: Uint8Array): void {
    const origin = this.position;
    const start = Math.max(this.range.start - origin, 0);
    const end = Math.min(this.range.end - origin, chunk.length);
    this.position += chunk.length;
    if (start >= end || this.tally.isFull) return;
    const whole = end - start === chunk.length;
    this.searchBytes(whole ? chunk : chunk.subarray(start, end), origin + start);
  }

  private searchBytes(bytes: Uint8Array, origin: number): void {
    const { plan, tally, matchLength } = this;
    const settled = this.reader.enter(bytes, origin);
    this.matchPrefixes(bytes, origin, settled, true);
    const head = this.fed - origin;
    if (settled - head >= Math.max(matchLength, MIN_BYTES_FOR_ENGINE) && !tally.isFull) {
      const start = roundUp(this.fed - this.matched, plan.pattern.unitSize) - origin;
      search(plan, bytes, start, bytes.length, tally, origin);
      const resumeAt = tally.overlapping || tally.count === 0 ? 0 : tally.last + matchLength;
      this.fed = Math.max(origin + settled - matchLength + 1, resumeAt);
      this.matched = 0;
    }
    this.matchPrefixes(bytes, origin, settled, false);
    this.reader.leave();
  }

  /** Reads on to `end`; with `edgeOnly`, only while the matched prefix began in earlier chunks. */
  private matchPrefixes(bytes: Uint8Array, origin: number, end: number, edgeOnly: boolean): void {
    const { tally, reader } = this;
    const { pattern } = this.plan;
    const { bytes: needle, folding } = pattern;
    const borders = pattern.prefixFunction();
    const start = this.fed - origin;
    let { matched } = this;
    let index = start;
    if (tally.isFull) return;
    while (index < end && !(edgeOnly && index >= matched)) {
      if (matched === 0 && folding === undefined) index = skipTo(needle[0], bytes, index, end - 1);
      const byte = folding === undefined ? bytes[index] : reader.foldedByte(index);
      index++;
      for (; matched > 0 && needle[matched] !== byte; tally.work++) matched = borders[matched];
      if (needle[matched] !== byte || ++matched < needle.length) continue;
      const offset = origin + index - matched;
      const isAligned = offset % pattern.unitSize === 0;
      matched = isAligned && !tally.overlapping ? 0 : borders[matched];
      if (isAligned) tally.addOffset(offset);
      if (tally.isFull) break;
    }
    tally.work += index - start;
    this.fed = origin + index;
    this.matched = matched;
  }
}

function skipTo(byte: number, bytes: Uint8Array, start: number, last: number): number {
  let index = start;
  while (index < last && bytes[index] !== byte) index++;
  return index;
}

function roundUp(offset: number, unitSize: number): number {
  return Math.ceil(offset / unitSize) * unitSize;
}
