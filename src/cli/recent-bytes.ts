import { ByteQueue } from '../stream/byte-queue.js';

/** The current chunk and some bytes before it, addressed by their offsets in the file. */
export class RecentBytes {
  private readonly keep: number;
  private readonly earlier: ByteQueue = new ByteQueue();
  private chunk: Uint8Array = new Uint8Array(0);
  private origin: number = 0;

  constructor(keep: number) {
    this.keep = keep;
  }

  enter(chunk: Uint8Array): void {
    this.chunk = chunk;
  }

  slice(start: number, end: number): Uint8Array {
    const { chunk, origin, earlier } = this;
    if (start >= origin) return chunk.subarray(start - origin, end - origin);
    const kept = earlier.peek().subarray(start - origin);
    return Buffer.concat([kept, chunk], end - start);
  }

  /** Copies what it keeps of the chunk, which the next read may overwrite. */
  leave(): void {
    const { chunk, earlier, keep } = this;
    earlier.append(chunk, Math.max(chunk.length - keep, 0));
    earlier.drop(Math.max(earlier.length - keep, 0));
    this.origin += chunk.length;
    this.chunk = new Uint8Array(0);
  }
}
