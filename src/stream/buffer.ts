// What a result sees of its text: all of it in memory, or a stream's held-back part and its new chunk,
// side by side.

import type { TextAtHand } from '../finder/cursor.js';
import { ByteQueue, NO_BYTES } from '../input/byte-queue.js';
import { subarray, type Text, viewRange } from '../input/bytes.js';
import { StringBuilder } from '../results/string-builder.js';

/** A chunk is joined to what was held back by this much of it, in the hope that the rest need not be copied. */
const MIN_SEAM = 256;
/** Copying a rest up to this long costs less than a step of its own. */
const MAX_JOINED_REST = 4096;

export interface Block<Piece extends Text> extends TextAtHand {
  readonly text: Piece;
  /** The chunk must stay as it is until `refill` has given `false`. */
  push(chunk: Piece): void;
  /** Says that no more chunks come. */
  finish(): void;
  /**
   * Lets go of the text before `keptFrom`, and takes more in, if there is any. Only the text from
   * `searchedFrom` on has to stay in `text`.
   */
  refill(keptFrom: number, searchedFrom: number): boolean;
  /** Any of the text that is kept, by its offsets. Bytes are valid until the next `refill`. */
  slice(start: number, end: number): Piece;
}

export class ByteBlock implements Block<Uint8Array> {
  text: Uint8Array = NO_BYTES;
  start: number;
  end: number;
  isFinal: boolean = false;
  private chunk: Uint8Array = NO_BYTES;
  private chunkStart: number;
  /** Has the bytes of `text`, unless that is the chunk. */
  private readonly held: ByteQueue = new ByteQueue();

  /** `position` is the offset of the first chunk. */
  constructor(position: number = 0) {
    this.start = this.end = this.chunkStart = position;
  }

  push(chunk: Uint8Array): void {
    this.chunk = chunk;
    this.chunkStart = this.end;
  }

  finish(): void {
    this.isFinal = true;
  }

  refill(keptFrom: number, searchedFrom: number): boolean {
    const { chunk, chunkStart, held, end } = this;
    const from = Math.min(Math.max(Math.min(keptFrom, searchedFrom), this.start), end);
    const taken = end - chunkStart;
    if (taken < chunk.length && from >= chunkStart) {
      held.drop();
      this.show(chunk, chunkStart);
      return true;
    }
    if (held.length > 0) held.drop(from - this.start);
    else held.append(this.text, from - this.start);
    const hasMore = taken < chunk.length;
    const seamEnd = taken + MIN_SEAM + held.length;
    if (hasMore)
      held.append(chunk, taken, chunk.length - seamEnd > MAX_JOINED_REST ? seamEnd : chunk.length);
    else this.push(NO_BYTES);
    this.show(held.length > 0 ? held.view() : NO_BYTES, from);
    return hasMore;
  }

  slice(start: number, end: number): Uint8Array {
    return viewRange(this.text, start - this.start, end - this.start);
  }

  private show(text: Uint8Array, start: number): void {
    this.text = text;
    this.start = start;
    this.end = start + text.length;
  }
}

export class StringBlock implements Block<string> {
  text: string = '';
  start: number = 0;
  end: number = 0;
  isFinal: boolean = false;
  private chunk: string = '';
  /** What is kept before `text`, if anything. */
  private earlier: StringQueue | undefined = undefined;

  push(chunk: string): void {
    this.chunk = chunk;
  }

  finish(): void {
    this.isFinal = true;
  }

  refill(keptFrom: number, searchedFrom: number): boolean {
    const { chunk, text, start, end } = this;
    if (chunk === '') return false;
    const from = Math.min(Math.max(searchedFrom, start), end);
    this.keep(keptFrom, from);
    this.text = from === end ? chunk : text.slice(from - start) + chunk;
    this.start = from;
    this.end += chunk.length;
    this.chunk = '';
    return true;
  }

  slice(from: number, to: number): string {
    const { text, start, earlier } = this;
    if (from >= start) return text.slice(from - start, to - start);
    const head = (earlier as StringQueue).slice(from, Math.min(to, start));
    return to > start ? head + text.slice(0, to - start) : head;
  }

  /** Sets aside the text from `from` up to `to`, where `text` will start. */
  private keep(from: number, to: number): void {
    const { text, start, earlier } = this;
    this.earlier = undefined;
    if (from >= to) return;
    if (earlier === undefined || from >= start) {
      this.earlier = new StringQueue(from, this.slice(from, to));
      return;
    }
    earlier.dropBefore(from);
    earlier.append(text.slice(0, to - start));
    this.earlier = earlier;
  }
}

/** A haystack in memory. */
export class WholeBlock<Piece extends Text> implements Block<Piece> {
  readonly text: Piece;
  readonly start: number = 0;
  readonly end: number;
  readonly isFinal: boolean = true;

  constructor(text: Piece) {
    this.text = text;
    this.end = text.length;
  }

  push(): void {}

  finish(): void {}

  refill(): boolean {
    return false;
  }

  slice(start: number, end: number): Piece {
    const { text } = this;
    return (
      typeof text === 'string' ? text.slice(start, end) : subarray(text, start, end)
    ) as Piece;
  }
}

/** Most records come in a few pieces, which `+` links for less than a builder costs. Each link takes heap. */
const MAX_LINKS = 8;
/** Longer pieces go to the builder, which watches the heap. */
const MAX_LINKED_LENGTH = 1024;

/**
 * The text that a stream keeps. Reading a string that has been added to makes the host copy all of
 * it, so what is added waits in `back` until `front` has been used up. Each unit is then copied O(1) times.
 */
export class StringQueue {
  /** The offset of `front`. */
  private start: number;
  private front: string;
  private back: StringBuilder | undefined = undefined;
  private appends: number = 0;

  constructor(start: number, text: string) {
    this.start = start;
    this.front = text;
  }

  append(text: string): void {
    if (this.appends++ < MAX_LINKS && this.back === undefined && text.length <= MAX_LINKED_LENGTH) {
      this.front += text;
      return;
    }
    const back = (this.back ??= new StringBuilder());
    back.append(text);
    if (back.isFull) {
      const length = this.front.length + back.length;
      throw new RangeError(
        `the record or match at offset ${this.start} is longer than the memory left allows (${length} code units)`,
      );
    }
  }

  slice(start: number, end: number): string {
    const front = this.frontUpTo(end);
    const isWhole = end - start === front.length;
    return isWhole ? front : front.slice(start - this.start, end - this.start);
  }

  dropBefore(offset: number): void {
    if (offset <= this.start) return;
    this.front = this.frontUpTo(offset).slice(offset - this.start);
    this.start = offset;
  }

  private frontUpTo(end: number): string {
    if (end > this.start + this.front.length) {
      this.front += this.back?.toString() ?? '';
      this.back = undefined;
    }
    return this.front;
  }
}
