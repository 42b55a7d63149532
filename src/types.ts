/** Bytes from any realm. A Node `Buffer` is a `Uint8Array`. */
export type Bytes =
  Uint8Array | Int8Array | Uint8ClampedArray | DataView | ArrayBuffer | SharedArrayBuffer;

/**
 * A typed array of a result. It lies in an `ArrayBuffer`, which the web's interfaces ask for since
 * TypeScript 5.9, and a variable that was inferred from it can still be given any array of its kind.
 * Only `any` as the type of its buffer allows both. Before TypeScript 5.7 there is no such type.
 */
type InArrayBuffer<Plain extends { slice(): unknown }, WithAnyBuffer> =
  Plain extends ReturnType<Plain['slice']> ? Plain : WithAnyBuffer;
// biome-ignore-start lint/suspicious/noTsIgnore: the error is only in older compilers
// biome-ignore-start lint/suspicious/noExplicitAny: see above
/** @ts-ignore */
export type ResultBytes = InArrayBuffer<Uint8Array, Uint8Array<any>>;
/** @ts-ignore */
export type ResultOffsets = InArrayBuffer<Float64Array, Float64Array<any>>;
/** @ts-ignore */
export type ResultColumn = InArrayBuffer<Uint32Array, Uint32Array<any>>;
// biome-ignore-end lint/suspicious/noExplicitAny: see above
// biome-ignore-end lint/suspicious/noTsIgnore: see above

/** Bytes that are known to lie in an `ArrayBuffer`, as views of them then do. */
export type UnsharedBytes = ArrayBuffer | (Bytes & { readonly buffer: ArrayBuffer });

/** What is searched. Offsets count bytes from the view's start, or a string's UTF-16 code units. */
export type Haystack = Bytes | string;

/** Bytes, a string, one byte as an integer from 0 to 255, or a compiled needle. */
export type Needle = Bytes | string | number | Searcher;

/** The same for the entry `/bytes`, where a string stands for its UTF-8. */
export type BytesNeedle = Bytes | string | number | BytesSearcher;

/** Bytes, a string in the needle's encoding, or one byte as an integer from 0 to 255. */
export type Replacement = Bytes | string | number;

/**
 * Computes the replacement for a match. `offset` counts from the start of the haystack or stream,
 * and `index` is the needle's place in a set, else 0.
 */
export type ReplacementFunction<Matched, Result> = (
  match: Matched,
  offset: number,
  index: number,
) => Result;
export type StringReplacer = ReplacementFunction<string, string>;
export type BytesReplacer = ReplacementFunction<Uint8Array, Replacement>;

export type EngineName = 'wasm' | 'js';
export type EngineChoice = EngineName | 'auto';

export interface EngineOption {
  /** `'auto'`, the default, takes WebAssembly where it loads and pure TypeScript elsewhere. */
  engine?: EngineName | 'auto' | undefined;
}

