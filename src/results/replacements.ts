// The three kinds of replacement: one for all, one for each needle, and a function.

import { wrongType } from '../input/errors.js';
import type { ReplacementFunction } from '../types.js';

/** Gives a replacement's final form. `name` words the error for one that cannot be used. */
export type ReplacementCheck<Piece> = (value: unknown, name: string) => Piece;

/** One of the three is present. */
export interface Replacements<Piece> {
  /** The same for every match. */
  readonly only?: Piece;
  readonly byIndex?: (index: number) => Piece;
  readonly compute?: (match: Piece, offset: number, index: number) => Piece;
}

/** A haystack in memory. Its finder stands for the check that its replacements get. */
interface HaystackFacts {
  readonly finder: object;
  readonly length: number;
}

/** Looking at this many entries of an array takes a small part of even the shortest call. */
const MAX_ALWAYS_CHECKED = 256;

/** By finder and array, the entries that last passed a check. Comparing is far cheaper than encoding. */
const passedEntries = new WeakMap<object, WeakMap<object, readonly unknown[]>>();

/**
 * `needleCount` is that of a set. For a stream, an array is copied now. For a `haystack` in memory, an
 * entry is encoded when a match needs it, and all are checked: at first use, and again unless that would
 * outweigh the search.
 */
export function readReplacements<Piece>(
  replacement: unknown,
  needleCount: number | undefined,
  check: ReplacementCheck<Piece>,
  haystack?: HaystackFacts,
): Replacements<Piece> {
  if (typeof replacement === 'function')
    return computing(replacement as ReplacementFunction<Piece, unknown>, check);
  if (Array.isArray(replacement) && needleCount !== undefined)
    return readEntries(replacement, needleCount, check, haystack);
  return { only: check(replacement, 'replacement') };
}

function computing<Piece>(
  replace: ReplacementFunction<Piece, unknown>,
  check: ReplacementCheck<Piece>,
): Replacements<Piece> {
  return {
    compute: (match: Piece, offset: number, index: number): Piece =>
      check(replace(match, offset, index), "replacement's result"),
  };
}

function readEntries<Piece>(
  replacement: unknown[],
  needleCount: number,
  check: ReplacementCheck<Piece>,
  haystack: HaystackFacts | undefined,
): Replacements<Piece> {
  if (replacement.length !== needleCount) {
    throw new RangeError(
      `replacement must have an entry for each of the ${needleCount} needles, but has ${replacement.length}`,
    );
  }
  const checkEntry = (_: unknown, index: number): Piece =>
    check(replacement[index], `replacement ${index}`);
  if (haystack === undefined || needsCheck(replacement, haystack)) {
    const all = Array.from(replacement, checkEntry);
    if (haystack) {
      const passed = passedEntries.get(haystack.finder) ?? new WeakMap();
      passedEntries.set(haystack.finder, passed.set(replacement, [...replacement]));
    }
    return { byIndex: (index: number): Piece => all[index] };
  }
  const used = new Map<number, Piece>();
  return {
    byIndex(index: number): Piece {
      let piece = used.get(index);
      if (piece === undefined) used.set(index, (piece = checkEntry(undefined, index)));
      return piece;
    },
  };
}

function needsCheck(entries: readonly unknown[], { finder, length }: HaystackFacts): boolean {
  const passed = passedEntries.get(finder)?.get(entries);
  if (!passed) return true;
  if (entries.length > Math.max(length, MAX_ALWAYS_CHECKED)) return false;
  for (let index = 0; index < entries.length; index++)
    if (entries[index] !== passed[index]) return true;
  return false;
}

export function requireString(value: unknown, name: string): string {
  if (typeof value === 'string') return value;
  throw wrongType(name, 'a string when the haystack is a string', value);
}
