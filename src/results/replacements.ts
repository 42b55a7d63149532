// The three kinds of replacement: one for all, one for each needle, and a function.

import { wrongType } from '../core/arguments.js';
import type { Finder } from '../finder/finder.js';
import { cached } from '../input/cache.js';
import { type PieceOf, piecesOf, type Text } from '../input/text.js';
import type { Query } from '../query/query.js';

export interface Replacements<Piece> {
  /** Present if every match gets the same. */
  readonly only?: Piece;
  /** Whether `at` calls a function of the user's, which it must do once for each match, in order. */
  readonly isComputed?: boolean;
  /** The replacement for a match of the needle `index`. */
  at(index: number, offset: number, end: number): Piece;
}

/** Looking at this many entries of an array takes a small part of even the shortest call. */
const MAX_ALWAYS_CHECKED = 256;

/** By finder and array, the entries that last passed a check. Comparing is far cheaper than encoding. */
const passedEntries = new WeakMap<Finder, WeakMap<object, readonly unknown[]>>();

/** A stream gives an empty `text` of its kind, and `matchOf` to get at its matches. */
export function readReplacements<Piece extends Text>(
  given: unknown,
  query: Query,
  text: Piece,
  matchOf?: PieceOf<Piece>,
): Replacements<Piece> {
  if (Array.isArray(given) && query.isSet)
    return { at: readEntries(given, query, text, !!matchOf) };
  if (typeof given !== 'function') {
    const only = toPiece(given, 'replacement', query, text);
    return { only, at: (): Piece => only };
  }
  const pieceOf = matchOf ?? piecesOf(text);
  const at = (index: number, offset: number, end: number): Piece =>
    toPiece(given(pieceOf(offset, end), offset, index), "replacement's result", query, text);
  return { at, isComputed: true };
}

/** All entries are encoded now for a stream, or if they need a check. Otherwise each is encoded on first use. */
function readEntries<Piece extends Text>(
  entries: unknown[],
  query: Query,
  text: Piece,
  isStream: boolean,
): (index: number) => Piece {
  if (entries.length !== query.needles.length) {
    throw new RangeError(
      `replacement must have an entry for each of the ${query.needles.length} needles, but has ${entries.length}`,
    );
  }
  const encode = (index: number): Piece =>
    toPiece(entries[index], `replacement ${index}`, query, text);
  const finder = query.finderFor(text);
  const passed = passedEntries.get(finder) ?? new WeakMap();
  if (isStream || needsCheck(entries, passed.get(entries), text.length)) {
    const all = Array.from(entries.keys(), encode);
    if (!isStream) passedEntries.set(finder, passed.set(entries, [...entries]));
    return (index: number): Piece => all[index];
  }
  const used = new Map<number, Piece>();
  return (index: number): Piece => cached(used, index, encode);
}

/** An array is checked at first use, and again if it has changed, unless to see that would outweigh the search. */
function needsCheck(
  entries: unknown[],
  passed: readonly unknown[] | undefined,
  textLength: number,
): boolean {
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
