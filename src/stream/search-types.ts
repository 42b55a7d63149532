import type { Matcher } from '../engine/matcher.js';
import type { Tally } from '../engine/tally.js';

/** A match counts if it starts from `start` on and before `stop`, and ends by `end`. */
export interface StreamRange {
  readonly start: number;
  readonly stop: number;
  readonly end: number;
}

export interface ChunkSearch {
  readonly matcher: Matcher;
  readonly tally: Tally;
  /** The stream offset of the next chunk. */
  readonly position: number;
  /** No match that has yet to be reported starts before this offset. */
  readonly decided: number;
  /** Whether later chunks can add nothing. */
  readonly isDone: boolean;
  /** Adds to the tally the matches that this chunk decides. It may then be overwritten. */
  push(chunk: Uint8Array): void;
  /** Adds the rest. */
  end(): void;
}
