// The searches of a file.

import type { Matches } from '../finder/matches.js';
import { Request, readRange, requestMatches } from '../finder/request.js';
import { outOfRange, readBoolean, readOptions, wrongType } from '../input/arguments.js';
import { LineSource, readLineJob, wantsPart } from '../lines/line-source.js';
import type { LineItem, LineOptions, LineShaping, MatchingLine } from '../lines/types.js';
import type { Query } from '../query/query.js';
import { ByteBuffer } from '../stream/buffer.js';
import { Reading, readJob } from '../stream/reading.js';
import { eachMatch, MatchSink, openMatchSink } from '../stream/search-sink.js';
import type { Sink } from '../stream/sink.js';
import { type Source, WatchedSource } from '../stream/source.js';
import type { FilePath, OnProgress, StreamOptions, TextOption } from '../stream/types.js';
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
  const source = new FileSource<unknown>();
  const open = async (): Promise<Sink<unknown, unknown[]>> => {
    const { file, range, seekable } = await source.open(path, job.query.engine, {}, wantsPart(job));
    const lines = new LineSource(job, () => file.read(range), seekable);
    source.use(lines);
    return lines.begin();
  };
  return new Reading(source, open, job.signal);
}

interface FileSearch {
  readonly reading: AsyncIterableIterator<number | Match>;
  count(): number;
}

/** Checks the arguments now. The file is opened when the reading starts. */
function begin(
  path: FilePath,
  needle: Needle | NeedleSet,
  options: FileOptions | undefined,
  isListing: boolean,
): FileSearch {
  checkPath(path);
  const checked = readOptions(options);
  const job = readJob(needle, checked);
  const wantedThreads = readThreads(checked.threads);
  const { query, signal, onProgress } = job;
  // Only decoding from the start can tell where a code unit lies, so text is neither sought in nor shared among threads.
  const textSink = readBoolean(checked.text, 'text', false)
    ? openMatchSink(query, checked, isListing)
    : undefined;
  const wanted: RangeOptions = textSink ? {} : { start: checked.start, end: checked.end };
  const request = requestMatches(checked, readRange(wanted, 0), query.isSet);
  if (!textSink) query.finderForBytes();
  const source = new FileSource<unknown>();
  let matches: Matches | undefined;
  const open = async (): Promise<Sink<unknown, (number | Match)[]>> => {
    const { file, range } = await source.open(path, query.engine, wanted, false);
    const { sink, chunks } = textSink
      ? { sink: textSink, chunks: new WatchedSource(file.read(range), onProgress) }
      : searchOpenFile(
          file,
          query,
          new Request({ ...request, ...range }),
          isListing,
          wantedThreads,
          onProgress,
        );
    source.use(chunks);
    matches = sink.matches;
    return eachMatch(sink, query.isSet);
  };
  return { reading: new Reading(source, open, signal), count: (): number => matches?.count ?? 0 };
}

/** The sink for the matches in a file's bytes, on as many threads as pay, and the source that feeds it. */
function searchOpenFile(
  file: OpenFile,
  query: Query,
  request: Request,
  isListing: boolean,
  wantedThreads: number | 'auto',
  onProgress?: OnProgress,
): { sink: MatchSink | ThreadedSearch; chunks: Source<unknown> } {
  const threads = countThreads(wantedThreads, file, query, request);
  if (threads > 1) {
    const search = new ThreadedSearch(file, query, request, isListing, threads, onProgress);
    return { sink: search, chunks: search };
  }
  const needed = bytesNeeded(query.finderForBytes(), request);
  const sink = new MatchSink(
    query,
    request,
    new ByteBuffer(file.canSeek ? needed.start : 0),
    isListing,
  );
  return { sink, chunks: new WatchedSource(file.read(needed), onProgress) };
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
