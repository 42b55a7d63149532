// The one mechanism for chunk edges. An engine finds the matches inside a chunk. Those near an edge
// are found by a walker, which carries its state from chunk to chunk, so that a chunk costs its own
// length however long the needles are.

import { PrefixWalker } from '../engine/js/prefix-walker.js';
import type { Pass, Walker } from '../engine/matcher.js';
import type { NeedlePass } from '../engine/search.js';
import type { SetPass } from '../engine/set/search.js';
import type { Tally } from '../engine/tally.js';
import { viewRange } from '../input/bytes.js';
import { alignUp } from '../search/stretches.js';
import { EdgeReader } from './edge-reader.js';
import type { ChunkSearch, StreamRange } from './search-types.js';

/** Below this many bytes, the walker is done before an engine has started. */
const MIN_BYTES_FOR_ENGINE = 48;

export class PassSearch implements ChunkSearch {
  readonly matcher: Pass;
  readonly tally: Tally;
  position: number;
  private readonly range: StreamRange;
  private readonly walker: Walker;
  /** Only for a search that ignores case. */
  private readonly reader: EdgeReader | undefined;
  /** The stream offset up to which the walker has read. */
  private walked: number;
  private hasEnded: boolean = false;

  constructor(matcher: Pass, tally: Tally, { start, stop, end }: StreamRange, position: number) {
    this.matcher = matcher;
    this.tally = tally;
    this.position = position;
    this.walked = alignUp(matcher, start);
    this.range = { start: this.walked, stop, end: Math.min(end, stop - 1 + matcher.maxLength) };
    this.walker = createWalker(matcher, stop);
    this.reader = matcher.folding && new EdgeReader(matcher.folding);
  }

  get isDone(): boolean {
    return this.tally.isFull || this.hasEnded || this.position >= this.range.end;
  }

  get decided(): number {
    if (this.isDone) return this.position;
    return Math.min(Math.max(this.walked - this.walker.depth, this.tally.resumeAt), this.position);
  }

  push(chunk: Uint8Array): void {
    const { range, position: origin } = this;
    const start = Math.max(range.start - origin, 0);
    const end = Math.min(range.end - origin, chunk.length);
    if (start < end && !this.isDone) this.searchBytes(viewRange(chunk, start, end), origin + start);
    this.position += chunk.length;
    if (this.position >= range.end) this.end();
  }

  end(): void {
    if (!this.hasEnded) this.walker.finish(this.walked, this.tally);
    this.hasEnded = true;
  }

  private searchBytes(bytes: Uint8Array, origin: number): void {
    const { matcher, tally, walker } = this;
    const { maxLength } = matcher;
    const settled = this.reader?.enter(bytes, origin) ?? bytes.length;
    if (walker.depth > 0 || this.walked < origin) this.walk(bytes, origin, settled, true);
    const ahead = origin + settled - this.walked;
    if (ahead >= Math.max(maxLength, MIN_BYTES_FOR_ENGINE) && !tally.isFull) {
      const first = alignUp(matcher, Math.max(this.walked - walker.depth, tally.resumeAt));
      const last = origin + settled - maxLength;
      // The walker's positions are stream offsets, and the engine's are indexes in the chunk.
      tally.origin = origin;
      matcher.search(
        bytes,
        first - origin,
        Math.min(last, this.range.stop - 1) - origin,
        bytes.length,
        tally,
      );
      tally.origin = 0;
      walker.reset(this.walked);
      this.walked = Math.max(last + 1, tally.resumeAt);
    }
    this.walk(bytes, origin, settled, false);
    this.reader?.leave();
  }

  /** Reads on to `end`; with `edgeOnly`, only while a match may have begun in earlier chunks. */
  private walk(bytes: Uint8Array, origin: number, end: number, edgeOnly: boolean): void {
    const { tally, walker, reader } = this;
    const { firstByte } = walker;
    const start = (this.walked - origin) | 0;
    let index = start;
    while (index < end && !(edgeOnly && index >= walker.depth) && !tally.isFull) {
      if (firstByte >= 0 && walker.depth === 0) {
        while (index < end && bytes[index] !== firstByte) index++;
        if (index === end) break;
      }
      const byte = reader === undefined ? bytes[index] : reader.foldedByte(index);
      walker.step(byte, origin + ++index, tally);
    }
    tally.work += index - start;
    this.walked = origin + index;
  }
}

/** A needle's walker is bundled only with streams, and a set's only with sets. */
function createWalker(pass: Pass, stop: number): Walker {
  if (pass.isSet) return (pass as SetPass).createWalker(stop);
  return new PrefixWalker((pass as NeedlePass).plan.pattern);
}
