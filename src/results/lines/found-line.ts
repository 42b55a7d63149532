import { copyBytes } from '../../input/bytes.js';

/** A line as the finder gives it. Its `bytes` are the block's until it is detached. */
export interface FoundLine {
  number: number;
  /** The offset of its start, and of its first match or, without one, its start again. */
  readonly start: number;
  readonly offset: number;
  isContext: boolean;
  bytes: Uint8Array;
  isDetached: boolean;
  /** Where in `bytes` its text starts and ends, and where its line end does. */
  from: number;
  to: number;
  next: number;
  /** Absent if the text is the whole line. */
  readonly cut: { readonly hasMoreBefore: boolean; readonly hasMoreAfter: boolean } | undefined;
  /** If they were asked for, its matches, in bytes of the text and clipped to it. */
  readonly spans: Spans | undefined;
}

/** For each span its start, its end and its needle's index. One line may have millions. */
export type Spans = ArrayLike<number>;
export const SPAN_SIZE = 3;

/** Gives the line a copy of its bytes, so that it outlives the block. */
export function detach(line: FoundLine): FoundLine {
  if (line.isDetached) return line;
  const { bytes, from, next } = line;
  line.bytes = new Uint8Array(next - from);
  copyBytes(bytes, from, next, line.bytes, 0);
  line.isDetached = true;
  line.next -= from;
  line.to -= from;
  line.from = 0;
  return line;
}
