// Puts replacements in place of matches. The twin of `toBytes` in src/results/splice.ts.

import * as layout from '../src/core/layout';

/** From this many bytes, the host's own copy is worth its call. */
const MIN_BULK_COPY: i32 = 512;

/**
 * Writes the `size` bytes at `text`, whose offset is `origin`, to `SPLICED`, with `count` matches
 * replaced. Where `matchLength` or `insertLength` is negative, each has its own in a column.
 */
export function splice(
  scratch: usize,
  text: usize,
  size: i32,
  origin: f64,
  count: i32,
  matchLength: i32,
  insertLength: i32,
): void {
  let out = scratch + layout.SPLICED;
  let insert = scratch + layout.INSERTS;
  let from = 0;
  for (let place = 0; place < count; place++) {
    const start = <i32>(load<f64>(scratch + (place << 3), layout.SPLICE_OFFSETS) - origin);
    out = Bytes.move(text + from, start - from, out);
    if (insertLength >= 0) out = Bytes.move(insert, insertLength, out);
    else {
      const length = load<i32>(scratch + (place << 2), layout.INSERT_LENGTHS);
      out = Bytes.move(insert, length, out);
      insert += length;
    }
    const length =
      matchLength >= 0
        ? matchLength
        : <i32>min(load<f64>(scratch + (place << 3), layout.SPLICE_LENGTHS), <f64>size);
    from = start + length;
  }
  if (from < size) Bytes.move(text + from, size - from, out);
}

// A class, because standard TypeScript tools accept `@inline` only on methods.
class Bytes {
  /** May write up to 32 bytes too many, which the next move overwrites. Gives the end. */
  @inline
  static move(from: usize, count: i32, to: usize): usize {
    if (count >= MIN_BULK_COPY) memory.copy(to, from, count);
    else {
      let done = 0;
      do {
        v128.store(to + done, v128.load(from + done));
        v128.store(to + done, v128.load(from + done, 16), 16);
        done += 32;
      } while (done < count);
    }
    return to + count;
  }
}
