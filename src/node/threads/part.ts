// The search of one part of a file, on whichever thread.

import { MatchList } from '../../engine/match-list.js';
import type { Matcher } from '../../engine/matcher.js';
import { Tally } from '../../engine/tally.js';
import type { Range } from '../../input/range.js';
import type { Source as Needles } from '../../search/query.js';
import type { StreamRange } from '../../stream/search-types.js';
import type { CompileOptions } from '../../types.js';
import { FileReader, type ReadSettings } from '../file-reader.js';
import { searchRangeOf } from '../range-search.js';

/** A part stops early at about this many matches, so that results waiting their turn stay small. */
const MAX_LISTED = 128 * 1024;

/** What a worker is started with. */
export interface Assignment {
  readonly descriptor: number;
  readonly inode: number;
  readonly needles: Needles | readonly Needles[];
  readonly options: CompileOptions;
}

export interface PartRequest {
  readonly range: StreamRange;
  readonly overlapping: boolean;
  readonly limit: number;
  readonly isListing: boolean;
}

export interface PartResult {
  readonly count: number;
  readonly offsets: Float64Array;
  readonly indexes: Uint32Array;
  /** Where the last match ends, or 0. */
  readonly lastEnd: number;
  /** How far the file was read. */
  readonly position: number;
  /** If the part stopped early: where the rest of it starts. */
  readonly restFrom: number | undefined;
}

export async function searchPart(
  settings: ReadSettings,
  matcher: Matcher,
  { range, overlapping, limit, isListing }: PartRequest,
  isWanted: () => boolean = (): boolean => true,
): Promise<PartResult> {
  const list = new MatchList(matcher.isSet);
  const tally = new Tally(1, overlapping, limit, isListing ? list : undefined);
  const file = {
    canSeek: true,
    read: (wanted: Range) => new FileReader(settings, wanted, Infinity),
  };
  const { source, search } = searchRangeOf(file, matcher, tally, range);
  try {
    while (!search.isDone && list.length < MAX_LISTED && isWanted()) {
      const chunk = await source.read();
      if (chunk === undefined) search.end();
      else search.push(chunk);
    }
  } finally {
    await source.close(undefined);
  }
  return {
    count: tally.count,
    offsets: list.offsets.slice(0, list.length),
    indexes: list.indexes.slice(0, list.length),
    lastEnd: tally.lastEnd,
    position: search.position,
    restFrom: search.isDone ? undefined : search.decided,
  };
}
