import { MatchList } from '../engine/match-list.js';
import { readBoolean, readCount, readOptions } from '../input/options.js';
import { compileQuery } from '../search/compiled-needle.js';
import { Cutter, tallyApart } from '../search/cutter.js';
import type { CompileOptions, CutOptions, Needle, NeedleSet } from '../types.js';
import { createChunkSearch } from './chunk-search.js';
import { readStreamRange } from './options.js';
import { PulledTransform } from './pulled-transform.js';
import type { Sink } from './reading.js';
import { RecentBytes } from './recent-bytes.js';
import type { ChunkSearch } from './search-types.js';
import { sliceSize } from './turns.js';

/** Input with no delimiter in it must not be able to use up all memory. */
const DEFAULT_MAX_RECORD_LENGTH = 256 * 1024 * 1024;

export interface SplitOptions extends CompileOptions, CutOptions {
  /** A longer record errors the stream with a `RangeError`. Default: 256 MiB. */
  maxRecordLength?: number | undefined;
}

type Output<Batch> = Batch extends true ? Uint8Array[] : Uint8Array;

/**
 * A web `TransformStream` of whole records: the same pieces as `split` gives. With `batch`, each
 * chunk read is a non-empty array of them, which is many times faster.
 * @example const lines = response.body.pipeThrough(new SplitStream('\n'));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class SplitStream<Batch extends boolean | undefined = false> extends PulledTransform<
  Output<Batch>
> {
  constructor(needle: Needle | NeedleSet, options?: SplitOptions & { batch?: Batch }) {
    const checked = readOptions(options);
    const matcher = compileQuery(needle, checked).matcherForBytes();
    const splitter = new Splitter(matcher, checked, readBoolean(checked.batch, 'batch', false));
    super(splitter as Sink<Uint8Array, Output<Batch>>, sliceSize(matcher), true);
  }
}

class Splitter implements Sink<Uint8Array, Uint8Array | Uint8Array[]> {
  readonly isDone: boolean = false;
  private readonly matches: MatchList;
  private readonly search: ChunkSearch;
  private readonly cutter: Cutter<Uint8Array>;
  private readonly recent: RecentBytes = new RecentBytes();
  private readonly maxLength: number;
  private readonly isBatched: boolean;

  constructor(matcher: ChunkSearch['matcher'], options: SplitOptions, isBatched: boolean) {
    const tally = tallyApart(options);
    this.matches = tally.list = new MatchList(matcher.isSet);
    this.search = createChunkSearch(matcher, tally, readStreamRange(options));
    this.maxLength = readCount(
      options.maxRecordLength,
      'maxRecordLength',
      DEFAULT_MAX_RECORD_LENGTH,
    );
    this.isBatched = isBatched;
    this.cutter = new Cutter(matcher, options, (start: number, end: number): Uint8Array => {
      this.checkLength(start, end);
      return this.recent.slice(start, end);
    });
  }

  push(chunk: Uint8Array): Iterable<Uint8Array | Uint8Array[]> {
    const { search, cutter, recent } = this;
    recent.enter(chunk);
    search.push(chunk);
    return this.cut((): void => {
      this.checkLength(cutter.start, search.decided);
      recent.leave(cutter.start);
    });
  }

  end(): Iterable<Uint8Array | Uint8Array[]> {
    this.search.end();
    return this.cut((records: Uint8Array[]): void =>
      this.cutter.finish(this.search.position, records),
    );
  }

  /** The records before one that is too long are handed out before the error. */
  private *cut(after: (records: Uint8Array[]) => void): Generator<Uint8Array | Uint8Array[]> {
    const records: Uint8Array[] = [];
    let failure: unknown;
    try {
      this.cutter.cut(this.matches, records);
      this.matches.length = 0;
      after(records);
    } catch (error) {
      failure = error;
    }
    if (!this.isBatched) yield* records;
    else if (records.length > 0) yield records;
    if (failure) throw failure;
  }

  private checkLength(start: number, end: number): void {
    if (end - start <= this.maxLength) return;
    throw new RangeError(
      `the record at offset ${start} is longer than maxRecordLength (${this.maxLength} bytes)`,
    );
  }
}
