// Skips to the next copy of one needle byte with Node's `memchr`, which needs no copy of the text.

import type { Direction } from '../pattern/shift-tables.js';
import type { Skip } from './engine.js';
import type { HostBuffer } from './host.js';

export class ByteSkip implements Skip {
  work: number = 0;
  /** The text's bytes under the chosen needle byte, one for each shift from `first` on. */
  private readonly column: HostBuffer;
  private readonly byte: number;
  private readonly first: number;
  private readonly last: number;
  private readonly direction: Direction;

  constructor(column: HostBuffer, byte: number, first: number, last: number, direction: Direction) {
    this.column = column;
    this.byte = byte;
    this.first = first;
    this.last = last;
    this.direction = direction;
  }

  next(shift: number): number {
    const { column, byte, first, direction } = this;
    const index =
      direction > 0 ? column.indexOf(byte, shift - first) : column.lastIndexOf(byte, shift - first);
    const next = index >= 0 ? first + index : direction > 0 ? this.last + 1 : first - 1;
    this.work += Math.abs(next - shift) + 1;
    return next;
  }
}
