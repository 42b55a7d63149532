// What is put in place of matches: the three kinds of replacement, and the splices that put them in. A splice is
// one bounded piece of the output, in memory or in a stream.

import type { Matches } from '../finder/matches.js';
import { wrongType } from '../input/arguments.js';
import type { Text } from '../input/bytes.js';
import { max, min } from '../input/numbers.js';
import { MAX_INSERTED, SPLICE_CAPACITY, STRETCH } from '../kernel/layout.js';
import type { Splice } from '../kernel/splice.js';
import { shareCopies } from '../kernel/workspace.js';
import type { ReplacementFunction } from '../types.js';

/** Gives a replacement's final form. `name` words the error for one that cannot be used. */
type ReplacementCheck<Piece> = (value: unknown, name: string) => Piece;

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

/** Matches closer than this are joined, since a rope would take more memory than the text. */
const MIN_ROPE_SPACING = 64;

/** A part of the text, by its offsets. */
export type PieceOf<Piece> = (start: number, end: number) => Piece;

export interface PlannedSplice<Piece> extends Splice<Piece> {
  /** Where the next splice starts. */
  next: number;
  /** What a replacement function threw. The splice ends before its match. */
  failure: { error: unknown } | undefined;
}

/**
 * Takes as many matches as fit one splice from `start`, and finds their replacements. No match that is not
 * listed yet starts before `decided`. `matchOf` gives what a function is shown.
 */
export function planSplice<Piece extends Text>(
  matches: Matches,
  start: number,
  decided: number,
  isLast: boolean,
  replacements: Replacements<Piece>,
  matchOf: PieceOf<Piece>,
): PlannedSplice<Piece> {
  const { only } = replacements;
  const { offsets, taken: first } = matches;
  // The rest of a text that has no more matches may be any length.
  const limit = first === matches.length && isLast ? decided : start + STRETCH;
  let stop = min(matches.length, first + SPLICE_CAPACITY);
  if (only !== undefined && (stop - first) * only.length > MAX_INSERTED)
    stop = first + max((MAX_INSERTED / only.length) | 0, 1);
  while (stop > first && offsets[stop - 1] >= limit) stop--;

  const inserts: Piece[] = only === undefined ? [] : [only];
  let failure: PlannedSplice<Piece>['failure'];
  let inserted = only === undefined ? 0 : (stop - first) * only.length;
  if (only === undefined) {
    try {
      while (first + inserts.length < stop && 2 * inserted <= MAX_INSERTED) {
        const insert = replacementAt(matches, first + inserts.length, replacements, matchOf);
        inserts.push(insert);
        inserted += insert.length;
      }
    } catch (error) {
      failure = { error };
    }
    stop = first + inserts.length;
  }
  const count = stop - first;
  let removed = matches.isUniform ? count * matches.uniformLength : 0;
  if (!matches.isUniform)
    for (let place = first; place < stop; place++) removed += matches.lengthAt(place);
  matches.taken = stop;
  const end = max(min(stop < matches.length ? matches.offsetAt(stop) : decided, limit), start);
  const next = max(end, count > 0 ? matches.endAt(stop - 1) : start);
  const length = next - start - removed + inserted;
  return { start, end, next, matches, first, count, inserts, inserted, length, failure };
}

function replacementAt<Piece>(
  matches: Matches,
  place: number,
  { byIndex, compute }: Replacements<Piece>,
  matchOf: PieceOf<Piece>,
): Piece {
  const index = matches.indexAt(place);
  if (byIndex) return byIndex(index);
  const offset = matches.offsetAt(place);
  shareCopies(false);
  return compute?.(matchOf(offset, matches.endAt(place)), offset, index) as Piece;
}

/** Whether `spliceStrings` copies the text, where otherwise it links to it. */
export function isDenseSplice({ start, end, count }: Splice<string>): boolean {
  return end - start < MIN_ROPE_SPACING * count && count > 1;
}

export function spliceStrings(pieceOf: PieceOf<string>, splice: Splice<string>): string {
  const { start, end, matches, first, count, inserts } = splice;
  const isDense = isDenseSplice(splice);
  const pieces: string[] = [];
  let rope = '';
  let from = start;
  for (let place = 0; place < count; place++) {
    const kept = pieceOf(from, matches.offsetAt(first + place));
    const insert = inserts[inserts.length > 1 ? place : 0];
    if (isDense) pieces.push(kept, insert);
    else rope += kept + insert;
    from = matches.endAt(first + place);
  }
  return (isDense ? pieces.join('') : rope) + (from < end ? pieceOf(from, end) : '');
}
