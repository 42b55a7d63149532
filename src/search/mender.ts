// Puts replacements in place of batches of matches, for a haystack or a stream.

import type { MatchList } from '../engine/match-list.js';
import type { Matcher } from '../engine/matcher.js';
import type { Query } from './query.js';

/** A long replacement at many matches would otherwise make one piece many times the input's size. */
const MAX_INSERTED_PER_PIECE = 1024 * 1024;
/** Up to this many bytes, a loop moves them sooner than `copyWithin` is called. */
const MAX_LOOP_MOVE = 16;

/** What replaces each match. */
export interface Replacements<Piece> {
  /** Present if it is the same for every match. */
  readonly only?: Piece;
  /** By the needle's index, unless a function computes each. */
  readonly fixed: ((index: number) => Piece) | undefined;
  at(offset: number, length: number, index: number): Piece;
}

/** `check` gives a replacement's final form, and `matchAt` what a function is shown. */
export function readReplacements<Piece>(
  { source }: Query,
  replacement: unknown,
  check: (value: unknown, name: string) => Piece,
  matchAt: (start: number, end: number) => Piece,
): Replacements<Piece> {
  if (typeof replacement === 'function') {
    const at = (offset: number, length: number, index: number): Piece =>
      check(replacement(matchAt(offset, offset + length), offset, index), "replacement's result");
    return { fixed: undefined, at };
  }
  if (!Array.isArray(replacement) || !Array.isArray(source)) {
    const only = check(replacement, 'replacement');
    return { only, fixed: (): Piece => only, at: (): Piece => only };
  }
  if (replacement.length !== source.length) {
    throw new RangeError(
      `replacement must have an entry for each of the ${source.length} needles, but has ${replacement.length}`,
    );
  }
  const all = Array.from(
    replacement,
    (value: unknown, index: number): Piece => check(value, `replacement ${index}`),
  );
  return {
    fixed: (index: number): Piece => all[index],
    at: (_offset: number, _length: number, index: number): Piece => all[index],
  };
}

/** Copies the input's bytes from `start` to `end` into `target`. */
export type InputCopier = (start: number, end: number, target: Uint8Array, at: number) => void;

export class Mender {
  /** The offset in the input up to which output has been made. */
  position: number = 0;
  private readonly matcher: Matcher;
  private readonly replacements: Replacements<Uint8Array>;
  private readonly copyInput: InputCopier;
  /** The current piece's replacements, unless there is only one, and their total length. */
  private readonly inserts: Uint8Array[] = [];
  private inserted: number = 0;
  private work: Uint8Array = new Uint8Array(0);

  constructor(matcher: Matcher, replacements: Replacements<Uint8Array>, copyInput: InputCopier) {
    this.matcher = matcher;
    this.replacements = replacements;
    this.copyInput = copyInput;
  }

  /**
   * The output for the input from `position` to `end` or to the last match's end, whichever is
   * later. Each piece is valid until the next is asked for.
   */
  *mend(matches: MatchList, end: number): Generator<Uint8Array> {
    let place = 0;
    do {
      const count = this.takeInserts(matches, place);
      const piece = this.mendPiece(
        matches,
        place,
        count,
        place + count === matches.length ? end : 0,
      );
      if (piece.length > 0) yield piece;
      place += count;
    } while (place < matches.length);
  }

  /** Finds the replacements from the match at `first` on, until a piece is full. Gives their number. */
  private takeInserts(matches: MatchList, first: number): number {
    const { matcher, inserts } = this;
    const { only } = this.replacements;
    if (only !== undefined) {
      const count = Math.min(
        matches.length - first,
        Math.ceil(MAX_INSERTED_PER_PIECE / only.length),
      );
      this.inserted = count * only.length;
      return count;
    }
    inserts.length = this.inserted = 0;
    for (
      let place = first;
      place < matches.length && this.inserted < MAX_INSERTED_PER_PIECE;
      place++
    ) {
      const index = matches.indexAt(place);
      const insert = this.replacements.at(matches.offsets[place], matcher.lengthOf(index), index);
      inserts.push(insert);
      this.inserted += insert.length;
    }
    return inserts.length;
  }

  /**
   * The input is copied once, behind room for all that is put in, and its stretches are then moved
   * forward. A view for each stretch would cost more than both copies do.
   */
  private mendPiece(matches: MatchList, first: number, count: number, end: number): Uint8Array {
    const { matcher, inserts, inserted: room, position: start } = this;
    const { only } = this.replacements;
    const { offsets } = matches;
    const last = first + count - 1;
    const stop = Math.max(
      end,
      count > 0 ? offsets[last] + matcher.lengthOf(matches.indexAt(last)) : start,
    );
    const size = (room + stop - start) | 0;
    if (this.work.length < size) this.work = new Uint8Array(size + (size >> 2));
    const { work } = this;
    this.copyInput(start, stop, work, room);
    let from = room;
    let filled = 0;
    for (let place = first; place <= last; place++) {
      const at = (room + offsets[place] - start) | 0;
      const insert = only ?? inserts[place - first];
      filled = move(work, from, at, filled);
      if (insert.length > MAX_LOOP_MOVE) work.set(insert, filled);
      else for (let index = 0; index < insert.length; index++) work[filled + index] = insert[index];
      filled += insert.length;
      from = at + (matcher.isSet ? matcher.lengthOf(matches.indexes[place]) : matcher.maxLength);
    }
    this.position = stop;
    return work.subarray(0, move(work, from, size, filled));
  }
}

function move(bytes: Uint8Array, start: number, end: number, to: number): number {
  if (end - start > MAX_LOOP_MOVE) bytes.copyWithin(to, start, end);
  else for (let index = start; index < end; index++) bytes[to + index - start] = bytes[index];
  return to + end - start;
}
