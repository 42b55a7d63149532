import type { MatchList } from '../finder/matches.js';
import type { Text } from '../input/bytes.js';
import { readOptions } from '../input/options.js';
import { type MatchFinder, takeColumns } from '../results/match-finder.js';
import { compileQuery } from '../search/compile-query.js';
import type { Bytes, MatchColumns, Needle, NeedleSet, ResultOffsets } from '../types.js';
import { openFinder, type StreamSink } from './sinks.js';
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
  private readonly begin: () => StreamSink<MatchList, MatchFinder<Text>>;
  private search: StreamSink<MatchList, MatchFinder<Text>>;

  constructor(needle: Needle | SetGiving<Found>, options?: ScannerOptions & TextOption<IsText>) {
    const checked = { ...readOptions(options) };
    const query = compileQuery(needle, checked);
    this.begin = () => openFinder(query, checked, true);
    this.search = this.begin();
  }

  /** The offset before which no match that is still to be given can start. */
  get decided(): number {
    return this.search.search.decided;
  }

  /**
   * The matches that this chunk decides, which for one plain needle are those that end in it. The
   * chunk may then be overwritten.
   */
  push(chunk: Chunk<IsText>): Found {
    this.search.push(chunk);
    return takeAll(this.search) as Found;
  }

  /** The matches that waited for more. After this, nothing is found until `reset`. */
  end(): Found {
    this.search.end();
    return takeAll(this.search) as Found;
  }

  /** Starts a new stream at offset 0. */
  reset(): void {
    this.search = this.begin();
  }
}

function takeAll(sink: StreamSink<MatchList, MatchFinder<Text>>): Float64Array | MatchColumns {
  while (sink.next() !== undefined);
  const { matches, matcher } = sink.search;
  if (matcher.isSet) return takeColumns(matches);
  const offsets = matches.copyOffsets();
  matches.clear();
  return offsets;
}