export interface CompileOptions extends EngineOption {
  /** How a string needle, and a string replacement, become bytes. Default: `'utf-8'`. */
  encoding?: string | undefined;
  /** Unicode simple case folding, between characters of the same encoded length. */
  ignoreCase?: boolean | undefined;
  /** Compares as if letters had no accents, composed or not. A match then has a length of its own. */
  ignoreAccents?: boolean | undefined;
  /**
   * With `true`, a match counts only if no letter, mark, digit or `_` stands just before or after it.
   * A `RegExp` says which characters make a word, and a match then counts unless it cuts a run of them.
   */
  wholeWord?: boolean | RegExp | undefined;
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

export interface MergeOptions {
  /** Joins all occurrences that share a unit into one match. `overlapping` is then not read. */
  merge?: boolean | undefined;
}

/** Only matches inside the range count, but nothing outside it is dropped. */
export interface ChoiceOptions extends RangeOptions {
  /** Only the first this many matches count. */
  limit?: number | undefined;
}

export interface ReplaceOptions extends ChoiceOptions, MergeOptions {}

export interface CutOptions extends ChoiceOptions {
  /** Each piece ends with the match that ended it, so the pieces add up to the input. */
  keepDelimiter?: boolean | undefined;
  /** Leaves out every piece that is empty, its kept delimiter aside. */
  dropEmpty?: boolean | undefined;
  /** Leaves out the last piece if it is empty. */
  dropEmptyLast?: boolean | undefined;
}

/**
 * A compiled needle of the entry `/bytes`. It holds nothing that needs freeing.
 * Every method throws a `TypeError` or `RangeError` for an argument that it cannot take.
 */
export interface BytesSearcher {
  /** The engine that serves this searcher. */
  readonly engine: EngineName;
  /** The first offset, or -1. A number means what it does to `Buffer#indexOf`. */
  indexOf(haystack: Bytes, rangeOrFromIndex?: RangeOptions | number): number;
  /** The last offset, or -1. A number means what it does to `Buffer#lastIndexOf`. */
  lastIndexOf(haystack: Bytes, rangeOrFromIndex?: RangeOptions | number): number;
  /** Whether there is a match. */
  includes(haystack: Bytes, rangeOrFromIndex?: RangeOptions | number): boolean;
  /** The number of matches, without storing them. */
  count(haystack: Bytes, options?: SearchOptions): number;
  /** The offsets of the matches, ascending. */
  findAll(haystack: Bytes, options?: SearchOptions): ResultOffsets;
  /** Only a `Searcher` has this, which keeps one from being passed for the other. */
  readonly matches?: never;
}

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
  findAll(haystack: Haystack, options?: SearchOptions): ResultOffsets;
  /** The same offsets as `findAll`, found as they are asked for. */
  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<number>;
  /** The pieces between matches: strings, or views of the haystack's bytes. */
  split(haystack: string, options?: CutOptions): string[];
  split(haystack: UnsharedBytes, options?: CutOptions): ResultBytes[];
  split(haystack: Bytes, options?: CutOptions): Uint8Array[];
  split(haystack: Haystack, options?: CutOptions): string[] | Uint8Array[];
  /** This one makes `split` fit as a callback of `map`. */
  split(haystack: Haystack): string[] | Uint8Array[];
  /** A copy with each match replaced. The replacement is literal: `$&` stays text. */
  replaceAll(
    haystack: string,
    replacement: string | StringReplacer,
    options?: ReplaceOptions,
  ): string;
  replaceAll(
    haystack: Bytes,
    replacement: Replacement | BytesReplacer,
    options?: ReplaceOptions,
  ): ResultBytes;
  replaceAll(
    haystack: Haystack,
    replacement: Replacement,
    options?: ReplaceOptions,
  ): string | ResultBytes;
  /** This one makes `replaceAll` fit as a callback of `reduce`. */
  replaceAll(haystack: Haystack, replacement: Replacement): string | ResultBytes;
}

/** `index` is the needle's place in the list that the set was compiled from. */
export interface Match {
  offset: number;
  length: number;
  index: number;
}

/** Matches as columns. */
export interface MatchColumns {
  offsets: ResultOffsets;
  lengths: ResultColumn;
  indexes: ResultColumn;
}

/**
 * Compiled needles, sought in one pass. Matches come by offset, and at one offset the longest
 * first. With `overlapping: false` the leftmost wins, and then the longest.
 */
export interface NeedleSet {
  /** How many needles were given. */
  readonly size: number;
  /** The engine that serves this set. */
  readonly engine: EngineName;
  /** The first match. */
  find(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): Match | undefined;
  /** Whether there is a match. */
  includes(haystack: Haystack, rangeOrFromIndex?: RangeOptions | number): boolean;
  /** The number of matches, without storing them. */
  count(haystack: Haystack, options?: SearchOptions & MergeOptions): number;
  /** All matches. */
  findAll(haystack: Haystack, options?: SearchOptions & MergeOptions): MatchColumns;
  /** The same matches as `findAll`, found as they are asked for. */
  matches(haystack: Haystack, options?: SearchOptions & MergeOptions): IterableIterator<Match>;
  /** The pieces between matches: strings, or views of the haystack's bytes. */
  split(haystack: string, options?: CutOptions): string[];
  split(haystack: UnsharedBytes, options?: CutOptions): ResultBytes[];
  split(haystack: Bytes, options?: CutOptions): Uint8Array[];
  split(haystack: Haystack, options?: CutOptions): string[] | Uint8Array[];
  /** A copy with each match replaced. An array has a replacement for each needle. */
  replaceAll(
    haystack: string,
    replacement: string | readonly string[] | StringReplacer,
    options?: ReplaceOptions,
  ): string;
  replaceAll(
    haystack: Bytes,
    replacement: Replacement | readonly Replacement[] | BytesReplacer,
    options?: ReplaceOptions,
  ): ResultBytes;
  replaceAll(
    haystack: Haystack,
    replacement: Replacement | readonly Replacement[],
    options?: ReplaceOptions,
  ): string | ResultBytes;
}
