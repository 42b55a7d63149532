import type { CompileOptions, SearchOptions } from '../types.js';

/** A stream's length is not known, so `start` and `end` cannot be negative. */
export interface ScannerOptions extends CompileOptions, SearchOptions {}

export interface StreamOptions extends ScannerOptions {
  /** Ends the search with the signal's reason, and cancels the source. */
  signal?: AbortSignal | undefined;
  /** Called after each chunk with the number of bytes read so far. */
  onProgress?: ((bytesRead: number) => void) | undefined;
}
