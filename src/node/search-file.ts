// The searches of a file.

import { outOfRange, readBoolean, readOptions, wrongType } from '../core/arguments.js';
import { readRange } from '../core/options.js';
import { Request, requestMatches } from '../finder/request.js';
import { readLineJob, readsByPosition, wantsPart } from '../lines/line-job.js';
import { linesByPosition, linesInOrder } from '../lines/line-search.js';
import type { LineItem, LineOptions, LineShaping, MatchingLine } from '../lines/types.js';
import { ByteBuffer } from '../stream/buffer.js';
import { type Begin, type Job, Reading, readJob } from '../stream/reading.js';
import { eachMatch, MatchSink, openMatchSink } from '../stream/search-sink.js';
import { quietly, WatchedSource } from '../stream/source.js';
import type { FilePath, StreamOptions, TextOption } from '../stream/types.js';
import type { BytesSearcher, Match, Needle, NeedleSet, RangeOptions } from '../types.js';
import { stopWaiting } from './descriptors.js';
import { OpenFile } from './open-file.js';
import { bytesNeeded } from './threads/part.js';
import { planThreads } from './threads/plan.js';
import { ThreadedSearch } from './threads/threaded-search.js';

/** `start` and `end` may be negative, as for `subarray`, if the file has a known size and is not `text`. */
export interface FileOptions extends StreamOptions, TextOption {
  /** The most threads to take; default 1. More than one start only where they are likely to save time. Results never differ. */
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
  needle: Needle | BytesSearcher,
  options?: FileOptions,
): AsyncIterableIterator<number>;
export function searchFile(
  path: FilePath,
  needle: Needle | BytesSearcher | NeedleSet,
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
  needle: Needle | BytesSearcher | NeedleSet,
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
  needle: Needle | BytesSearcher | NeedleSet,
  options?: LineOptions & LineShaping<Batch, Details, Around>,
): AsyncIterableIterator<LineItem<Batch, Details, Around>>;
export function searchFileLines(
  path: FilePath,
  needle: Needle | BytesSearcher | NeedleSet,
  options?: LineOptions,
): AsyncIterableIterator<MatchingLine>;
export function searchFileLines(
  path: FilePath,
  needle: Needle | BytesSearcher | NeedleSet,
  options?: LineOptions,
): AsyncIterableIterator<unknown> {
  checkPath(path);
  const job = readLineJob(needle, options);
  return readFile(path, job, wantsPart(job), (file: OpenFile) =>
    readsByPosition(job, file.hasTrueSize)
      ? linesByPosition(job, file)
      : linesInOrder(job, new WatchedSource(file.read(), job.onProgress)),
  );
}

interface FileSearch {
  readonly reading: AsyncIterableIterator<number | Match>;
  /** For when the reading has ended. */
  count(): number;
}

/** Checks the arguments now. The file is opened when the reading starts. */
function begin(
  path: FilePath,
  needle: Needle | BytesSearcher | NeedleSet,
  options: FileOptions | undefined,
  isListing: boolean,
): FileSearch {
  checkPath(path);
  const checked = readOptions(options);
  const job = readJob(needle, checked);
  const threads = readThreads(checked.threads);
  if (!readBoolean(checked.text, 'text', false))
    return beginBytes(path, job, checked, threads, isListing);
  // Only decoding from the start can tell where a code unit lies, so there is no seeking and no threads.
  const sink = openMatchSink(job.query, checked, isListing);
  const reading = readFile(path, job, false, (file: OpenFile) => ({
    source: new WatchedSource(file.read(), job.onProgress),
    sink: eachMatch(sink, job.query.isSet),
  }));
  return { reading, count: (): number => sink.matches.count };
}

function beginBytes(
  path: FilePath,
  job: Job,
  options: FileOptions,
  wantedThreads: number | 'auto',
  isListing: boolean,
): FileSearch {
  const { query, onProgress } = job;
  const wanted: RangeOptions = { start: options.start, end: options.end };
  // The range must wait for the file's size. A bad one, and a needle that cannot be encoded, throw now.
  const asked = requestMatches(options, readRange(wanted, 0), query.isSet);
  query.finderForBytes();
  const fromEnd = (['start', 'end'] as const).filter((name): boolean => (wanted[name] ?? 0) <= -1);

  let search: MatchSink | ThreadedSearch;
  const reading = readFile(path, job, fromEnd.length > 0, (file: OpenFile) => {
    if (fromEnd.length > 0 && !file.hasTrueSize)
      throw new RangeError(
        `${fromEnd[0]} must not be negative for a pipe, a device or a file that does not report its size`,
      );
    // The size serves only to count from the end: the file may be longer by the time it is read.
    const range = { ...readRange(wanted, Number.MAX_SAFE_INTEGER) };
    for (const name of fromEnd) range[name] = readRange(wanted, file.size)[name];
    const request = new Request({ ...asked, ...range });
    const threads = planThreads(wantedThreads, file, query, request);
    if (threads) {
      search = new ThreadedSearch(file, query, request, isListing, threads, onProgress);
      return { source: search, sink: eachMatch(search, query.isSet) };
    }
    const needed = bytesNeeded(query, request);
    const buffer = new ByteBuffer(file.canSeek ? needed.start : 0);
    search = new MatchSink(query, request, buffer, isListing);
    return {
      source: new WatchedSource(file.read(needed), onProgress),
      sink: eachMatch(search, query.isSet),
    };
  });
  return { reading, count: (): number => search.matches.count };
}

/** Closes the file of an iterator that is dropped half-read. It holds only the file, since a source may lead back to the iterator. */
let abandoned: FinalizationRegistry<OpenFile> | undefined;

/** The reading that opens the file, and has `flowOf` say what to do with it. */
function readFile<Item>(
  path: FilePath,
  job: Job,
  checksSize: boolean,
  flowOf: Begin<Item, OpenFile>,
): Reading<Item> {
  let opening: Promise<OpenFile> | undefined;
  let isOpening = false;
  const open: Begin<Item> = async () => {
    isOpening = true;
    opening = OpenFile.open(path, job.query.engine, false, checksSize);
    const file = await opening.finally((): boolean => (isOpening = false));
    (abandoned ??= new FinalizationRegistry(closeQuietly)).register(reading, file, file);
    return flowOf(file);
  };
  const closeFile = async (): Promise<void> => {
    const file = await opening;
    if (file) abandoned?.unregister(file);
    await file?.close();
  };
  const close = async (): Promise<void> => {
    const closed = quietly(closeFile);
    if (!isOpening || stopWaiting(path as string, opening as Promise<OpenFile>)) await closed;
  };
  const reading = new Reading(open, job.signal, { close });
  return reading;
}

/** As a closure inside `readFile`, this would keep the first reading alive. */
function closeQuietly(file: OpenFile): void {
  quietly(() => file.close());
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
