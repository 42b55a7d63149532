import type { WatchOptions } from '../stream/types.js';
import type { CompileOptions } from '../types.js';

export interface LineOptions extends CompileOptions, WatchOptions {
  /** Stop after this many lines. */
  limit?: number | undefined;
  /** A line of more bytes is cut to 128 either side of its first match. Default: 1 MiB. */
  maxLineLength?: number | undefined;
}

export interface MatchingLine {
  /** Counts from 1. LF, CRLF and CR each end a line. */
  line: number;
  /** The byte offset of the line's first match. */
  offset: number;
  /** Without the line end or a byte-order mark. */
  text: string;
  /** Whether the line was longer than `maxLineLength`. */
  isCut: boolean;
}
