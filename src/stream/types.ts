import type { Bytes, CompileOptions, SearchOptions } from '../types.js';

/** A `ReadableStream`, a `Blob` or `File`, or a sync or async iterable, such as a Node stream. */
export type ByteSource =
  WebStream | { stream(): WebStream } | AsyncIterable<Bytes> | Iterable<Bytes>;

/** By shape, since the DOM and Node each declare a `ReadableStream` of their own. */
export interface WebStream {
  getReader(): {
    read(): Promise<{ done?: boolean | undefined; value?: unknown }>;
    cancel(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** A stream's length is not known, so `start` and `end` cannot be negative. */
export interface ScannerOptions extends CompileOptions, SearchOptions {}

export interface WatchOptions {
  /** Ends the search with the signal's reason, and cancels the source. */
  signal?: AbortSignal | undefined;
  /** Called after each chunk with the number of bytes read so far. */
  onProgress?: ((bytesRead: number) => void) | undefined;
}

export interface StreamOptions extends ScannerOptions, WatchOptions {}
