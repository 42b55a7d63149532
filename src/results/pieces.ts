// From matches to the pieces between them, in memory and in a stream.

import { MAX_PORTION, type Matches } from '../finder/matches.js';
import { min } from '../input/numbers.js';
import { readBoolean } from '../input/options.js';
import type { CutOptions } from '../types.js';

export interface Cuts {
  readonly keepsDelimiter: boolean;
  readonly dropsEmpty: boolean;
  readonly dropsEmptyLast: boolean;
}

export function readCuts(options: CutOptions): Cuts {
  const dropsEmpty = readBoolean(options.dropEmpty, 'dropEmpty', false);
  return {
    keepsDelimiter: readBoolean(options.keepDelimiter, 'keepDelimiter', false),
    dropsEmpty,
    dropsEmptyLast: readBoolean(options.dropEmptyLast, 'dropEmptyLast', false) || dropsEmpty,
  };
}

export const PLAIN_CUTS: Cuts = readCuts({});

/**
 * Takes a portion of the matches, and adds to `pieces` the one that each ends. The first starts at `from`. Gives
 * where the next one starts. It leaves a match untaken whose piece would be longer than `maxLength`.
 */
export function cutAtMatches<Piece>(
  matches: Matches,
  from: number,
  { keepsDelimiter, dropsEmpty }: Cuts,
  maxLength: number,
  pieceOf: (start: number, end: number) => Piece,
  pieces: Piece[],
): number {
  const stop = min(matches.length, matches.taken + MAX_PORTION);
  let start = from;
  let place = matches.taken;
  for (; place < stop; place++) {
    const offset = matches.offsetAt(place);
    const next = offset + matches.lengthAt(place);
    const end = keepsDelimiter ? next : offset;
    if (offset > start || !dropsEmpty) {
      if (end - start > maxLength) break;
      pieces.push(pieceOf(start, end));
    }
    start = next;
  }
  matches.taken = place;
  return start;
}
