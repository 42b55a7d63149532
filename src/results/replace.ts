// `replaceAll` in memory. It holds one batch of matches at a time.

import { batchesOf, Cursor, searchAll } from '../finder/cursor.js';
import { type Finder, hostNeedleFor } from '../finder/finder.js';
import { borrowMatches, Matches, returnMatches } from '../finder/matches.js';
import type { Request } from '../finder/request.js';
import { concatBytes, pieceOfText, type Text, viewRange } from '../input/bytes.js';
import { min } from '../input/numbers.js';
import { spliceBytes } from '../kernel/splice.js';
import { shareCopies } from '../kernel/workspace.js';
import type { Query } from '../query/query.js';
import { roomForObjects, tooLarge } from './heap.js';
import { StringBuilder } from './long-strings.js';
import {
  isDenseSplice,
  type PieceOf,
  type PlannedSplice,
  planSplice,
  type Replacements,
  readReplacements,
  requireString,
  spliceStrings,
} from './replacements.js';

/** Heap bytes that a rope takes for each match. */
const ROPE_SIZE = 100;
/** A string this long fits any heap, so only a longer one is checked for room. */
const UNCHECKED_LENGTH = 2 ** 24;
/** Every host allows a string this long. */
const SAFE_LENGTH = 2 ** 27;
/** What a function puts into bytes is held until its total is known. This is twice the longest string. */
const MAX_COMPUTED_GROWTH = 2 ** 31;
const LAZY_WAY = 'matches or ReplaceStream';

export function replaceInBytes(
  query: Query,
  bytes: Uint8Array,
  request: Request,
  replacement: unknown,
): Uint8Array {
  const { length } = bytes;
  const finder = query.finderFor(bytes);
  const encode = (value: unknown, name: string): Uint8Array => query.encodeReplacement(value, name);
  const replacements = readReplacements(replacement, query.needleCount, encode, { finder, length });
  let result: Uint8Array | undefined;
  let filled = 0;
  // Only a function can tell how long its result is, so the pieces are kept until it has.
  const pieces: Uint8Array[] = [];
  forEachSplice(finder, bytes, request, replacements, (splice: PlannedSplice<Uint8Array>): void => {
    const isWhole = splice.start === 0 && splice.next === length;
    if (filled + splice.length > length + MAX_COMPUTED_GROWTH && replacements.compute)
      throw tooLarge(
        `${filled + splice.length} bytes or more`,
        '2 GiB more than the haystack',
        LAZY_WAY,
      );
    if (isWhole || !replacements.compute) {
      result ??= allocate(
        isWhole ? splice.length : resultLength(finder, bytes, request, replacements),
      );
      spliceBytes(query.engine, bytes, 0, splice, result, filled);
    } else if (splice.count === 0) pieces.push(viewRange(bytes, splice.start, splice.end));
    else pieces.push(spliceBytes(query.engine, bytes, 0, splice, allocate(splice.length), 0));
    filled += splice.length;
  });
  return result ?? concatBytes(pieces.length > 0 ? pieces : [bytes], allocate);
}

export function replaceInString(
  query: Query,
  text: string,
  request: Request,
  replacement: unknown,
): string {
  const finder = query.finderFor(text);
  const replacements = readReplacements(replacement, query.needleCount, requireString, {
    finder,
    length: text.length,
  });
  const hostNeedle = hostNeedleFor(finder, text, request);
  const { only } = replacements;
  if (hostNeedle !== undefined && only !== undefined && fitsHost(text, hostNeedle, only))
    return text.replaceAll(hostNeedle, only.replaceAll('$', '$$$$'));

  let whole = text;
  let builder: StringBuilder | undefined;
  let checkedLength = UNCHECKED_LENGTH;
  forEachSplice(
    finder,
    text,
    request,
    replacements,
    (splice: PlannedSplice<string>, pieceOf: PieceOf<string>): void => {
      const length = (builder?.length ?? 0) + splice.length;
      if (length > checkedLength)
        checkedLength = length + checkString(length, splice.count > 0 ? splice.length : 0);
      const piece = spliceStrings(pieceOf, splice);
      if (splice.start === 0 && splice.next === text.length) whole = piece;
      else (builder ??= new StringBuilder()).append(piece, !isDenseSplice(splice));
      if (builder?.isFull)
        throw tooLarge(`${length} code units or more`, 'the memory left', LAZY_WAY);
    },
  );
  return builder?.toString() ?? whole;
}

