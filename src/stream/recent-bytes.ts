import { copyBytes } from '../input/bytes.js';
import { ByteQueue } from './byte-queue.js';

const NO_BYTES: Uint8Array = new Uint8Array(0);

/** The current chunk and what was kept of earlier ones, addressed by their offsets in the stream. */
export class RecentBytes {
  /** The offset of the current chunk. */
  chunkStart: number;
  chunk: Uint8Array = NO_BYTES;
  /** The chunk's, since asking for it takes as long as making a view. */
  private buffer: ArrayBufferLike | undefined = undefined;
  private readonly kept: ByteQueue = new ByteQueue();

  constructor(position: number = 0) {
    this.chunkStart = position;
  }

  get start(): number {
    return this.chunkStart - this.kept.length;
  }

  get end(): number {
    return this.chunkStart + this.chunk.length;
  }

  enter(chunk: Uint8Array): void {
    this.chunk = chunk;
    this.buffer = undefined;
  }

  /** Copies the bytes from `keepFrom` on, since the chunk may be overwritten after this. */
  leave(keepFrom: number): void {
    const { chunk, kept } = this;
    if (kept.length > 0) kept.drop(Math.min(Math.max(keepFrom - this.start, 0), kept.length));
    if (keepFrom < this.end) kept.append(chunk, Math.max(keepFrom - this.chunkStart, 0));
    this.chunkStart += chunk.length;
    this.chunk = NO_BYTES;
    this.buffer = undefined;
  }

  byteAt(offset: number): number {
    const index = offset - this.chunkStart;
    return index >= 0 ? this.chunk[index] : this.kept.at(this.kept.length + index);
  }

  /** A view of the chunk if the bytes all lie in it, else a copy. */
  slice(start: number, end: number): Uint8Array {
    const { chunkStart } = this;
    if (start < chunkStart) return this.copy(start, end);
    this.buffer ??= this.chunk.buffer;
    return new Uint8Array(
      this.buffer,
      this.chunk.byteOffset + ((start - chunkStart) | 0),
      (end - start) | 0,
    );
  }

  copy(start: number, end: number): Uint8Array {
    const bytes = new Uint8Array(end - start);
    this.copyTo(start, end, bytes, 0);
    return bytes;
  }

  copyTo(start: number, end: number, target: Uint8Array, at: number): void {
    const { chunkStart, kept } = this;
    const edge = Math.min(Math.max(chunkStart, start), end);
    if (start < edge) copyBytes(kept.peek(), start - this.start, edge - this.start, target, at);
    if (edge < end)
      copyBytes(this.chunk, edge - chunkStart, end - chunkStart, target, at + edge - start);
  }
}
