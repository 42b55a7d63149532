/** Entries that lie behind are dropped once there are this many. */
const MIN_TO_DROP = 1024;

/** From offsets in a text without its accents to offsets in the text itself, all in bytes. */
export class OffsetMap {
  /** After each change of length: the stripped offset, and then the original one. They ascend. */
  private entries: Float64Array = new Float64Array(8);
  private count: number = 1;
  /** The entry that `originalOf` found last. */
  private near: number = 0;

  constructor(stripped: number, original: number) {
    this.entries[0] = stripped;
    this.entries[1] = original;
  }

  /** `changes` count from these two offsets. */
  add(changes: Int32Array, stripped: number, original: number): void {
    const start = 2 * this.count;
    if (start + changes.length > this.entries.length) {
      const known = this.entries.subarray(0, start);
      this.entries = new Float64Array(2 * (start + changes.length));
      this.entries.set(known);
    }
    const { entries } = this;
    for (let at = 0; at < changes.length; at += 2) {
      entries[start + at] = stripped + changes[at];
      entries[start + at + 1] = original + changes[at + 1];
    }
    this.count += changes.length >> 1;
  }

  /** Where the character at `stripped` starts: after the marks of the one before it. */
  originalOf(stripped: number): number {
    const { entries, count } = this;
    // Offsets are asked for nearly in order, so the search gallops from the last answer.
    let low = this.near;
    for (let leap = 1; low > 0 && entries[2 * low] > stripped; leap *= 2)
      low = Math.max(low - leap, 0);
    let high = low + 1;
    for (let leap = 1; high < count && entries[2 * high] <= stripped; leap *= 2) {
      low = high;
      high = Math.min(high + leap, count);
    }
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (entries[2 * middle] <= stripped) low = middle;
      else high = middle;
    }
    this.near = low;
    return entries[2 * low + 1] + stripped - entries[2 * low];
  }

  /** The least stripped offset from `low` to `high` that stands for `original` or later, else `Infinity`. */
  strippedOf(original: number, low: number, high: number): number {
    if (this.originalOf(high) < original) return Infinity;
    let [from, to] = [low, high];
    while (from < to) {
      const middle = Math.floor((from + to) / 2);
      if (this.originalOf(middle) < original) from = middle + 1;
      else to = middle;
    }
    return from;
  }

  /** No earlier offset will be asked for. */
  dropBefore(stripped: number): void {
    this.originalOf(stripped);
    const { near, count } = this;
    if (near < MIN_TO_DROP || 2 * near < count) return;
    this.entries.copyWithin(0, 2 * near, 2 * count);
    this.count -= near;
    this.near = 0;
  }
}
