import { StringBuilder } from './string-builder.js';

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
