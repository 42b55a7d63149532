// The three kinds of replacement: one for all, one for each needle, and a function.

import type { Finder } from '../finder/finder.js';
import { wrongType } from '../input/arguments.js';
import type { Text } from '../input/bytes.js';
import type { Query } from '../query/query.js';

/** One of the three is present. */
export interface Replacements<Piece> {
  /** The same for every match. */
  readonly only?: Piece;
  readonly byIndex?: (index: number) => Piece;
  readonly compute?: (match: Piece, offset: number, index: number) => Piece;
}

/** Looking at this many entries of an array takes a small part of even the shortest call. */
const MAX_ALWAYS_CHECKED = 256;

/** By finder and array, the entries that last passed a check. Comparing is far cheaper than encoding. */
const passedEntries = new WeakMap<Finder, WeakMap<object, readonly unknown[]>>();

/**
 * A stream gives an empty `text` of its kind, and an array is then copied now. For a haystack in memory, an entry
 * is encoded when a match needs it. All are checked at first use, and again unless that would outweigh the search.
 */
export function readReplacements<Piece extends Text>(
  given: unknown,
  query: Query,
  text: Piece,
  isStream: boolean,
): Replacements<Piece> {
  if (Array.isArray(given) && query.isSet) return readEntries(given, query, text, isStream);
  if (typeof given !== 'function') return { only: toPiece(given, 'replacement', query, text) };
  return {
    compute: (match: Piece, offset: number, index: number): Piece =>
      toPiece(given(match, offset, index), "replacement's result", query, text),
  };
}

function readEntries<Piece extends Text>(
  entries: unknown[],
  query: Query,
  text: Piece,
  isStream: boolean,
): Replacements<Piece> {
  if (entries.length !== query.needles.length) {
    throw new RangeError(
      `replacement must have an entry for each of the ${query.needles.length} needles, but has ${entries.length}`,
    );
  }
  const finder = query.finderFor(text);
  const pieces = new Map<number, Piece>();
  const pieceAt = (index: number): Piece =>
    toPiece(entries[index], `replacement ${index}`, query, text);
  if (isStream || needsCheck(entries, finder, text.length)) {
    const all = Array.from(entries.keys(), pieceAt);
    const passed = passedEntries.get(finder) ?? new WeakMap();
    if (!isStream) passedEntries.set(finder, passed.set(entries, [...entries]));
    return { byIndex: (index: number): Piece => all[index] };
  }
  return {
    byIndex(index: number): Piece {
      if (!pieces.has(index)) pieces.set(index, pieceAt(index));
      return pieces.get(index) as Piece;
    },
  };
}

function needsCheck(entries: readonly unknown[], finder: Finder, textLength: number): boolean {
  const passed = passedEntries.get(finder)?.get(entries);
  if (!passed) return true;
  if (entries.length > Math.max(textLength, MAX_ALWAYS_CHECKED)) return false;
  for (let index = 0; index < entries.length; index++)
    if (entries[index] !== passed[index]) return true;
  return false;
}

/** A replacement in the form that goes into `text`. `name` words the error for one that cannot. */
function toPiece<Piece extends Text>(
  value: unknown,
  name: string,
  query: Query,
  text: Piece,
): Piece {
  if (typeof text !== 'string') return query.encodeReplacement(value, name) as Piece;
  if (typeof value === 'string') return value as Piece;
  throw wrongType(name, 'a string when the haystack is a string', value);
}
