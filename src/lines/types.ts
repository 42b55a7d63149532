import type { WatchOptions } from '../stream/types.js';
import type { CompileOptions } from '../types.js';

export interface LineOptions extends CompileOptions, WatchOptions {
  /** Stop after this many selected lines, and the context of the last. */
  limit?: number | undefined;
  /** A line of more bytes is cut to 128 either side of its first match. Default: 1 MiB. */
  maxLineLength?: number | undefined;
  /** Select the lines on which no match starts. */
  invert?: boolean | undefined;
  /** Also give this many lines before each selected one, at most 100,000. */
  before?: number | undefined;
  /** The same, after it. */
  after?: number | undefined;
  /** Give each line's `start` and `spans` too. */
  details?: boolean | undefined;
  /** Matches that overlap are one span. */
  merge?: boolean | undefined;
  /** Only the lines that start in this range of bytes exist, and the first of them is line 1. */
  start?: number | undefined;
  end?: number | undefined;
  /** From the last line, which is -1, to the first. It needs a regular file or a `Blob`. */
  reverse?: boolean | undefined;
}

export interface MatchingLine {
  /** Counts from 1. LF, CRLF and CR each end a line. */
  line: number;
  /** The byte offset of the line's first match, or of its start if it has none. */
  offset: number;
  /** Without the line end or a byte-order mark. */
  text: string;
  /** Whether the line was longer than `maxLineLength`. */
  isCut: boolean;
}

/** What `before` and `after` add to each record. */
export interface LineContext {
  isContext: boolean;
}

/** What `details` adds to each record. */
export interface LineDetails {
  /** The byte offset of the line. */
  start: number;
  spans: LineSpan[];
}

/** `text.slice(start, end)` is the match, and `index` its needle's place in a set, else 0. */
export interface LineSpan {
  start: number;
  end: number;
  index: number;
}

/** The options that shape what is given. */
export interface LineShaping<Batch, Details, Around> {
  /** Each item is a non-empty array of records, which is several times faster where most lines are given. */
  batch?: Batch;
  details?: Details;
  before?: Around;
  after?: Around;
}

type LineRecord<Details, Around> = MatchingLine &
  ([Details] extends [true] ? LineDetails : unknown) &
  ([Around] extends [number] ? LineContext : unknown);

export type LineItem<Batch, Details, Around> = Batch extends true
  ? LineRecord<Details, Around>[]
  : LineRecord<Details, Around>;
