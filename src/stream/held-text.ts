// What a stream of text holds back of earlier chunks.

import { StringBuilder } from '../results/string-builder.js';

/** Input with no end to a record, or to a merged match, must not be able to use up all memory. */
export const MAX_HELD_LENGTH = 256 * 1024 * 1024;

class HeldBuilder extends StringBuilder {
  /** However large the heap is, since many streams may share it. */
  protected override mayStay(): boolean {
    return false;
  }

  /** The pieces may be tiny, and links between them would take far more memory than their text. */
  override toString(): string {
    this.pieces = [this.pieces.join('')];
    return super.toString();
  }
}

/**
 * Reading a string that has been added to makes the host copy all of it, so what is added waits in `back` until
 * `front` has been used up. Each unit is then copied O(1) times.
 */
export class HeldText {
  private back: StringBuilder | undefined = undefined;

  constructor(
    /** The offset of `front`. */
    private start: number,
    private front: string,
  ) {}

  append(text: string): void {
    const back = (this.back ??= new HeldBuilder());
    back.append(text);
    // The stream's own limit comes first. Where that has been raised, it ends with what could never be given.
    if (back.length > MAX_HELD_LENGTH) this.checkRoom(back, '');
  }

  /** The text from `start` to `end`, and then `tail`. */
  slice(start: number, end: number, tail: string): string {
    const front = this.frontUpTo(end, tail);
    const isWhole = end - start === front.length;
    return (isWhole ? front : front.slice(start - this.start, end - this.start)) + tail;
  }

  dropBefore(offset: number): void {
    if (offset <= this.start) return;
    this.front = this.frontUpTo(offset, '').slice(offset - this.start);
    this.start = offset;
  }

  private frontUpTo(end: number, tail: string): string {
    const { back } = this;
    if (back !== undefined && end > this.start + this.front.length) {
      this.checkRoom(back, tail);
      this.front += back.toString();
      this.back = undefined;
    }
    return this.front;
  }

  private checkRoom(back: StringBuilder, tail: string): void {
    const limit = back.passedLimit(this.front + tail);
    if (limit)
      throw new RangeError(
        `the record or match at offset ${this.start} is longer than fits ${limit}`,
      );
  }
}
