import { outOfRange, wrongType } from '../input/errors.js';
import { readOptions } from '../input/options.js';
import { readRange } from '../input/range.js';
import { readLineJob } from '../lines/line-job.js';
import type { LineOptions, MatchingLine } from '../lines/types.js';
import { type Job, readJob } from '../stream/options.js';
import { finish, Reading, type Sink } from '../stream/reading.js';
import { batchSink, countSink, eachMatch, type Feed } from '../stream/sinks.js';
import { SlicedSource } from '../stream/sliced-source.js';
import { sliceSize } from '../stream/turns.js';
import type { Match, Needle, NeedleSet, RangeOptions } from '../types.js';
import { FileSource } from './file-source.js';
import { searchRangeOf } from './range-search.js';
import { countThreads, ThreadedSearch } from './threads/threaded-search.js';
import type { FileOptions, FilePath } from './types.js';

/**
 * The offsets of the matches in a file of any size, or for a set its `Match`es, in constant memory.
 * @example for await (const offset of searchFile('disk.img', 'needle')) console.log(offset);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export function searchFile(
  path: FilePath,
  set: NeedleSet,
  options?: FileOptions,
): AsyncIterableIterator<Match>;
export function searchFile(
  path: FilePath,
  needle: Needle,
  options?: FileOptions,
): AsyncIterableIterator<number>;
export function searchFile(
  path: FilePath,
  needle: Needle | NeedleSet,
  options?: FileOptions,
): AsyncIterableIterator<number | Match> {
  return begin(path, needle, options, (search: Feed<unknown>) => batchSink(search, eachMatch))
    .reading;
}

/**
 * The number of matches in a file. It rejects where `searchFile` throws.
 * @example await countFile('server.log', 'ERROR', { ignoreCase: true, threads: 'auto' })
 */
export async function countFile(
  path: FilePath,
  needle: Needle | NeedleSet,
  options?: FileOptions,
): Promise<number> {
  const { reading, job } = begin(path, needle, options, countSink);
  await finish(reading);
  return job.tally.count;
}

/**
 * Each line of a file on which a match starts.
 * @example for await (const { line, text } of searchFileLines('a.log', 'ERROR')) console.log(line, text);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export function searchFileLines(
  path: FilePath,
  needle: Needle | NeedleSet,
  options?: LineOptions,
): AsyncIterableIterator<MatchingLine> {
  checkPath(path);
  const job = readLineJob(needle, options);
  const source = new FileSource<Uint8Array>();
  const open = async (): Promise<Sink<Uint8Array, MatchingLine>> => {
    const [file, range] = await source.open(path, job.query.engine, {});
    const bytes = new SlicedSource(
      file.read(range),
      sliceSize(job.query.matcherForBytes()),
      job.onProgress,
    );
    source.use(bytes);
    return job.begin(bytes);
  };
  return new Reading(source, open, job.signal);
}

/** Checks the arguments now. The file is opened when the reading starts. */
function begin<Item>(
  path: FilePath,
  needle: Needle | NeedleSet,
  options: FileOptions | undefined,
  createSink: (search: Feed<unknown>) => Sink<unknown, Item>,
): { reading: Reading<unknown, Item>; job: Job } {
  checkPath(path);
  const checked = readOptions(options);
  const job = readJob(needle, checked);
  const wantedThreads = readThreads(checked.threads);
  const wanted: RangeOptions = { start: checked.start, end: checked.end };
  readRange({ length: 0 }, wanted);
  const source = new FileSource<unknown>();
  const open = async (): Promise<Sink<unknown, Item>> => {
    const [file, { start, end }] = await source.open(path, job.query.engine, wanted);
    const range = { start, stop: Infinity, end };
    const matcher = job.query.matcherForBytes();
    const threads = countThreads(wantedThreads, file, matcher, range);
    const threaded = threads > 1 ? new ThreadedSearch(file, job, range, threads) : undefined;
    const { source: chunks, search } = threaded
      ? { source: threaded, search: threaded }
      : searchRangeOf(file, matcher, job.tally, range, job.onProgress);
    source.use(chunks);
    return createSink(search);
  };
  return { reading: new Reading(source, open, job.signal), job };
}

function checkPath(path: FilePath): void {
  if (typeof path !== 'string' && !ArrayBuffer.isView(path) && typeof path?.href !== 'string')
    throw wrongType('path', 'a string, a Buffer or a URL', path);
}

function readThreads(value: unknown): number | 'auto' {
  if (value === undefined) return 1;
  if (value === 'auto' || (Number.isInteger(value) && (value as number) > 0))
    return value as number | 'auto';
  const refuse = typeof value === 'number' || typeof value === 'string' ? outOfRange : wrongType;
  throw refuse('threads', "an integer of 1 or more, or 'auto'", value);
}
