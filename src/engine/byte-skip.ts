// Skips to the next copy of one needle byte with Node's `memchr`, which needs no copy of the text.

import type { Direction } from '../pattern/shift-tables.js';
import { canAffordHit, type Skip } from './skip.js';

export class ByteSkip implements Skip {
  work: number = 0;
  /** The text's bytes under the sought one, for each shift from `first` on. */
  private readonly column: Uint8Array;
  private readonly byte: number;
  /** A second byte, which rules out most hits without a return to the caller. */
  private readonly otherColumn: Uint8Array;
  private readonly otherByte: number;
  private readonly first: number;
  private readonly direction: Direction;

  /** `text` is a native `Buffer`, and `positions` has the rarest byte of the needle first. */
  constructor(
    needle: Uint8Array,
    positions: readonly number[],
    text: Uint8Array,
    first: number,
    last: number,
    direction: Direction,
  ) {
    const [position, other = position] = positions;
    this.column = text.subarray(first + position, last + position + 1);
    this.byte = needle[position];
    this.otherColumn = text.subarray(first + other);
    this.otherByte = needle[other];
    this.first = first;
    this.direction = direction;
  }

  next(shift: number): number {
    const { column, byte, first, direction } = this;
    const from = shift - first;
    let index = from;
    for (let hits = 0; index >= 0 && index < column.length; hits++, index += direction) {
      index = direction > 0 ? column.indexOf(byte, index) : column.lastIndexOf(byte, index);
      if (index < 0) index = direction > 0 ? column.length : -1;
      else if (this.otherColumn[index] !== this.otherByte && canAffordHit(hits, index - from))
        continue;
      break;
    }
    this.work += Math.abs(index - from) + 1;
    return first + index;
  }
}
