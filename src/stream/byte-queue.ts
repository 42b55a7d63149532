import { copyBytes } from '../input/bytes.js';

/** An emptied queue keeps a buffer up to this size, and lets a larger one go. */
const MAX_IDLE_CAPACITY = 1024 * 1024;

/** Bytes kept from earlier chunks. Each is moved O(1) times on average, however small the chunks. */
export class ByteQueue {
  private buffer: Uint8Array = new Uint8Array(0);
  private start: number = 0;
  private end: number = 0;

  get length(): number {
    return this.end - this.start;
  }

  append(bytes: Uint8Array, start: number = 0, end: number = bytes.length): void {
    if (end <= start) return;
    if (this.end + end - start > this.buffer.length) this.makeRoom(this.length + end - start);
    this.end = copyBytes(bytes, start, end, this.buffer, this.end);
  }

  /** The first `count` bytes, valid until the next `append`. */
  peek(count: number = this.length): Uint8Array {
    return this.buffer.subarray(this.start, this.start + count);
  }

  at(index: number): number {
    return this.buffer[this.start + index];
  }

  drop(count: number = this.length): void {
    this.start += count;
    if (this.start < this.end) return;
    this.start = 0;
    this.end = 0;
    if (this.buffer.length > MAX_IDLE_CAPACITY) this.buffer = new Uint8Array(0);
  }

  private makeRoom(needed: number): void {
    const kept = this.peek();
    if (needed + kept.length > this.buffer.length)
      this.buffer = new Uint8Array(needed + kept.length);
    this.buffer.set(kept);
    this.start = 0;
    this.end = kept.length;
  }
}
