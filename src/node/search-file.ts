// The searches of a file.

import { Request, readRange, requestMatches } from '../finder/request.js';
import { outOfRange, readBoolean, readOptions, wrongType } from '../input/arguments.js';
import { LineSource, readLineJob, wantsPart } from '../lines/line-source.js';
import type { LineItem, LineOptions, LineShaping, MatchingLine } from '../lines/types.js';
import { ByteBuffer } from '../stream/buffer.js';
import { Reading, readJob } from '../stream/reading.js';
import { eachMatch, MatchSink, openMatchSink } from '../stream/search-sink.js';
import { type Source, WatchedSource } from '../stream/source.js';
import type { FilePath, StreamOptions, TextOption } from '../stream/types.js';
import type { Match, Needle, NeedleSet, RangeOptions } from '../types.js';
import { FileSource, type OpenFile } from './open-file.js';
import { bytesNeeded } from './threads/part.js';
import { countThreads, ThreadedSearch } from './threads/threaded-search.js';

/** `start` and `end` may be negative, as for `subarray`, if the file has a known size and is not `text`. */
export interface FileOptions extends StreamOptions, TextOption {
  /** Default 1. `'auto'` takes more only for a file that repays starting them. Results never differ. */
  threads?: number | 'auto' | undefined;
}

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
  return begin(path, needle, options, true).reading;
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
  const { reading, count } = begin(path, needle, options, false);
  await reading.next();
  return count();
}

/**
 * Each line of a file on which a match starts.
 * @example for await (const { line, text } of searchFileLines('a.log', 'ERROR')) console.log(line, text);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export function searchFileLines<
  Batch extends boolean | undefined = false,
  Details extends boolean | undefined = false,
  Around extends number | undefined = undefined,
>(
  path: FilePath,
  needle: Needle | NeedleSet,
  options?: LineOptions & LineShaping<Batch, Details, Around>,
): AsyncIterableIterator<LineItem<Batch, Details, Around>>;
export function searchFileLines(
  path: FilePath,
  needle: Needle | NeedleSet,
  options?: LineOptions,
): AsyncIterableIterator<MatchingLine>;
export function searchFileLines(
  path: FilePath,
  needle: Needle | NeedleSet,
  options?: LineOptions,
): AsyncIterableIterator<unknown> {
  checkPath(path);
  const job = readLineJob(needle, options);
  const source = new FileSource(path, job.query.engine);
  const read = async (file: OpenFile): Promise<LineSource> => {
    const seekable = wantsPart(job) ? await file.seekable() : undefined;
    return new LineSource(job, () => file.read({ start: 0, end: Infinity }), seekable);
  };
  return new Reading(source, async () => (await source.open(read)).begin(), job.signal);
}

/** Checks the arguments now. The file is opened when the reading starts. */
function begin(
  path: FilePath,
  needle: Needle | NeedleSet,
  options: FileOptions | undefined,
  isListing: boolean,
): { reading: AsyncIterableIterator<number | Match>; count(): number } {
  checkPath(path);
  const checked = readOptions(options);
  const { query, signal, onProgress } = readJob(needle, checked);
  const wantedThreads = readThreads(checked.threads);
  // Only decoding from the start can tell where a code unit lies, so text is neither sought in nor shared among threads.
  const isText = readBoolean(checked.text, 'text', false);
  let sink: MatchSink | ThreadedSearch;
  const wanted: RangeOptions = isText ? {} : { start: checked.start, end: checked.end };
  if (isText) sink = openMatchSink(query, checked, isListing);
  // The range must wait for the file's size. A bad one, and a needle that cannot be encoded, are told so now.
  const asked = requestMatches(checked, readRange(wanted, 0), query.isSet);
  if (!isText) query.finderForBytes();

  const read = async (file: OpenFile): Promise<Source<unknown>> => {
    const range = await file.resolve(wanted);
    if (isText) return new WatchedSource(file.read(range), onProgress);
    const request = new Request({ ...asked, ...range });
    const threads = countThreads(wantedThreads, file, query, request);
    if (threads > 1)
      return (sink = new ThreadedSearch(file, query, request, isListing, threads, onProgress));
    const needed = bytesNeeded(query.finderForBytes(), request);
    const buffer = new ByteBuffer(file.canSeek ? needed.start : 0);
    sink = new MatchSink(query, request, buffer, isListing);
    return new WatchedSource(file.read(needed), onProgress);
  };
  const source = new FileSource(path, query.engine);
  const open = () => source.open(read).then(() => eachMatch<unknown>(sink, query.isSet));
  return { reading: new Reading(source, open, signal), count: (): number => sink.matches.count };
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