/** The splices lie end to end, and cover the text, unless it has no match. */
function forEachSplice<Piece extends Text>(
  finder: Finder,
  text: Piece,
  request: Request,
  replacements: Replacements<Piece>,
  use: (splice: PlannedSplice<Piece>, pieceOf: PieceOf<Piece>) => void,
): void {
  const matches = borrowMatches(request, true, finder.isUniform);
  const cursor = new Cursor(finder, matches);
  const pieceOf = (start: number, end: number): Piece => pieceOfText(text, start, end);
  try {
    for (let position = 0, { length } = text; position < length; matches.compact()) {
      if (matches.length === 0 && position >= cursor.decided) {
        shareCopies(true);
        cursor.advance(text, 0, true);
      }
      // A text without a match needs no splice.
      if (matches.count === 0 && cursor.decided === Infinity && position === 0) break;
      const splice = planSplice(
        matches,
        position,
        min(cursor.decided, length),
        true,
        replacements,
        pieceOf,
      );
      if (splice.failure) throw splice.failure.error;
      if (splice.next > position) use(splice, pieceOf);
      position = splice.next;
    }
  } finally {
    shareCopies(false);
  }
  returnMatches(matches);
}

function allocate(length: number): Uint8Array {
  try {
    return new Uint8Array(length);
  } catch {
    throw tooLarge(`${length} bytes`, 'the largest array that this host can allocate', LAZY_WAY);
  }
}

/** By a search of its own, which takes less time than holding all matches would take memory. */
function resultLength(
  finder: Finder,
  bytes: Uint8Array,
  request: Request,
  { only, byIndex }: Replacements<Uint8Array>,
): number {
  const lengthFor = (index: number): number => (only ?? byIndex?.(index))?.length ?? 0;
  let { length } = bytes;
  if (finder.isUniform && !request.merges) {
    const growth = lengthFor(0) - finder.maxLength;
    return (
      length +
      (growth && growth * searchAll(finder, bytes, new Matches(request, false, true)).count)
    );
  }
  for (const matches of batchesOf(finder, bytes, request)) {
    for (let place = 0; place < matches.length; place++)
      length += lengthFor(matches.indexAt(place)) - matches.lengthAt(place);
  }
  return length;
}

/** Whether the host's own `replaceAll`, which makes a rope, would fit even if all of the text matched. */
function fitsHost(text: string, needle: string, replacement: string): boolean {
  const matches = text.length / needle.length;
  if (text.length + matches * replacement.length > SAFE_LENGTH) return false;
  return matches * ROPE_SIZE <= UNCHECKED_LENGTH || matches * ROPE_SIZE <= roomForObjects();
}

/** Throws unless the result can grow by `growth` to `length`. Gives how much more is surely safe. */
function checkString(length: number, growth: number): number {
  const size = `${length} code units or more`;
  let longest = length + UNCHECKED_LENGTH;
  // Hosts repeat a string without writing it out, so this only asks whether it may be so long.
  const isAllowed = (count: number): boolean => {
    try {
      return ' '.repeat(count).length === count;
    } catch {
      return false;
    }
  };
  if (!isAllowed(length)) throw tooLarge(size, "this host's longest string", LAZY_WAY);
  if (!isAllowed(longest)) longest = length;
  // A code unit may take two bytes.
  const spare = roomForObjects() / 2 - growth;
  if (spare < 0) throw tooLarge(size, 'the memory left', LAZY_WAY);
  return min(spare, longest - length);
}
