import { setImmediate } from 'node:timers/promises';
import { wrongType } from '../input/errors.js';
import { readOptions } from '../input/options.js';
import { readRange } from '../input/range.js';
import { ChunkSearch } from '../stream/chunk-search.js';
import { type Job, readJob } from '../stream/options.js';
import { countInChunks, findInChunks } from '../stream/scan.js';
import type { ChunkReader } from '../stream/sources.js';
import type { StreamOptions } from '../stream/types.js';
import type { Needle, RangeOptions } from '../types.js';
import { type FilePath, openFile } from './open-file.js';

/** Handing out this many offsets takes a few milliseconds, in which no timer or socket is served. */
const OFFSETS_PER_TURN = 16384;

/** `start` and `end` may be negative, as for `subarray`, if the file has a known size. */
export interface FileOptions extends StreamOptions {}

/**
 * The offsets of the matches in a file of any size, in constant memory.
 * @example for await (const offset of searchFile('disk.img', 'needle')) console.log(offset);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export function searchFile(
  path: FilePath,
  needle: Needle,
  options?: FileOptions,
): AsyncIterableIterator<number> {
  return eachOffset(prepare(path, needle, options));
}

/**
 * The number of matches in a file. It rejects where `searchFile` throws.
 * @example await countFile('server.log', 'ERROR', { ignoreCase: true })
 */
export async function countFile(
  path: FilePath,
  needle: Needle,
  options?: FileOptions,
): Promise<number> {
  return countInChunks(...(await prepare(path, needle, options)()));
}

type Begin = () => Promise<[ChunkReader, ChunkSearch, Job]>;

/** Checks the arguments now, and gives a function that opens the file. */
function prepare(path: FilePath, needle: Needle, options: FileOptions | undefined): Begin {
  if (typeof path !== 'string' && !ArrayBuffer.isView(path) && typeof path?.href !== 'string') {
    throw wrongType('path', 'a string, a Buffer or a URL', path);
  }
  const checked = readOptions(options);
  const job = readJob(needle, checked);
  const wanted: RangeOptions = { start: checked.start, end: checked.end };
  readRange({ length: 0 }, wanted);
  return async (): ReturnType<Begin> => {
    job.signal?.throwIfAborted();
    const { reader, range, position } = await openFile(path, wanted);
    return [reader, new ChunkSearch(job.plan, job.tally, range, position), job];
  };
}

async function* eachOffset(begin: Begin): AsyncGenerator<number> {
  const [reader, search, job] = await begin();
  let handedOut = 0;
  for await (const offsets of findInChunks(reader, search, job)) {
    for (const offset of offsets) {
      if (++handedOut % OFFSETS_PER_TURN === 0) await setImmediate();
      job.signal?.throwIfAborted();
      yield offset;
    }
  }
}
