export interface SearchRequest {
  readonly file: File;
  readonly needle: string;
  readonly encoding: string;
  readonly ignoreCase: boolean;
}

export interface Excerpt {
  readonly offset: number;
  readonly before: string;
  readonly match: string;
  readonly after: string;
}

export interface Progress {
  readonly isDone: boolean;
  readonly engine: string;
  readonly size: number;
  readonly bytesRead: number;
  readonly seconds: number;
  /** The part of `seconds` that was not spent waiting for the file. */
  readonly searchSeconds: number;
  readonly count: number;
  /** The number of matches in each equal part of the file. */
  readonly bins: readonly number[];
  readonly excerpts: readonly Excerpt[];
}

export type SearchReply = Progress | { readonly error: string };
