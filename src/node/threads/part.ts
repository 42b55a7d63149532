// The search of one part of a file, on whichever thread.

import { readSync } from 'node:fs';
import type { Matcher } from '../../finder/cursor.js';
import { type Batch, MatchList, Tally } from '../../finder/matches.js';
import { viewRange } from '../../input/bytes.js';
import type { MatchRange, Range } from '../../input/range.js';
import { MatchFinder } from '../../results/match-finder.js';
import type { Spelling } from '../../search/needle.js';
import { ByteBlock } from '../../stream/buffer.js';
import { Reading } from '../../stream/reading.js';
import { mapSink, type Sink } from '../../stream/sink.js';
import { ChunkSource } from '../../stream/source.js';
import type { CompileOptions } from '../../types.js';
import {
  BLOCKING_CHUNK_SIZE,
  borrowMemory,
  FileReader,
  type ReadSettings,
  returnMemory,
} from '../file-reader.js';
import { bytesNeeded } from '../ranges.js';

/** A part stops early at about this many matches, so that results waiting their turn stay small. */
const MAX_LISTED = 128 * 1024;

/** What a worker is started with. */
export interface Assignment {
  readonly descriptor: number;
  readonly inode: number;
  readonly needles: Spelling | readonly Spelling[];
  readonly options: CompileOptions;
}

export interface PartRequest {
  readonly range: MatchRange;
  readonly overlapping: boolean;
  readonly limit: number;
  readonly isListing: boolean;
}

export interface PartResult extends Required<Batch> {
  readonly count: number;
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
  const list = new MatchList(matcher.isUniform);
  const tally = new Tally(1, overlapping, limit, isListing ? list : undefined);
  const needed = bytesNeeded(matcher, range);
  const finder = new MatchFinder({ matcher, range, tally }, new ByteBlock(needed.start), isListing);
  const sink = mapSink(
    finder,
    (): never[] => [],
    () => list.length >= MAX_LISTED || !isWanted(),
  );
  if (settings.mayBlock) feedAtOnce(sink, settings, needed);
  else
    await new Reading(
      new ChunkSource(new FileReader(settings, needed, Infinity)),
      () => sink,
      undefined,
    ).next();
  const restFrom = finder.isDone ? undefined : finder.decided;
  // It may have stopped among the matches at one offset, which the rest then gives again.
  let { length } = list;
  while (restFrom !== undefined && length > 0 && list.offsets[length - 1] >= restFrom) length--;
  return {
    count: tally.count - (list.length - length),
    offsets: list.offsets.slice(0, length),
    lengths: list.lengths.slice(0, length),
    indexes: list.indexes.slice(0, length),
    lastEnd: tally.lastEnd,
    position: finder.block.end,
    restFrom,
  };
}

/** Without promises: a new thread would spend a sixth of its time compiling their code. */
function feedAtOnce(
  sink: Sink<Uint8Array, unknown>,
  { descriptor, engine }: ReadSettings,
  { start, end }: Range,
): void {
  const memory = borrowMemory(Infinity, engine);
  try {
    for (let position = start, size = -1; size !== 0 && !sink.isDone; position += size) {
      const wanted = Math.min(BLOCKING_CHUNK_SIZE, end - position);
      size = wanted > 0 ? readSync(descriptor, memory, 0, wanted, position) : 0;
      if (size === 0) sink.end();
      else sink.push(viewRange(memory, 0, size));
      while (!sink.isDone && sink.next() !== undefined);
    }
  } finally {
    returnMemory(memory);
  }
}
