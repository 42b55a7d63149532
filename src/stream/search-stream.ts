import { readOptions } from '../input/options.js';
import type { Match, Needle, NeedleSet } from '../types.js';
import { createChunkSearch } from './chunk-search.js';
import { readJob, readStreamRange } from './options.js';
import { finish, Reading, type Sink } from './reading.js';
import type { ChunkSearch } from './search-types.js';
import { batchSink, countSink, eachMatch } from './sinks.js';
import { SlicedSource } from './sliced-source.js';
import { readSource } from './sources.js';
import { sliceSize } from './turns.js';
import type { ByteSource, StreamOptions } from './types.js';

/**
 * The offsets of the matches in a stream, or for a set its `Match`es. Stopping early cancels the source.
 * @example for await (const offset of searchStream(response.body, 'needle')) console.log(offset);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export function searchStream(
  source: ByteSource,
  set: NeedleSet,
  options?: StreamOptions,
): AsyncIterableIterator<Match>;
export function searchStream(
  source: ByteSource,
  needle: Needle,
  options?: StreamOptions,
): AsyncIterableIterator<number>;
export function searchStream(
  source: ByteSource,
  needle: Needle | NeedleSet,
  options?: StreamOptions,
): AsyncIterableIterator<number | Match> {
  return begin(source, needle, options, (search: ChunkSearch) => batchSink(search, eachMatch))
    .reading;
}

/**
 * The number of matches in a stream. It rejects where `searchStream` throws.
 * @example await countStream(file, '\n')
 */
export async function countStream(
  source: ByteSource,
  needle: Needle | NeedleSet,
  options?: StreamOptions,
): Promise<number> {
  const { reading, search } = begin(source, needle, options, countSink);
  await finish(reading);
  return search.tally.count;
}

/** The source is taken over last, so that a bad argument leaves it alone. */
function begin<Item>(
  source: ByteSource,
  needle: Needle | NeedleSet,
  options: StreamOptions | undefined,
  createSink: (search: ChunkSearch) => Sink<Uint8Array, Item>,
): { reading: Reading<Uint8Array, Item>; search: ChunkSearch } {
  const checked = readOptions(options);
  const { query, tally, signal, onProgress } = readJob(needle, checked);
  const matcher = query.matcherForBytes();
  const range = readStreamRange(checked);
  const search = createChunkSearch(matcher, tally, range);
  const sink = createSink(search);
  const bytes = new SlicedSource(readSource(source), sliceSize(matcher), onProgress);
  return { reading: new Reading(bytes, () => sink, signal), search };
}
