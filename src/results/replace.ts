// `replaceAll` in memory. It holds the matches of one slice at a time.

import { Cursor, matchesBySlice, searchAll } from '../finder/cursor.js';
import { type Finder, hostNeedleFor } from '../finder/finder.js';
import { borrowMatches, returnMatches, sharedMatches } from '../finder/matches.js';
import type { Request } from '../finder/request.js';
import { concatBytes, piecesOf, type Text, viewRange } from '../input/bytes.js';
import { min } from '../input/numbers.js';
import { shareCopies } from '../kernel/workspace.js';
import type { Query } from '../query/query.js';
import type { EngineChoice } from '../types.js';
import { roomForObjects, tooLarge } from './heap.js';
import { StringBuilder } from './long-strings.js';
import { type Replacements, readReplacements } from './replacements.js';
import { Splice } from './splice.js';

/** Heap bytes that a rope takes for each match. */
const ROPE_SIZE = 100;
/** A string this long fits any heap, so only a longer one is checked for room. */
const UNCHECKED_LENGTH = 2 ** 24;
/** Every host allows a string this long. */
const SAFE_LENGTH = 2 ** 27;
/** What a function puts into bytes is held until its total is known. This is twice the longest string. */
const MAX_COMPUTED_GROWTH = 2 ** 31;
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
  forEachSplice(job, (splice: Splice<Uint8Array>): void => {
    const isWhole = splice.start === 0 && splice.next === length;
    const total = filled + splice.length;
    if (total > length + MAX_COMPUTED_GROWTH && replacements.isComputed)
      throw tooLarge(`${total} bytes or more`, '2 GiB more than the haystack', LAZY_WAY);
    if (isWhole || !replacements.isComputed) {
      result ??= allocate(isWhole ? total : resultLength(job));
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
  let checkedLength = UNCHECKED_LENGTH;
  forEachSplice(job, (splice: Splice<string>): void => {
    const length = (builder?.length ?? 0) + splice.length;
    if (length > checkedLength)
      checkedLength = length + checkString(length, splice.count > 0 ? splice.length : 0);
    const output = splice.toText(piecesOf(text));
    if (splice.start === 0 && splice.next === text.length) whole = output;
    else (builder ??= new StringBuilder()).append(output, !splice.isDense);
    if (builder?.isFull)
      throw tooLarge(`${length} code units or more`, 'the memory left', LAZY_WAY);
  });
  return builder?.toString() ?? whole;
}

/** The splices lie end to end, and cover the text, unless it has no match. */
function forEachSplice<Piece extends Text>(
  { finder, text, request, replacements, engine }: Replacing<Piece>,
  use: (splice: Splice<Piece>) => void,
): void {
  const matches = borrowMatches(request, finder.isUniform);
  const cursor = new Cursor(finder, matches);
  let splice: Splice<Piece> | undefined;
  try {
    for (let position = 0, { length } = text; position < length; position = splice.next) {
      if (matches.length === 0 && position >= cursor.decided) {
        shareCopies(true);
        cursor.advance(text, 0, true);
      }
      if (matches.count === 0 && cursor.decided === Infinity && position === 0) break;
      splice ??= new Splice(matches, replacements, engine);
      splice.plan(min(cursor.decided, length), true);
      splice.throwFailure();
      if (splice.next > position) use(splice);
      matches.compact();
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
function resultLength({ finder, text, request, replacements }: Replacing<Uint8Array>): number {
  const lengthFor = (index: number): number => replacements.at(index, 0, 0).length;
  let { length } = text;
  if (finder.isUniform && !request.merges) {
    const growth = lengthFor(0) - finder.maxLength;
    if (growth === 0) return length;
    return length + growth * searchAll(finder, text, sharedMatches(request, false, true)).count;
  }
  for (const matches of matchesBySlice(finder, text, request)) {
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
  if (!allowsString(length)) throw tooLarge(size, "this host's longest string", LAZY_WAY);
  // A code unit may take two bytes.
  const spare = roomForObjects() / 2 - growth;
  if (spare < 0) throw tooLarge(size, 'the memory left', LAZY_WAY);
  return allowsString(length + UNCHECKED_LENGTH) ? min(spare, UNCHECKED_LENGTH) : 0;
}

/** Hosts repeat a string without writing it out, so this only asks whether it may be so long. */
function allowsString(length: number): boolean {
  try {
    return ' '.repeat(length).length === length;
  } catch {
    return false;
  }
}
