import type {
  Bytes,
  BytesReplacer,
  CompileOptions,
  CutOptions,
  MergeOptions,
  Replacement,
  ReplaceOptions,
  ResultBytes,
  SearchOptions,
  StringReplacer,
  UnsharedBytes,
} from '../types.js';

/** A `ReadableStream`, a `Blob` or `File`, or a sync or async iterable, such as a Node stream. */
export type ByteSource =
  WebStream | { stream(): WebStream } | AsyncIterable<Bytes> | Iterable<Bytes>;

/** With `text`, its chunks may be strings too. */
export type TextSource = ByteSource | AsyncIterable<Bytes | string> | Iterable<Bytes | string>;

/** By shape, since the DOM and Node each declare a `ReadableStream` of their own. */
export interface WebStream {
  getReader(): {
    read(): Promise<{ done?: boolean | undefined; value?: unknown }>;
    cancel(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** A stream's length is not known, so `start` and `end` cannot be negative. */
export interface ScannerOptions extends CompileOptions, SearchOptions, MergeOptions {}

export interface WatchOptions {
  /** Ends the search with the signal's reason, and cancels the source. */
  signal?: AbortSignal | undefined;
  /** Called after each chunk with the number of bytes read so far. */
  onProgress?: OnProgress;
}

export type OnProgress = ((bytesRead: number) => void) | undefined;

export interface StreamOptions extends ScannerOptions, WatchOptions {}

export interface SplitOptions extends CompileOptions, CutOptions {
  /** A longer record is a `RangeError`, after the records before it. Default: 256 MiB. */
  maxRecordLength?: number | undefined;
}

export interface TextOption<IsText = boolean | undefined> {
  /**
   * The stream is text: strings are given out, and offsets count UTF-16 code units. Chunks of bytes
   * are decoded by `encoding`.
   */
  text?: IsText;
}

export type Chunk<IsText> = IsText extends true ? Bytes | string : Bytes;
export type Piece<IsText> = IsText extends true ? string : ResultBytes;

/** A match, or some of the text between matches. */
export interface Segment<Data = Uint8Array | string> {
  data: Data;
  /** Where it starts in the stream. */
  offset: number;
  /** For a match, its needle's place in a set, else 0. For the text between matches, -1. */
  index: number;
}

/** A segment's bytes may be a view of the chunk, and so lie in its kind of buffer. */
export type SegmentOf<IsText, Pushed> = Segment<
  IsText extends true ? string : Pushed extends UnsharedBytes ? ResultBytes : Uint8Array
>;

export type StreamReplacement<IsText> = IsText extends true
  ? string | StringReplacer
  : Replacement | BytesReplacer;
/** One for each needle of a set. */
export type StreamReplacements<IsText> = readonly (IsText extends true ? string : Replacement)[];

/** A string, a `Buffer` or a `file:` URL. */
export type FilePath = string | Uint8Array | { readonly href: string };

export type ReplacerOptions<IsText = boolean | undefined> = ReplaceOptions &
  CompileOptions &
  TextOption<IsText>;
