import { MatchList } from '../engine/match-list.js';
import { createTally } from '../engine/tally.js';
import { viewBytes } from '../input/bytes.js';
import { readOptions } from '../input/options.js';
import { copyColumns } from '../search/columns.js';
import { compileQuery } from '../search/compiled-needle.js';
import type { Bytes, MatchColumns, Needle, NeedleSet } from '../types.js';
import { createChunkSearch } from './chunk-search.js';
import { readStreamRange } from './options.js';
import type { ChunkSearch } from './search-types.js';
import type { ScannerOptions } from './types.js';

/** From this, TypeScript infers that a set's scanner gives columns. */
type SetGiving<Found> = NeedleSet & { findAll(haystack: Bytes): Found };

/** A list this long is let go after use, so that one dense chunk does not hold memory for good. */
const MAX_IDLE_MATCHES = 2 ** 17;

/**
 * Searches chunks as they are pushed. The result never depends on where they are cut.
 *
 * @example
 * const scanner = new Scanner('needle');
 * socket.on('data', (chunk) => console.log(scanner.push(chunk)));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class Scanner<Found extends Float64Array | MatchColumns = Float64Array> {
  private readonly begin: () => ChunkSearch;
  private search: ChunkSearch;

  constructor(needle: Needle | SetGiving<Found>, options?: ScannerOptions) {
    const checked = { ...readOptions(options) };
    const matcher = compileQuery(needle, checked).matcherForBytes();
    this.begin = (): ChunkSearch =>
      createChunkSearch(
        matcher,
        createTally(checked, new MatchList(matcher.isSet)),
        readStreamRange(checked),
      );
    this.search = this.begin();
  }

  /**
   * The matches that this chunk decides, which for one needle without `wholeWord` are those that
   * end in it. The chunk may then be overwritten.
   */
  push(chunk: Bytes): Found {
    this.search.push(viewBytes(chunk, 'chunk'));
    return takeMatches(this.search) as Found;
  }

  /** The matches that waited for later bytes. After this, nothing is found until `reset`. */
  end(): Found {
    this.search.end();
    return takeMatches(this.search) as Found;
  }

  /** Starts a new stream at offset 0. */
  reset(): void {
    this.search = this.begin();
  }
}

function takeMatches({ matcher, tally }: ChunkSearch): Float64Array | MatchColumns {
  const list = tally.list as MatchList;
  const found = matcher.isSet ? copyColumns(matcher, list) : list.copyOffsets();
  if (list.length > MAX_IDLE_MATCHES) tally.list = new MatchList(matcher.isSet);
  list.length = 0;
  return found;
}
