import type { MatchList } from '../engine/match-list.js';
import type { Matcher, Text } from '../engine/matcher.js';
import { Tally } from '../engine/tally.js';
import { readBoolean, readCount } from '../input/options.js';
import type { Range } from '../input/range.js';
import type { CutOptions, ReplaceOptions } from '../types.js';

/** Splitting and replacing take matches that do not overlap. */
export function tallyApart({ limit }: ReplaceOptions): Tally {
  return new Tally(1, false, readCount(limit, 'limit', Infinity));
}

/** Whether every match counts, as it does for the string's own methods. */
export function coversAll({ length }: Text, { start, end }: Range, { limit }: Tally): boolean {
  return start === 0 && end === length && limit === Infinity;
}

/** Cuts a haystack or a stream into pieces at batches of matches. */
export class Cutter<Piece> {
  /** Where the next piece starts. */
  start: number = 0;
  readonly keepsDelimiter: boolean;
  readonly dropsEmptyLast: boolean;
  private readonly matcher: Matcher;
  private readonly slice: (start: number, end: number) => Piece;

  constructor(matcher: Matcher, options: CutOptions, slice: (start: number, end: number) => Piece) {
    this.matcher = matcher;
    this.slice = slice;
    this.keepsDelimiter = readBoolean(options.keepDelimiter, 'keepDelimiter', false);
    this.dropsEmptyLast = readBoolean(options.dropEmptyLast, 'dropEmptyLast', false);
  }

  /** Adds the piece that each match ends. */
  cut(matches: MatchList, pieces: Piece[]): void {
    const { matcher, slice, keepsDelimiter } = this;
    const { offsets, length } = matches;
    for (let place = 0; place < length; place++) {
      const end =
        offsets[place] +
        (matcher.isSet ? matcher.lengthOf(matches.indexes[place]) : matcher.maxLength);
      pieces.push(slice(this.start, keepsDelimiter ? end : offsets[place]));
      this.start = end;
    }
  }

  /** Adds the last piece. */
  finish(end: number, pieces: Piece[]): void {
    if (end > this.start || !this.dropsEmptyLast) pieces.push(this.slice(this.start, end));
  }
}
