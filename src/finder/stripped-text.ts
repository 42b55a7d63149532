// A copy of a text without its accents, and the way from its offsets back to the text's own.
// For `café au` in UTF-8 the copy is `cafe au`, and one change is noted: offset 4 stands for 5.

import { STRIP_SLICE } from '../core/layout.js';
import { max, min, UNSET } from '../core/numbers.js';
import { ByteQueue } from '../input/byte-queue.js';
import { writeCodeUnits } from '../input/host.js';
import { asIndex, type Text } from '../input/text.js';
import type { Stripper } from './stripper.js';

/** Changes that lie behind are dropped once there are this many. */
const MIN_TO_DROP = 1024;
/** `release` lets the room for more changes than this go. */
const MAX_IDLE_CHANGES = 64 * 1024;

/** Offsets are in bytes, and count from the start of the whole text. Only the copy's last bytes are kept. */
export class StrippedText {
  /** Where the copy ends, and the offset in the original that this stands for. */
  end: number = UNSET;
  originalEnd: number = UNSET;
  private readonly queue: ByteQueue = new ByteQueue();
  /** Without one, a string's code units are copied as they are. */
  private stripper: Stripper | undefined = undefined;
  /** After each change of length: the stripped offset, and then the original one. They ascend. */
  private entries: Float64Array = new Float64Array(8);
  private count: number = 0;
  /** The entry that `originalOf` found last. */
  private lastEntry: number = 0;

  get start(): number {
    return this.end - this.queue.length;
  }

  get hasStarted(): boolean {
    return this.count > 0;
  }

  /** Valid until the copy grows. */
  bytes(): Uint8Array {
    return this.queue.view();
  }

  /** Lets go of the room that a long needle's copy has taken. Only `startAt` may follow. */
  release(): void {
    if (this.entries.length > 2 * MAX_IDLE_CHANGES) this.entries = new Float64Array(8);
    this.queue.drop();
  }

  startAt(offset: number, stripper: Stripper | undefined): void {
    this.release();
    this.end = this.originalEnd = this.entries[0] = this.entries[1] = offset;
    this.stripper = stripper;
    this.lastEntry = 0;
    this.count = 1;
  }

  /** Copies on from `text`, whose offset is `origin`: the characters that start before `stop`, and are whole by `end`. */
  extend(text: Text, origin: number, stop: number, end: number): void {
    while (this.originalEnd < min(stop, end)) {
      const from = this.originalEnd - origin;
      // An even size cuts no code unit of UTF-16.
      const size = min(stop - this.originalEnd, STRIP_SLICE);
      const to = min(from + size + (size & 1), end - origin);
      if (this.stripper === undefined) {
        writeCodeUnits((text as string).slice(from / 2, to / 2), this.queue.extend(to - from));
        this.end = this.originalEnd += to - from;
        continue;
      }
      const { bytes, read, changes } = this.stripper.strip(text, from, to, end - origin);
      this.note(changes);
      this.queue.append(bytes);
      this.end += bytes.length;
      this.originalEnd += read;
    }
  }

  /** Where the character at `stripped` starts: after the marks of the one before it. */
  originalOf(stripped: number): number {
    const { entries, count } = this;
    // Offsets are asked for nearly in order, so the search gallops from the last answer.
    let low = this.lastEntry;
    for (let leap = 1; low > 0 && entries[2 * low] > stripped; leap *= 2) low = max(low - leap, 0);
    let high = low + 1;
    for (let leap = 1; high < count && entries[2 * high] <= stripped; leap *= 2) {
      low = high;
      high = min(high + leap, count);
    }
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (entries[2 * middle] <= stripped) low = middle;
      else high = middle;
    }
    this.lastEntry = low;
    return asIndex(entries[2 * low + 1] + stripped - entries[2 * low]);
  }

  /** The least stripped offset that stands for `original` or later; one past the end if there is none yet. */
  strippedOf(original: number): number {
    if (original > this.originalEnd) return this.end + 1;
    let [from, to] = [this.start, this.end];
    if (this.count === 1) return max(original - this.originalEnd + this.end, from);
    while (from < to) {
      const middle = Math.floor((from + to) / 2);
      if (this.originalOf(middle) < original) from = middle + 1;
      else to = middle;
    }
    return from;
  }

  /** No earlier offset will be asked for. */
  dropBefore(stripped: number): void {
    if (stripped <= this.start) return;
    this.queue.drop(stripped - this.start);
    this.originalOf(stripped);
    const { lastEntry, count } = this;
    if (lastEntry < MIN_TO_DROP || 2 * lastEntry < count) return;
    this.entries.copyWithin(0, 2 * lastEntry, 2 * count);
    this.count -= lastEntry;
    this.lastEntry = 0;
  }

  /** `changes` count from the ends of the copy and of what it stands for. */
  private note(changes: Int32Array): void {
    const start = 2 * this.count;
    if (start + changes.length > this.entries.length) {
      const known = this.entries.subarray(0, start);
      this.entries = new Float64Array(2 * (start + changes.length));
      this.entries.set(known);
    }
    const { entries, end, originalEnd } = this;
    for (let at = 0; at < changes.length; at += 2) {
      entries[start + at] = end + changes[at];
      entries[start + at + 1] = originalEnd + changes[at + 1];
    }
    this.count += changes.length >> 1;
  }
}
