// From matches to the pieces between them. A stream shares `cutAtMatches`, and the rest is `split` in memory.

import { readBoolean } from '../core/arguments.js';
import { Cursor, matchesBySlice, searchAll } from '../finder/cursor.js';
import { type Finder, hostNeedleFor } from '../finder/finder.js';
import { borrowMatches, Matches, returnMatches } from '../finder/matches.js';
import { Request } from '../finder/request.js';
import { type PieceOf, piecesOf, type Text } from '../input/text.js';
import type { CutOptions } from '../types.js';
import { fitsHeap, HEAP_ROOM, MAX_PIECES, pieceSize, tooLarge } from './heap.js';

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

export const PLAIN_CUTS: Cuts = /* @__PURE__ */ readCuts({});

/**
 * Takes a portion of the matches, and adds to `pieces` the one that each ends. The first starts at `from`. Gives
 * where the next one starts. It leaves a match untaken whose piece would be longer than `maxLength`.
 */
export function cutAtMatches<Piece>(
  matches: Matches,
  from: number,
  { keepsDelimiter, dropsEmpty }: Cuts,
  maxLength: number,
  pieceOf: PieceOf<Piece>,
  pieces: Piece[],
): number {
  const stop = matches.portionEnd;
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

/** This many pieces fit any heap, so a result is counted beforehand only once it has more. */
const UNCHECKED_PIECES = 2 ** 18;

export function splitText(finder: Finder, text: Text, request: Request, cuts: Cuts): Text[] {
  const hostNeedle = hostNeedleFor(finder, text, request);
  const check = (): void => checkRoom(countPieces(finder, text, request, cuts), text, cuts);
  if (hostNeedle !== undefined && !cuts.keepsDelimiter && !cuts.dropsEmpty)
    return splitInHost(text as string, hostNeedle, cuts.dropsEmptyLast, check);

  const matches = borrowMatches(request, finder.isUniform);
  const cursor = new Cursor(finder, matches);
  const pieceOf = piecesOf(text);
  const pieces: Text[] = [];
  let start = 0;
  for (let hasMore = true, isChecked = false; hasMore; ) {
    hasMore = cursor.advance(text, 0, true);
    if (!isChecked && pieces.length + matches.length > UNCHECKED_PIECES) {
      check();
      isChecked = true;
    }
    while (matches.taken < matches.length)
      start = cutAtMatches(matches, start, cuts, Infinity, pieceOf, pieces);
    matches.clear();
  }
  returnMatches(matches);
  if (start < text.length || !cuts.dropsEmptyLast) pieces.push(pieceOf(start, text.length));
  return pieces;
}

/** The host makes the pieces sooner than calls of `slice` can. */
function splitInHost(
  text: string,
  needle: string,
  dropsEmptyLast: boolean,
  check: () => void,
): string[] {
  const worstSize = (text.length / needle.length) * pieceSize(true);
  const fits = text.length <= UNCHECKED_PIECES || (text.length < MAX_PIECES && fitsHeap(worstSize));
  let pieces = text.split(needle, fits ? MAX_PIECES : UNCHECKED_PIECES);
  if (!fits && pieces.length === UNCHECKED_PIECES) {
    check();
    pieces = text.split(needle);
  }
  if (dropsEmptyLast && pieces[pieces.length - 1] === '') pieces.pop();
  return pieces;
}

/** Counts no further than to just past `MAX_PIECES`. */
function countPieces(finder: Finder, text: Text, request: Request, { dropsEmpty }: Cuts): number {
  if (!dropsEmpty) {
    const bounded = new Request({ ...request, limit: Math.min(request.limit, MAX_PIECES) });
    return searchAll(finder, text, new Matches(bounded, false, false)).count + 1;
  }
  let [count, start] = [1, 0];
  for (const matches of matchesBySlice(finder, text, request)) {
    for (let place = 0; place < matches.length; start = matches.endAt(place++))
      if (matches.offsets[place] > start) count++;
    if (count > MAX_PIECES) return MAX_PIECES + 1;
  }
  return count;
}

function checkRoom(count: number, text: Text, { keepsDelimiter }: Cuts): void {
  const kept = keepsDelimiter ? text.length : text.length - count;
  const size = pieceSize(typeof text === 'string', kept / count);
  if (count <= MAX_PIECES && fitsHeap(count * size)) return;
  const limit = `${HEAP_ROOM}, and never over ${MAX_PIECES}`;
  throw tooLarge(`${count} pieces or more`, limit, 'matches or SplitStream');
}
