import { copyBytes, NO_BYTES } from './text.js';

/** A queue keeps a buffer up to this size, and lets a larger one go once three quarters of it are unused. */
const MAX_IDLE_CAPACITY = 1024 * 1024;
/** V8 keeps a shorter array on its heap, and must move it before it can be viewed. */
const MIN_CAPACITY = 256;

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
    if (this.start >= this.end) this.start = this.end = 0;
    const capacity = this.bytes.length;
    if (capacity > MAX_IDLE_CAPACITY && 4 * this.length < capacity) this.moveTo(2 * this.length);
  }

  private makeRoom(needed: number): void {
    if (needed + this.length > this.bytes.length) this.moveTo(needed + this.length);
    else {
      this.bytes.copyWithin(0, this.start, this.end);
      this.end -= this.start;
      this.start = 0;
    }
  }

  private moveTo(capacity: number): void {
    const buffer = new ArrayBuffer(Math.max(capacity, MIN_CAPACITY));
    const bytes = new Uint8Array(buffer);
    bytes.set(this.view());
    this.bytes = bytes;
    this.buffer = buffer;
    this.end -= this.start;
    this.start = 0;
  }
}
