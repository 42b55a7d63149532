// The kernel's copy of a slice, as the steps on that slice share it: each finder's search, and then the splice or the
// line index.

import type { Text } from '../input/bytes.js';
import { UNSET } from '../input/numbers.js';

/** Counts the times that the kernel's text has been overwritten. */
let overwrites = 0;

export function outdateCopies(): void {
  overwrites++;
}

/** It belongs to one search, which must `forget` it before code of the user's can change the text. */
export class SharedCopy {
  private text: Text | undefined = undefined;
  private start: number = UNSET;
  private end: number = UNSET;
  private address: number = 0;
  private madeAt: number = UNSET;

  /** Where the text's bytes from `start` to `end` lie, or -1 if they must be copied. */
  addressOf(text: Text, start: number, end: number): number {
    const isIntact = this.madeAt === overwrites && this.text === text;
    return isIntact && start >= this.start && end <= this.end
      ? this.address + start - this.start
      : -1;
  }

  note(text: Text, start: number, end: number, address: number): void {
    this.text = text;
    this.start = start;
    this.end = end;
    this.address = address;
    this.madeAt = overwrites;
  }

  forget(): void {
    this.text = undefined;
  }
}
