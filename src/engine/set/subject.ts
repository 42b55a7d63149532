import type { ByteReader, FoldMap } from '../../pattern/folding.js';
import { createReader } from '../js/reader.js';
import type { Window } from '../windows.js';

/** The text as the TypeScript engine's checks compare it: plain bytes, or a copy made only where they look. */
export class Subject {
  readonly bytes: Uint8Array;
  /** The position in the text of the first of `bytes`, and of their end. */
  readonly base: number;
  readonly end: number;
  private readonly read: ByteReader | undefined;
  /** Checks only move on, so each byte is copied at most once. */
  private filled: number;

  constructor(folding: FoldMap | undefined, { text, shift, end }: Window, reach: number) {
    const isPlain = folding === undefined && typeof text !== 'string';
    this.end = Math.min(end, reach);
    this.base = isPlain ? 0 : shift;
    this.bytes = isPlain ? text : new Uint8Array(this.end - shift);
    this.read = isPlain ? undefined : createReader(folding, text, shift);
    this.filled = isPlain ? this.end : 0;
  }

  fill(start: number, end: number): void {
    if (end <= this.filled) return;
    for (let at = Math.max(start, this.filled); at < end; at++)
      this.bytes[at - this.base] = (this.read as ByteReader)(at);
    this.filled = end;
  }
}
