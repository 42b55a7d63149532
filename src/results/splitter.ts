import { UNSET } from '../finder/matches.js';
import type { Text } from '../input/bytes.js';
import { readBoolean } from '../input/options.js';
import type { Block } from '../stream/buffer.js';
import { MAX_PORTION } from '../stream/sink.js';
import type { CutOptions } from '../types.js';
import { BlockSearch, type Search } from './block-search.js';

/** Given the stretch that a batch of pieces lies in, gives the function that makes each. */
export type PieceMaker<Piece> = (
  start: number,
  end: number,
) => (start: number, end: number) => Piece;

export interface Cuts {
  readonly keepsDelimiter: boolean;
  readonly dropsEmpty: boolean;
  readonly dropsEmptyLast: boolean;
}

export function readCuts(options: CutOptions): Cuts {
  const dropsEmpty = readBoolean(options.dropEmpty, 'dropEmpty', false);
  return {
    keepsDelimiter: readBoolean(options.keepDelimiter, 'keepDelimiter', false),
    dropsEmpty,
    dropsEmptyLast: readBoolean(options.dropEmptyLast, 'dropEmptyLast', false) || dropsEmpty,
  };
}

/** Cuts a haystack or a stream into the pieces between matches. */
export class PieceSplitter<Piece extends Text> extends BlockSearch<Piece, Piece[]> {
  /** Where the next piece starts, or `Infinity` after the last. */
  start: number = UNSET;
  private readonly cuts: Cuts;
  private readonly maxLength: number;
  private readonly piecesOf: PieceMaker<Piece>;
  /** Thrown once the pieces before it have been given. */
  private failure: RangeError | undefined = undefined;

  constructor(
    search: Search,
    block: Block<Piece>,
    cuts: Cuts,
    maxLength: number,
    piecesOf?: PieceMaker<Piece>,
  ) {
    super(search, block);
    const slice = block.slice.bind(block);
    this.start = 0;
    this.cuts = cuts;
    this.maxLength = maxLength;
    this.piecesOf = piecesOf ?? (() => slice);
  }

  get isDone(): boolean {
    return this.start === Infinity;
  }

  protected override get keptFrom(): number {
    return this.start;
  }

  protected override get isBehind(): boolean {
    return this.failure !== undefined || this.matches.length > 0;
  }

  protected take(): Piece[] {
    if (this.failure) throw this.failure;
    const pieces: Piece[] = [];
    if (this.matches.length > 0) this.cutAtMatches(pieces);
    const { start, decided } = this;
    if (this.isDone || this.isBehind || !this.fits(start, decided) || !this.hasEnded) return pieces;
    if (decided > start || !this.cuts.dropsEmptyLast)
      pieces.push(this.piecesOf(start, decided)(start, decided));
    this.start = Infinity;
    return pieces;
  }

  private cutAtMatches(pieces: Piece[]): void {
    const { matches } = this;
    const { keepsDelimiter, dropsEmpty } = this.cuts;
    const { offsets, taken } = matches;
    const stop = Math.min(matches.length, taken + MAX_PORTION);
    let { start } = this;
    const pieceOf = this.piecesOf(start, matches.endAt(stop - 1));
    for (let place = taken; place < stop; place++) {
      const next = matches.endAt(place);
      const end = keepsDelimiter ? next : offsets[place];
      if (offsets[place] > start || !dropsEmpty) {
        if (!this.fits(start, end)) break;
        pieces.push(pieceOf(start, end));
      }
      start = next;
    }
    this.start = start;
    matches.taken = stop;
    matches.compact();
  }

  private fits(start: number, end: number): boolean {
    if (end - start <= this.maxLength) return true;
    const units = typeof this.block.text === 'string' ? 'code units' : 'bytes';
    this.failure = new RangeError(
      `the record at offset ${start} is longer than maxRecordLength (${this.maxLength} ${units})`,
    );
    return false;
  }
}
