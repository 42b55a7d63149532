import { copyBytes } from './bytes.js';

/** An emptied queue keeps a buffer up to this size, and lets a larger one go. */
const MAX_IDLE_CAPACITY = 1024 * 1024;
/** V8 keeps a shorter array on its heap, and must move it before it can be viewed. */
const MIN_CAPACITY = 256;
export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** Bytes side by side. Each is moved O(1) times on average, however few are added at once. */
export class ByteQueue {
  private bytes: Uint8Array = NO_BYTES;
  /** That of `bytes`, since asking for it takes as long as making a view. */
  private buffer: ArrayBufferLike | undefined = undefined;
  private start: number = 0;
  private end: number = 0;

  get length(): number {
    return this.end - this.start;
  }

  append(bytes: Uint8Array, start: number = 0, end: number = bytes.length): void {
    if (end <= start) return;
    if (this.end + end - start > this.bytes.length) this.makeRoom(this.length + end - start);
    this.end = copyBytes(bytes, start, end, this.bytes, this.end);
  }

  /** Adds `count` bytes, and gives them for the caller to fill. */
  extend(count: number): Uint8Array {
    if (this.end + count > this.bytes.length) this.makeRoom(this.length + count);
    return this.bytes.subarray(this.end, (this.end += count));
  }

  /** Valid until more is added. */
  view(): Uint8Array {
    return this.buffer ? new Uint8Array(this.buffer, this.start, this.length) : NO_BYTES;
  }

  drop(count: number = this.length): void {
    this.start += count;
    if (this.start < this.end) return;
    this.start = this.end = 0;
    if (this.bytes.length <= MAX_IDLE_CAPACITY) return;
    this.bytes = NO_BYTES;
    this.buffer = undefined;
  }

  private makeRoom(needed: number): void {
    const kept = this.view();
    if (needed + kept.length > this.bytes.length) {
      this.bytes = new Uint8Array(Math.max(needed + kept.length, MIN_CAPACITY));
      this.buffer = this.bytes.buffer;
    }
    this.bytes.set(kept);
    this.start = 0;
    this.end = kept.length;
  }
}
