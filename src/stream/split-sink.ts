// The sink that cuts a stream into the records between matches.

import { readBoolean, readCount, readOptions } from '../core/arguments.js';
import { UNSET } from '../core/numbers.js';
import { readStreamRange, requestCuts } from '../finder/request.js';
import {
  type Allocate,
  asIndex,
  concatBytes,
  type PieceOf,
  piecesOf,
  type Text,
} from '../input/text.js';
import { compileQuery } from '../query/query.js';
import { type Cuts, cutAtMatches, readCuts } from '../results/split.js';
import { type ByteBuffer, bufferFor } from './buffer.js';
import { MAX_HELD_LENGTH } from './held-text.js';
import type { ItemKind } from './push-result.js';
import { SearchSink } from './search-sink.js';
import { type Sink, unlessEmpty } from './sink.js';
import type { SplitOptions, TextOption } from './types.js';

export class SplitSink extends SearchSink<Text, Text[]> {
  readonly items: ItemKind;
  private start: number = UNSET;
  private readonly cuts: Cuts;
  private readonly maxLength: number;

  constructor(
    needle: unknown,
    given: (SplitOptions & TextOption) | undefined,
    private readonly allocate?: Allocate,
  ) {
    const options = readOptions(given);
    const query = compileQuery(needle, options);
    const buffer = bufferFor(query, options);
    super(query, requestCuts(options, readStreamRange(options), false), buffer);
    this.maxLength = readCount(options.maxRecordLength, 'maxRecordLength', MAX_HELD_LENGTH);
    this.cuts = readCuts(options);
    const atMatch = this.cuts.dropsEmpty ? 0 : 1;
    this.items = { name: 'records', overhead: 0, atMatch, beforeMatch: 1 - atMatch };
    this.start = 0;
  }

  override get isDone(): boolean {
    return this.start === Infinity;
  }

  /** Where the next record starts, or `Infinity` after the last. */
  override get keptFrom(): number {
    return this.start;
  }

  protected override get isBehind(): boolean {
    return this.matches.length > 0;
  }

  protected take(): Text[] {
    const { matches, cuts, maxLength } = this;
    const records: Text[] = [];
    const stop = matches.portionEnd;
    if (stop > 0) {
      const recordOf = this.recordsUpTo(matches.endAt(stop - 1));
      this.start = cutAtMatches(matches, this.start, cuts, maxLength, recordOf, records);
      if (matches.taken < stop) this.refuseRecord();
      matches.compact();
      if (this.failure || this.isBehind) return records;
    }
    const { start, decided } = this;
    if (decided - start > maxLength) this.refuseRecord();
    else if (this.hasEnded) {
      if (decided > start || !cuts.dropsEmptyLast)
        records.push(this.recordsUpTo(decided)(start, decided));
      this.start = Infinity;
    }
    return records;
  }

  /** Makes the records from the next one up to `end`. Bytes are views of one copy. */
  private recordsUpTo(end: number): PieceOf<Text> {
    const { buffer, start } = this;
    if (this.isText) return (from: number, to: number): Text => buffer.slice(from, to);
    const allocate = this.allocate ?? (buffer as ByteBuffer).allocate;
    const viewOf = piecesOf(concatBytes([buffer.slice(start, end) as Uint8Array], allocate));
    return (from: number, to: number): Text => viewOf(asIndex(from - start), asIndex(to - start));
  }

  /** The error is thrown once the records before it have been given. */
  private refuseRecord(): void {
    const limit = `${this.maxLength} ${this.isText ? 'code units' : 'bytes'}`;
    const message = `the record at offset ${this.start} is longer than maxRecordLength (${limit})`;
    this.failure = { error: new RangeError(message) };
  }
}

/** Each result is the items that a reader gets: records, or with `batch` a non-empty array of them. */
export function eachRecord(
  splitter: Sink<unknown, Text[]>,
  batch: unknown,
): Sink<unknown, unknown[]> {
  return readBoolean(batch, 'batch', false) ? unlessEmpty(splitter) : splitter;
}
