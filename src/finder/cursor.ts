// A forward search under way. Cursors stack: passes, then whole words and overlap, then accents, then
// merging. The same stack serves a text in memory and a stream.

import type { Text } from '../input/bytes.js';
import type { MatchRange } from '../input/range.js';
import type { Finder } from './finder.js';
import type { Tally } from './matches.js';

/** The part of a text that is at hand, in one piece. Offsets count from the whole text's start. */
export interface TextAtHand {
  readonly text: Text;
  readonly start: number;
  readonly end: number;
  /** Whether the whole text ends here too. */
  readonly isFinal: boolean;
}

/** A merged match that later ones may still lengthen. */
export interface GrowingMatch {
  readonly offset: number;
  end: number;
  readonly index: number;
}

export interface Cursor {
  /** No match that has yet to be reported starts before this. `Infinity` once there can be none. */
  readonly decided: number;
  /** The next block must still have the text from here on. */
  readonly needed: number;
  readonly growing?: GrowingMatch | undefined;
  /**
   * Reports the matches that start before `horizon`, as far as the block decides them. Gives `true`
   * if it has stopped at a full batch, and must be called again with the same arguments.
   */
  advance(block: TextAtHand, horizon: number): boolean;
}

/** Finds what a query seeks, in either bytes or strings. Offsets and lengths are in those units. */
export interface Matcher {
  /** No match is longer, unless it is merged. */
  readonly maxLength: number;
  /** Matches start at multiples of this: 2 for bytes of UTF-16, otherwise 1. */
  readonly step: number;
  /** Whether a match has an index to tell which needle it is. */
  readonly isSet: boolean;
  /** Whether all matches are one needle's, and equally long. */
  readonly isUniform: boolean;
  /** How far outside its range a search needs to see. */
  readonly margin: number;
  /** How many matches its passes may list at one offset. */
  readonly maxListed: number;
  /** Present if this pass alone finds the matches in a whole text. */
  readonly pass: Finder | undefined;
  /** The cursor reads the range at each step, so an edge that the text has not reached may move. */
  open(range: MatchRange, tally: Tally): Cursor;
}

/** The first offset from `offset` on at which a match can start. */
export function alignUp({ step }: { readonly step: number }, offset: number): number {
  return step === 1 ? offset : offset + (offset & 1);
}
