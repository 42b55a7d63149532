import { readOptions } from '../input/options.js';
import { compileQuery } from '../search/query.js';
import type { Bytes, MatchColumns, Needle, NeedleSet, ResultOffsets } from '../types.js';
import { type MatchSink, openMatchSink } from './match-sink.js';
import type { Chunk, ScannerOptions, TextOption } from './types.js';

/** From this, TypeScript infers that a set's scanner gives columns. */
type SetGiving<Found> = NeedleSet & { findAll(haystack: Bytes): Found };

/**
 * Searches chunks as they are pushed. The result never depends on where they are cut.
 *
 * @example
 * const scanner = new Scanner('needle');
 * socket.on('data', (chunk) => console.log(scanner.push(chunk)));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class Scanner<
  Found extends Float64Array | MatchColumns = ResultOffsets,
  IsText extends boolean | undefined = false,
> {
  private readonly begin: () => MatchSink;
  private sink: MatchSink;

  constructor(needle: Needle | SetGiving<Found>, options?: ScannerOptions & TextOption<IsText>) {
    const checked = { ...readOptions(options) };
    const query = compileQuery(needle, checked);
    this.begin = () => openMatchSink(query, checked, true);
    this.sink = this.begin();
  }

  /** The offset before which no match that is still to be given can start. */
  get decided(): number {
    return this.sink.decided;
  }

  /**
   * The matches that this chunk decides, which for one plain needle are those that end in it. The
   * chunk may then be overwritten.
   */
  push(chunk: Chunk<IsText>): Found {
    this.sink.push(chunk);
    return this.takeAll();
  }

  /** The matches that waited for more. After this, nothing is found until `reset`. */
  end(): Found {
    this.sink.end();
    return this.takeAll();
  }

  /** Starts a new stream at offset 0. */
  reset(): void {
    this.sink = this.begin();
  }

  private takeAll(): Found {
    const { sink } = this;
    while (!sink.isIdle) sink.next();
    return (sink.finder.isSet ? sink.matches.takeColumns() : sink.matches.takeOffsets()) as Found;
  }
}
