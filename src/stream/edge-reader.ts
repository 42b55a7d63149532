import { FOLD_BYTES, FOLD_UTF8 } from '../pattern/fold-format.js';
import { type FoldMap, foldedByte, isContinuation, leadingOnes } from '../pattern/folding.js';

/** A cut character leaves up to 3 bytes unread, and folding one looks up to 3 further back. */
const HISTORY = 8;
const NO_BYTES: Uint8Array = new Uint8Array(0);

/** Reads a stream's folded bytes, though a chunk edge may cut a character in two. */
export class EdgeReader {
  private readonly folding: FoldMap;
  private readonly history: Uint8Array = new Uint8Array(HISTORY);
  private chunk: Uint8Array = NO_BYTES;
  /** An index before the chunk that lies at an even stream offset. */
  private evenIndex: number = 0;

  constructor(folding: FoldMap) {
    this.folding = folding;
  }

  /** Gives the index, negative if need be, from which folding must wait for the next chunk. */
  enter(chunk: Uint8Array, origin: number): number {
    const { length } = chunk;
    this.chunk = chunk;
    this.evenIndex = (origin % 2) - HISTORY;
    if (this.folding.kind === FOLD_BYTES) return length;
    if (this.folding.kind !== FOLD_UTF8) return length - ((origin + length) % 2);
    let lead = length - 1;
    while (lead > length - 3 && isContinuation(this.byteAt(lead))) lead--;
    const size = leadingOnes(this.byteAt(lead));
    return size > 1 && lead + size > length ? lead : length;
  }

  foldedByte(index: number): number {
    return foldedByte(this.folding, this.byteAt, this.evenIndex, index);
  }

  /** Keeps what it needs of the chunk, which the caller may then overwrite. */
  leave(): void {
    for (let index = 0; index < HISTORY; index++) {
      this.history[index] = this.byteAt(this.chunk.length - HISTORY + index);
    }
    this.chunk = NO_BYTES;
  }

  private readonly byteAt = (index: number): number =>
    index < 0 ? this.history[HISTORY + index] : this.chunk[index];
}
