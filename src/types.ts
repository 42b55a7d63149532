/** Bytes from any realm. A Node `Buffer` is a `Uint8Array`. */
export type Bytes =
  Uint8Array | Int8Array | Uint8ClampedArray | DataView | ArrayBuffer | SharedArrayBuffer;

/** What is searched. Offsets count bytes from the view's start, or a string's UTF-16 code units. */
export type Haystack = Bytes | string;

/** Bytes, a string, one byte as an integer from 0 to 255, or a compiled needle. */
export type Needle = Bytes | string | number | Searcher;

/** Bytes, a string in the needle's encoding, or one byte as an integer from 0 to 255. */
export type Replacement = Bytes | string | number;

export type EngineName = 'wasm' | 'js';

export interface CompileOptions {
  /** How a string needle, and a string replacement, become bytes. Default: `'utf-8'`. */
  encoding?: string | undefined;
  /** Unicode simple case folding, between characters of the same encoded length. */
  ignoreCase?: boolean | undefined;
  /** `'auto'`, the default, takes WebAssembly where it loads and pure TypeScript elsewhere. */
  engine?: EngineName | 'auto' | undefined;
}

/** A range as `subarray` reads it. A match lies wholly inside; offsets still count from 0. */
export interface RangeOptions {
  start?: number | undefined;
  end?: number | undefined;
}

export interface MatchOptions {
  /** Default `true`: every occurrence. With `false` each search resumes after the last match. */
  overlapping?: boolean | undefined;
  /** Stop after this many matches. */
  limit?: number | undefined;
}

export interface SearchOptions extends RangeOptions, MatchOptions {}

/**
 * A compiled needle. It holds nothing that needs freeing, and its searches may interleave.
 * Every method throws a `TypeError` or `RangeError` for an argument that it cannot take.
 */
export interface Searcher {
  /** The engine that serves this searcher. */
  readonly engine: EngineName;
  /** The first offset, or -1. A number means what it does to `Buffer` or `String#indexOf`. */
  indexOf(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): number;
  /** The last offset, or -1. A number means what it does to `Buffer` or `String#lastIndexOf`. */
  lastIndexOf(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): number;
  /** Whether there is a match. */
  includes(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): boolean;
  /** The number of matches, without storing them. */
  count(haystack: Haystack, options?: SearchOptions): number;
  /** The offsets of the matches, ascending. */
  findAll(haystack: Haystack, options?: SearchOptions): Float64Array;
  /** The same offsets as `findAll`, found as they are asked for. */
  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<number>;
  /** The pieces between matches: strings, or views of the haystack's bytes. */
  split(haystack: string): string[];
  split(haystack: Bytes): Uint8Array[];
  split(haystack: Haystack): string[] | Uint8Array[];
  /** A copy with each match replaced. The replacement is literal: `$&` stays text. */
  replaceAll(haystack: string, replacement: string): string;
  replaceAll(haystack: Bytes, replacement: Replacement): Uint8Array;
  replaceAll(haystack: Haystack, replacement: Replacement): string | Uint8Array;
}
