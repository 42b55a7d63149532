// The search of one part of a file, on whichever thread.

import { readSync } from 'node:fs';
import { MatchList } from '../../engine/match-list.js';
import type { Matcher } from '../../engine/matcher.js';
import { Tally } from '../../engine/tally.js';
import { viewRange } from '../../input/bytes.js';
import type { Range } from '../../input/range.js';
import type { Source as Needles } from '../../search/query.js';
import { createChunkSearch } from '../../stream/chunk-search.js';
import type { ChunkSearch, StreamRange } from '../../stream/search-types.js';
import { SlicedSource } from '../../stream/sliced-source.js';
import { sliceSize } from '../../stream/turns.js';
import type { CompileOptions } from '../../types.js';
import { borrowMemory, returnMemory } from '../chunk-memory.js';
import { FileReader, type ReadSettings } from '../file-reader.js';
import { bytesNeeded } from '../range-search.js';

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
  const needed = bytesNeeded(matcher, range);
  const search = createChunkSearch(matcher, tally, range, needed.start);
  const wantsMore = (): boolean => !search.isDone && list.length < MAX_LISTED && isWanted();
  await (settings.mayBlock ? feedAtOnce : feedInTurns)(search, settings, needed, wantsMore);
  return {
    count: tally.count,
    offsets: list.offsets.slice(0, list.length),
    indexes: list.indexes.slice(0, list.length),
    lastEnd: tally.lastEnd,
    position: search.position,
    restFrom: search.isDone ? undefined : search.decided,
  };
}

/** Without promises: a new thread would spend a sixth of its time compiling their code. */
function feedAtOnce(
  search: ChunkSearch,
  { descriptor, engine }: ReadSettings,
  { end }: Range,
  wantsMore: () => boolean,
): void {
  const memory = borrowMemory(Infinity, engine);
  const chunkSize = Math.min(sliceSize(search.matcher), memory.length);
  try {
    while (wantsMore()) {
      const wanted = Math.min(chunkSize, end - search.position);
      const size = wanted > 0 ? readSync(descriptor, memory, 0, wanted, search.position) : 0;
      if (size === 0) search.end();
      else search.push(viewRange(memory, 0, size));
    }
  } finally {
    returnMemory(memory);
  }
}

async function feedInTurns(
  search: ChunkSearch,
  settings: ReadSettings,
  range: Range,
  wantsMore: () => boolean,
): Promise<void> {
  const source = new SlicedSource(
    new FileReader(settings, range, Infinity),
    sliceSize(search.matcher),
  );
  try {
    while (wantsMore()) {
      const chunk = await source.read();
      if (chunk === undefined) search.end();
      else search.push(chunk);
    }
  } finally {
    await source.close(undefined);
  }
}
