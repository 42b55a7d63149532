// The sink that hands a whole stream back: each match, and the text between matches as soon as it is certain.

import { readOptions } from '../core/arguments.js';
import { min, UNSET } from '../core/numbers.js';
import { asIndex, type PieceOf, piecesOf, type Text } from '../input/text.js';
import { compileQuery } from '../query/query.js';
import { endsInHighSurrogate } from '../text/characters.js';
import { type ByteBuffer, bufferFor } from './buffer.js';
import { MAX_HELD_LENGTH } from './held-text.js';
import { requestReplacing } from './replace-sink.js';
import { SearchSink } from './search-sink.js';
import type { ReplacerOptions, Segment } from './types.js';

/** The `index` of the text between matches. */
const BETWEEN = -1;
/** Heap bytes for a `Segment` without its data. */
const SEGMENT_SIZE = 48;
/** So many segments take about 5 MB. A larger portion could fill a small heap before the rest is counted. */
const MAX_PORTION = 32 * 1024;

export class SegmentSink extends SearchSink<Text, Segment[]> {
  readonly items = {
    name: 'segments',
    overhead: SEGMENT_SIZE,
    atMatch: 1,
    beforeMatch: 1,
  } as const;
  /** Where the next segment starts. */
  private start: number = UNSET;
  /** Makes views of the chunk, during one `take`. */
  private viewOf: PieceOf<Uint8Array> | undefined = undefined;

  constructor(needle: unknown, given: ReplacerOptions | undefined) {
    const options = readOptions(given);
    const query = compileQuery(needle, options);
    super(query, requestReplacing(needle, options), bufferFor(query, options));
    this.start = 0;
  }

  override get keptFrom(): number {
    return this.start;
  }

  /** The segments of a chunk that `push` has skipped: it is all text between matches. */
  takeSkipped(text: Text): Segment[] {
    const { start: offset } = this;
    this.start += text.length;
    return text.length > 0 ? [{ data: text, offset, index: BETWEEN }] : [];
  }

  protected override maySkip(text: Text): boolean {
    return this.start === this.buffer.end && !this.failure && !endsInHighSurrogate(text);
  }

  protected override get isBehind(): boolean {
    return this.matches.length > 0;
  }

  protected take(): Segment[] {
    const segments = this.takePortion();
    this.viewOf = undefined;
    return segments;
  }

  private takePortion(): Segment[] {
    const { matches } = this;
    const segments: Segment[] = [];
    for (; matches.taken < matches.length && segments.length < MAX_PORTION; matches.taken++) {
      const offset = matches.offsetAt(matches.taken);
      const end = matches.endAt(matches.taken);
      this.addBetween(offset, segments);
      if (end - offset > MAX_HELD_LENGTH) return this.refuseMatch(segments);
      this.add(end, matches.indexAt(matches.taken), segments);
    }
    matches.compact();
    if (this.isBehind) return segments;
    const { growing } = this.cursor;
    const isTooLong = growing !== undefined && growing.end - growing.offset > MAX_HELD_LENGTH;
    this.addBetween(isTooLong ? growing.offset : this.certainEnd(), segments);
    return isTooLong ? this.refuseMatch(segments) : segments;
  }

  /** How far the text after the last match is given now. */
  private certainEnd(): number {
    const { buffer, decided, start } = this;
    if (this.isText) {
      // Half of a surrogate pair waits for the other, since whoever encodes the segments would spoil both.
      const mayCut = decided > start && !this.hasEnded;
      return mayCut && endsInHighSurrogate(buffer.slice(decided - 1, decided))
        ? decided - 1
        : decided;
    }
    // A chunk may take several steps. Its own bytes wait for the last, so that they make one view.
    const { chunk, chunkStart, end } = buffer as ByteBuffer;
    const isLastStep = !this.hasMoreToSearch && end === chunkStart + chunk.length;
    return isLastStep ? decided : min(decided, chunkStart);
  }

  /** Bytes that were held back make a segment of their own, so that the chunk's need no copy. */
  private addBetween(end: number, segments: Segment[]): void {
    if (!this.isText) {
      const { chunkStart } = this.buffer as ByteBuffer;
      if (end > chunkStart) this.add(chunkStart, BETWEEN, segments);
    }
    this.add(end, BETWEEN, segments);
  }

  /** Adds the text up to `end`, if there is any. */
  private add(end: number, index: number, segments: Segment[]): void {
    const { start: offset } = this;
    if (end <= offset) return;
    segments.push({ data: this.dataOf(offset, end), offset, index });
    this.start = end;
  }

  private dataOf(start: number, end: number): Text {
    if (this.isText) return this.buffer.slice(start, end);
    const buffer = this.buffer as ByteBuffer;
    const { chunk, chunkStart } = buffer;
    if (start >= chunkStart) {
      if (end - start === chunk.length) return chunk;
      this.viewOf ??= piecesOf(chunk);
      return this.viewOf(asIndex(start - chunkStart), asIndex(end - chunkStart));
    }
    const copy = buffer.allocate(end - start);
    copy.set(buffer.slice(start, end));
    return copy;
  }

  /** The error is thrown once the segments before it have been given. */
  private refuseMatch(segments: Segment[]): Segment[] {
    const message = `the merged match at offset ${this.start} is longer than 256 MiB, which is the most that a segment holds`;
    this.failure = { error: new RangeError(message) };
    return segments;
  }
}
