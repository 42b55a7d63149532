export interface SearchRequest {
  readonly file: File;
  readonly needles: readonly string[];
  readonly encoding: string;
  readonly ignoreCase: boolean;
  readonly wholeWord: boolean;
}

/** Needles take these many colours in turn: the classes `colour-0` and on in style.css. */
export const COLOURS = 8;

/** A stretch of text. It is a match if it has a needle's index. */
export interface Stretch {
  readonly text: string;
  readonly index?: number;
}

/** A match in its context, or a line, after its offset or number. */
export interface Excerpt {
  readonly label: number;
  readonly stretches: readonly Stretch[];
}

export interface Progress {
  readonly isDone: boolean;
  readonly engine: string;
  readonly size: number;
  readonly bytesRead: number;
  readonly seconds: number;
  /** The part of `seconds` that went into finding the matches. */
  readonly searchSeconds: number;
  readonly count: number;
  /** For each needle. */
  readonly counts: readonly number[];
  /** For each equal part of the file, the number of its matches in each colour. */
  readonly bins: readonly (readonly number[])[];
  readonly matches: readonly Excerpt[];
  readonly lines: readonly Excerpt[];
  readonly hasMoreLines: boolean;
}

export type SearchReply = Progress | { readonly error: string };
