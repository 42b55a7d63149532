// The parts of a file that threads and shards take, and the search of one, on whichever thread.

import type { RawNeedle } from '../../core/needle.js';
import type { Range } from '../../core/options.js';
import type { Columns } from '../../finder/matches.js';
import { type MatchRange, Request } from '../../finder/request.js';
import type { Query } from '../../query/query.js';
import { ByteBuffer } from '../../stream/buffer.js';
import { feedAll } from '../../stream/reading.js';
import { MatchSink } from '../../stream/search-sink.js';
import { MappedSink } from '../../stream/sink.js';
import type { CompileOptions } from '../../types.js';
import { FileReader, type ReadSettings } from '../file-reader.js';

/** The range, with the bytes beside it that its matches and their neighbours need. */
export function bytesNeeded(query: Query, range: MatchRange): Range {
  const { margin, maxLength } = query.finderForBytes();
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

export interface PartResult extends Columns {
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
  const needed = bytesNeeded(query, request);
  const buffer = new ByteBuffer(needed.start);
  const search = new MatchSink(query, new Request(request), buffer, isListing);
  const { matches } = search;
  const hasEnough = (): boolean => matches.length >= MAX_LISTED || !isWanted();
  const reader = new FileReader(settings, needed, Infinity);
  const sink = new MappedSink(search, (): never[] => [], hasEnough);
  await feedAll(reader, sink).finally(() => reader.close());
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
