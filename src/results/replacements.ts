// The three kinds of replacement: one for all, one for each needle, and a function.

import { wrongType } from '../input/errors.js';

/** Gives a replacement's final form. `name` words the error for one that cannot be used. */
export type ReplacementCheck<Piece> = (value: unknown, name: string) => Piece;

export interface Replacements<Piece> {
  /** Present if it is the same for every match. */
  readonly only?: Piece;
  /** Present if it depends on the needle alone. */
  readonly byIndex?: (index: number) => Piece;
  /** Present otherwise. */
  readonly compute?: (match: Piece, offset: number, index: number) => Piece;
}

/** The arrays whose entries have all been checked once, and for what kind of search. */
const checkedArrays = new WeakMap<object, object>();

/**
 * `needleCount` is that of a set. With `kind`, which stands for `check`, an array is read only as its
 * entries are needed, so that a call costs what its matches do. Without, it is copied now.
 */
export function readReplacements<Piece>(
  replacement: unknown,
  needleCount: number | undefined,
  check: ReplacementCheck<Piece>,
  kind?: object,
): Replacements<Piece> {
  if (typeof replacement === 'function') {
    // A masker gives the same string again and again, which need be encoded only once.
    let lastString: unknown;
    let lastPiece: Piece;
    return {
      compute(match: Piece, offset: number, index: number): Piece {
        const result: unknown = replacement(match, offset, index);
        if (typeof result !== 'string') return check(result, "replacement's result");
        if (result !== lastString) lastPiece = check(result, "replacement's result");
        lastString = result;
        return lastPiece;
      },
    };
  }
  if (!Array.isArray(replacement) || needleCount === undefined) {
    const only = check(replacement, 'replacement');
    return { only, byIndex: (): Piece => only };
  }
  if (replacement.length !== needleCount) {
    throw new RangeError(
      `replacement must have an entry for each of the ${needleCount} needles, but has ${replacement.length}`,
    );
  }
  const checkEntry = (_: unknown, index: number): Piece =>
    check(replacement[index], `replacement ${index}`);
  if (kind === undefined || checkedArrays.get(replacement) !== kind) {
    const all = Array.from(replacement, checkEntry);
    if (kind) checkedArrays.set(replacement, kind);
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

export function requireString(value: unknown, name: string): string {
  if (typeof value === 'string') return value;
  throw wrongType(name, 'a string when the haystack is a string', value);
}
