import { readOptions } from '../input/options.js';
import type { Needle } from '../types.js';
import { ChunkSearch } from './chunk-search.js';
import { type Job, readJob, readStreamRange } from './options.js';
import { countInChunks, findInChunks } from './scan.js';
import { type ByteSource, type ChunkReader, readSource } from './sources.js';
import type { StreamOptions } from './types.js';

/**
 * The offsets of the matches in a stream. Stopping early cancels the source.
 * @example for await (const offset of searchStream(response.body, 'needle')) console.log(offset);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export function searchStream(
  source: ByteSource,
  needle: Needle,
  options?: StreamOptions,
): AsyncIterableIterator<number> {
  return eachOffset(readSource(source), ...prepare(needle, options));
}

/**
 * The number of matches in a stream. It rejects where `searchStream` throws.
 * @example await countStream(file, '\n')
 */
export async function countStream(
  source: ByteSource,
  needle: Needle,
  options?: StreamOptions,
): Promise<number> {
  const open = readSource(source);
  const [search, job] = prepare(needle, options);
  return countInChunks(open(), search, job);
}

function prepare(needle: Needle, options: StreamOptions | undefined): [ChunkSearch, Job] {
  const checked = readOptions(options);
  const job = readJob(needle, checked);
  return [new ChunkSearch(job.plan, job.tally, readStreamRange(checked)), job];
}

async function* eachOffset(
  open: () => ChunkReader,
  search: ChunkSearch,
  job: Job,
): AsyncGenerator<number> {
  for await (const offsets of findInChunks(open(), search, job)) {
    for (const offset of offsets) {
      job.signal?.throwIfAborted();
      yield offset;
    }
  }
}
