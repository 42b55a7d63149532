export interface Matching {
  readonly encoding: string;
  readonly ignoreCase: boolean;
  readonly ignoreAccents: boolean;
  readonly wholeWord: boolean;
}

export interface SearchRequest {
  readonly file: File;
  readonly needles: readonly string[];
  readonly matching: Matching;
  readonly invert: boolean;
  readonly context: number;
  /** Empty if nothing is to be replaced. */
  readonly replacement: string;
}

/** What the page asks of a worker. */
export interface Task {
  readonly kind: 'search' | 'replace';
  readonly request: SearchRequest;
}

/** Needles take these many colours in turn: the classes `colour-0` and on in style.css. */
export const COLOURS = 8;

/** A stretch of text. It is a match if it has a needle's index. */
export interface Stretch {
  readonly text: string;
  readonly index?: number;
}

/** A line after its number, or a match in hex after its offset. */
export interface Row {
  readonly label: string;
  readonly stretches: readonly Stretch[];
  readonly isContext: boolean;
}

/** The same bytes, counted by the library and by plain JavaScript. */
export interface Race {
  readonly size: number;
  readonly milliseconds: number;
  readonly plainMilliseconds: number;
  readonly countsAgree: boolean;
}

export interface Progress {
  readonly isDone: boolean;
  readonly engine: string;
  readonly size: number;
  readonly bytesRead: number;
  readonly seconds: number;
  /** Of matches, or with `invert` of the lines that have none. */
  readonly count: number;
  /** For each needle. */
  readonly counts: readonly number[];
  /** For each equal part of the file, the share of `count` in each colour. */
  readonly bins: readonly (readonly number[])[];
  readonly rows: readonly Row[];
  readonly race: Race | undefined;
}

export type Reply = Progress | { readonly replaced: Blob } | { readonly error: string };
