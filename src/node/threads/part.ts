// The parts of a file that threads and shards take, and the search of one, on whichever thread.

import { readSync } from 'node:fs';
import type { Finder } from '../../finder/finder.js';
import type { Batch } from '../../finder/matches.js';
import { type MatchRange, type Range, Request } from '../../finder/request.js';
import { viewRange } from '../../input/bytes.js';
import type { RawNeedle } from '../../query/needles.js';
import type { Query } from '../../query/query.js';
import { ByteBuffer } from '../../stream/buffer.js';
import { Reading } from '../../stream/reading.js';
import { MatchSink } from '../../stream/search-sink.js';
import { drain, mapSink, type Sink } from '../../stream/sink.js';
import type { CompileOptions } from '../../types.js';
import {
  BLOCKING_CHUNK_SIZE,
  borrowMemory,
  FileReader,
  type ReadSettings,
  returnMemory,
} from '../file-reader.js';

/** The range, with the bytes beside it that its matches and their neighbours need. */
export function bytesNeeded({ margin, maxLength }: Finder, range: MatchRange): Range {
  return {
    start: Math.max(range.start - margin, 0),
    end: Math.min(range.end, range.stop - 1 + maxLength) + margin,
  };
}

/**
 * The `place`th, from 0, of `count` equal parts of a range that seems to end at `size`. Each match
 * belongs to the part in which it starts, and the last part takes all that the file proves to have.
 */
export function partOf(range: MatchRange, size: number, place: number, count: number): MatchRange {
  const length = Math.max(Math.min(range.stop, range.end, size) - range.start, 0);
  const edge = (at: number): number =>
    range.start + Number((BigInt(length) * BigInt(at)) / BigInt(count));
  const stop = place + 1 < count ? edge(place + 1) : range.stop;
  return { start: edge(place), stop, end: range.end };
}

/** A part stops early at about this many matches, so that results waiting their turn stay small. */
const MAX_LISTED = 128 * 1024;

/** What a worker is started with. */
export interface Assignment {
  readonly descriptor: number;
  readonly inode: number;
  readonly needles: RawNeedle | readonly RawNeedle[];
  readonly options: CompileOptions;
}

export interface PartOrder {
  /** It is a plain object once it has been posted. */
  readonly request: Request;
  readonly isListing: boolean;
}

export interface PartResult extends Batch {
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
  query: Query,
  { request, isListing }: PartOrder,
  isWanted: () => boolean = (): boolean => true,
): Promise<PartResult> {
  const needed = bytesNeeded(query.finderForBytes(), request);
  const buffer = new ByteBuffer(needed.start);
  const search = new MatchSink(query, new Request(request), buffer, isListing);
  const { matches } = search;
  const hasEnough = (): boolean => matches.length >= MAX_LISTED || !isWanted();
  const sink = mapSink(search, (): never[] => [], hasEnough);
  if (settings.mayBlock) feedAtOnce(sink, settings, needed);
  else await new Reading(new FileReader(settings, needed, Infinity), () => sink).next();
  const { offsets, lengths, indexes } = matches;
  const restFrom = search.isDone ? undefined : search.decided;
  // It may have stopped among the matches at one offset, all of which the rest then gives.
  let { length } = matches;
  while (length > 0 && offsets[length - 1] === restFrom) length--;
  return {
    count: matches.count - (matches.length - length),
    offsets: offsets.slice(0, length),
    lengths: lengths.slice(0, length),
    indexes: indexes.slice(0, length),
    lastEnd: matches.lastEnd,
    position: buffer.end,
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
      drain(sink);
    }
  } finally {
    returnMemory(memory);
  }
}
