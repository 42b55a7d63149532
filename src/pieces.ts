// Cutting and mending a haystack at matches that do not overlap.

/** Up to this many bytes, a loop copies sooner than a view can be made for `set`. */
const MAX_LOOP_COPY = 48;

export function splitAt<Piece>(
  offsets: Float64Array,
  matchLength: number,
  cut: (start: number, end?: number) => Piece,
): Piece[] {
  const pieces: Piece[] = [];
  let start = 0;
  for (const offset of offsets) {
    pieces.push(cut(start, offset));
    start = offset + matchLength;
  }
  pieces.push(cut(start));
  return pieces;
}

/** `offsets` count from `origin`, which is where `bytes` start. */
export function replaceBytes(
  bytes: Uint8Array,
  offsets: Float64Array,
  matchLength: number,
  replacement: Uint8Array,
  origin: number = 0,
): Uint8Array {
  const result = new Uint8Array(bytes.length + offsets.length * (replacement.length - matchLength));
  let start = 0;
  let filled = 0;
  for (const offset of offsets) {
    filled = copy(bytes, start, offset - origin, result, filled);
    filled = copy(replacement, 0, replacement.length, result, filled);
    start = offset - origin + matchLength;
  }
  copy(bytes, start, bytes.length, result, filled);
  return result;
}

/** Gives the index in `target` after the last byte written. */
export function copy(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  at: number,
): number {
  if (end - start > MAX_LOOP_COPY) target.set(source.subarray(start, end), at);
  else for (let index = start; index < end; index++) target[at + index - start] = source[index];
  return at + end - start;
}
