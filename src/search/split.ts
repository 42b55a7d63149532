// `split` in memory.

import type { Matcher } from '../finder/cursor.js';
import type { Text } from '../input/bytes.js';
import { readRange } from '../input/range.js';
import type { Search } from '../results/block-search.js';
import { MAX_PIECES, pieceSize, roomForObjects, tooLarge } from '../results/heap.js';
import { type Cuts, PieceSplitter, readCuts } from '../results/splitter.js';
import { WholeBlock } from '../stream/buffer.js';
import type { CutOptions } from '../types.js';
import { findBatches, hostNeedleFor, searchAll } from './in-memory.js';
import { tallyOfCuts } from './options.js';

/** This many pieces fit any heap, so a result is counted beforehand only once it has more. */
const UNCHECKED_PIECES = 2 ** 18;

export function splitText(matcher: Matcher, text: Text, options: CutOptions): Text[] {
  const search = { matcher, range: readRange(text, options), tally: tallyOfCuts(options) };
  const cuts = readCuts(options);
  const check = (): void =>
    checkRoom(countPieces({ ...search, tally: tallyOfCuts(options) }, text, cuts), text, cuts);
  const hostNeedle = hostNeedleFor(search, text);
  if (hostNeedle !== undefined && !cuts.keepsDelimiter && !cuts.dropsEmpty)
    return splitInHost(text as string, hostNeedle, cuts.dropsEmptyLast, check);

  const splitter = new PieceSplitter(search, new WholeBlock(text), cuts, Infinity);
  const pieces = splitter.next() as Text[];
  while (!splitter.isDone) {
    const more = splitter.next() as Text[];
    if (pieces.length <= UNCHECKED_PIECES && pieces.length + more.length > UNCHECKED_PIECES)
      check();
    for (let place = 0; place < more.length; place++) pieces.push(more[place]);
  }
  return pieces;
}

/** The host makes the pieces sooner than calls of `slice` can. */
function splitInHost(
  text: string,
  needle: string,
  dropsEmptyLast: boolean,
  check: () => void,
): string[] {
  const worstSize = (text.length / needle.length) * pieceSize(true, Infinity);
  const fits =
    text.length <= UNCHECKED_PIECES || (text.length < MAX_PIECES && worstSize <= roomForObjects());
  let pieces = text.split(needle, fits ? MAX_PIECES : UNCHECKED_PIECES);
  if (!fits && pieces.length === UNCHECKED_PIECES) {
    check();
    pieces = text.split(needle);
  }
  if (dropsEmptyLast && pieces[pieces.length - 1] === '') pieces.pop();
  return pieces;
}

/** Counts no further than to just past `MAX_PIECES`. */
function countPieces(search: Search, text: Text, { dropsEmpty }: Cuts): number {
  const { matcher, range, tally } = search;
  if (!dropsEmpty) {
    tally.limit = Math.min(tally.limit, MAX_PIECES);
    return searchAll(matcher, text, range, tally).count + 1;
  }
  let [count, start] = [1, 0];
  for (const matches of findBatches(search, text)) {
    for (let place = 0; place < matches.length; start = matches.endAt(place++))
      if (matches.offsets[place] > start) count++;
    if (count > MAX_PIECES) break;
  }
  return count;
}

function checkRoom(count: number, text: Text, { keepsDelimiter }: Cuts): void {
  const kept = keepsDelimiter ? text.length : text.length - count;
  const size = pieceSize(typeof text === 'string', kept / count);
  const limit = Math.min(Math.floor(roomForObjects() / size), MAX_PIECES);
  if (count <= limit) return;
  const named =
    limit < MAX_PIECES ? `${limit} in the memory left, and never over ${MAX_PIECES}` : `${limit}`;
  throw tooLarge(`${count} pieces or more`, named, 'matches or SplitStream');
}
