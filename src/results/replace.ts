// `replaceAll` in memory. It holds a bounded number of matches at a time.

import { viewRange } from '../core/bytes.js';
import { SLICE } from '../core/layout.js';
import { min } from '../core/numbers.js';
import { Cursor, matchesBySlice, searchAll } from '../finder/cursor.js';
import { type Finder, hostNeedleFor } from '../finder/finder.js';
import { borrowMatches, type Matches, returnMatches, sharedMatches } from '../finder/matches.js';
import { Request } from '../finder/request.js';
import { concatBytes, piecesOf, type Text } from '../input/text.js';
import { SharedCopy } from '../kernel/placing.js';
import type { Query } from '../query/query.js';
import type { EngineChoice } from '../types.js';
import { fitsHeap, tooLarge } from './heap.js';
import { type Replacements, readReplacements } from './replacements.js';
import { Splice } from './splice.js';
import { SAFE_LENGTH, StringBuilder } from './string-builder.js';

/** Heap bytes that a rope takes for each match. */
const ROPE_SIZE = 100;
/** What a function puts into bytes is held until its total is known. This is twice the longest string. */
const MAX_COMPUTED_GROWTH = 2 ** 31;
/** A text's matches are listed ahead if they seem no more than one slice can have. Otherwise they are sought twice, to save memory. */
const MAX_LISTED_AHEAD = SLICE;
const LAZY_WAY = 'matches or ReplaceStream';

/** What `replaceAll` is asked, and has made of that. */
interface Replacing<Piece extends Text> {
  readonly finder: Finder;
  readonly text: Piece;
  readonly request: Request;
  readonly replacements: Replacements<Piece>;
  readonly engine: EngineChoice;
}

export function replaceText(query: Query, text: Text, request: Request, given: unknown): Text {
  const finder = query.finderFor(text);
  const replacements = readReplacements(given, query, text);
  const job = { finder, text, request, replacements, engine: query.engine };
  if (typeof text === 'string') return replaceInString(job as Replacing<string>);
  return replaceInBytes(job as Replacing<Uint8Array>);
}

function replaceInBytes(job: Replacing<Uint8Array>): Uint8Array {
  const { text, replacements } = job;
  const { length } = text;
  let result: Uint8Array | undefined;
  let filled = 0;
  // Only a function can tell how long its result is, so the pieces are kept until it has.
  const pieces: Uint8Array[] = [];
  forEachSplice(job, (splice: Splice<Uint8Array>, cursor: Cursor): void => {
    const isWhole = splice.start === 0 && splice.next === length;
    const total = filled + splice.length;
    if (total > length + MAX_COMPUTED_GROWTH && replacements.isComputed)
      throw tooLarge(`${total} bytes or more`, '2 GiB more than the haystack', LAZY_WAY);
    if (isWhole || !replacements.isComputed) {
      result ??= allocate(isWhole ? total : resultLength(job, cursor));
      splice.toBytes(text, 0, result, filled);
    } else if (splice.count === 0) pieces.push(viewRange(text, splice.start, splice.end));
    else pieces.push(splice.toBytes(text, 0, allocate(splice.length), 0));
    filled = total;
  });
  return result ?? concatBytes(pieces.length > 0 ? pieces : [text], allocate);
}

function replaceInString(job: Replacing<string>): string {
  const { finder, text, request } = job;
  const hostNeedle = hostNeedleFor(finder, text, request);
  const { only } = job.replacements;
  if (hostNeedle !== undefined && only !== undefined && fitsHost(text, hostNeedle, only))
    return text.replaceAll(hostNeedle, only.replaceAll('$', '$$$$'));

  let whole = text;
  let builder: StringBuilder | undefined;
  forEachSplice(job, (splice: Splice<string>): void => {
    const output = splice.toText(piecesOf(text));
    if (splice.start === 0 && splice.next === text.length) whole = output;
    else (builder ??= new StringBuilder()).append(output);
    const limit = builder?.passedLimit();
    if (limit) throw tooLarge(`${builder?.length} code units or more`, limit, LAZY_WAY);
  });
  return builder?.toString() ?? whole;
}

/** The splices lie end to end, and cover the text, unless it has no match. */
function forEachSplice<Piece extends Text>(
  { finder, text, request, replacements, engine }: Replacing<Piece>,
  use: (splice: Splice<Piece>, cursor: Cursor) => void,
): void {
  const matches = borrowMatches(request, finder.isUniform);
  const cursor = new Cursor(finder, matches);
  let splice: Splice<Piece> | undefined;
  matches.sharedCopy = new SharedCopy();
  for (let position = 0, { length } = text; position < length; position = splice.next) {
    if (matches.length === 0 && position >= cursor.decided) cursor.advance(text, 0, true);
    if (matches.count === 0 && cursor.decided === Infinity && position === 0) break;
    splice ??= new Splice(matches, replacements, engine);
    splice.plan(min(cursor.decided, length), true);
    splice.throwFailure();
    if (splice.next > position) use(splice, cursor);
    matches.compact();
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

/** For the first splice, while the cursor's list has all matches so far. It lists more, and counts the rest by a search of its own. */
function resultLength(job: Replacing<Uint8Array>, cursor: Cursor): number {
  const { finder, text, request, replacements } = job;
  const { matches } = cursor;
  const lengthFor = (index: number): number => replacements.at(index, 0, 0).length;
  if (matches.isUniform && lengthFor(0) === finder.maxLength) return text.length;
  const growthBy = (found: Matches): number => {
    if (found.isUniform) return found.count * (lengthFor(0) - finder.maxLength);
    let growth = 0;
    for (let place = 0; place < found.length; place++)
      growth += lengthFor(found.indexAt(place)) - found.lengthAt(place);
    return growth;
  };
  const expectedCount = (): number => (matches.length * text.length) / cursor.decided;
  while (expectedCount() < MAX_LISTED_AHEAD && cursor.advance(text, 0, true));
  let length = text.length + growthBy(matches);
  if (cursor.decided === Infinity) return length;
  const rest = new Request({
    ...request,
    start: cursor.decided,
    limit: request.limit - matches.count,
  });
  if (matches.isUniform)
    return length + growthBy(searchAll(finder, text, sharedMatches(rest, false, true)));
  for (const found of matchesBySlice(finder, text, rest)) length += growthBy(found);
  return length;
}

/** Whether the host's own `replaceAll`, which makes a rope, would fit even if all of the text matched. */
function fitsHost(text: string, needle: string, replacement: string): boolean {
  const matches = text.length / needle.length;
  if (text.length + matches * replacement.length > SAFE_LENGTH) return false;
  return fitsHeap(matches * ROPE_SIZE + 2 * (text.length + matches * replacement.length));
}
