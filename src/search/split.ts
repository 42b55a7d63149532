// `split` in memory.

import type { Matcher, Text } from '../engine/matcher.js';
import { subarray } from '../input/bytes.js';
import { type Range, readRange } from '../input/range.js';
import type { CutOptions } from '../types.js';
import { Cutter, coversAll, tallyApart } from './cutter.js';
import { heapRoom, MAX_PIECES, tooLarge } from './room.js';
import { findBatches, searchRange } from './stretches.js';

/** This many pieces fit any heap, so a result is counted beforehand only once it has more. */
const UNCHECKED_PIECES = 2 ** 18;
/** Heap bytes for a piece: its place in an array that is growing, and a view or a string. */
const SLOT_SIZE = 20;
const VIEW_SIZE = 96;
const STRING_SIZE = 32;

export function splitText(matcher: Matcher, text: Text, options: CutOptions): Text[] {
  const range = readRange(text, options);
  const tally = tallyApart(options);
  const cutter = new Cutter<Text>(
    matcher,
    options,
    typeof text === 'string'
      ? (start: number, end: number): string => text.slice(start, end)
      : (start: number, end: number): Uint8Array => subarray(text, start, end),
  );
  const check = (): void => checkRoom(matcher, text, range, options);
  if (
    typeof text === 'string' &&
    matcher.hostNeedle &&
    coversAll(text, range, tally) &&
    !cutter.keepsDelimiter
  )
    return splitInHost(text, matcher.hostNeedle, cutter.dropsEmptyLast, check);

  const pieces: Text[] = [];
  for (const matches of findBatches(matcher, text, range, tally)) {
    if (pieces.length <= UNCHECKED_PIECES && tally.count > UNCHECKED_PIECES) check();
    cutter.cut(matches, pieces);
  }
  cutter.finish(text.length, pieces);
  return pieces;
}

/** The host makes the pieces sooner than calls of `slice` can. */
function splitInHost(
  text: string,
  needle: string,
  dropsEmptyLast: boolean,
  check: () => void,
): string[] {
  const worstSize = (text.length / needle.length) * (SLOT_SIZE + STRING_SIZE);
  const fits =
    text.length <= UNCHECKED_PIECES || (text.length < MAX_PIECES && worstSize <= heapRoom());
  let pieces = text.split(needle, fits ? MAX_PIECES : UNCHECKED_PIECES);
  if (!fits && pieces.length === UNCHECKED_PIECES) {
    check();
    pieces = text.split(needle);
  }
  if (dropsEmptyLast && pieces[pieces.length - 1] === '') pieces.pop();
  return pieces;
}

function checkRoom(matcher: Matcher, text: Text, range: Range, options: CutOptions): void {
  const tally = tallyApart(options);
  tally.limit = Math.min(tally.limit, MAX_PIECES);
  const count = searchRange(matcher, text, range, tally).count + 1;
  // Strings of under two code units are shared, so at most this share of pieces takes any room.
  const kept = options.keepDelimiter ? text.length : text.length - count;
  const size = typeof text === 'string' ? STRING_SIZE * Math.min(kept / 2 / count, 1) : VIEW_SIZE;
  const limit = Math.min(Math.floor(heapRoom() / (SLOT_SIZE + size)), MAX_PIECES);
  if (count <= limit) return;
  const named =
    limit < MAX_PIECES ? `${limit} in the memory left, and never over ${MAX_PIECES}` : `${limit}`;
  throw tooLarge(`${count} pieces or more`, named, 'matches or SplitStream');
}
