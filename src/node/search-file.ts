import type { MatchList, Tally } from '../finder/matches.js';
import { outOfRange, wrongType } from '../input/errors.js';
import { readBoolean, readOptions } from '../input/options.js';
import { readRange } from '../input/range.js';
import { LineSource, readLineJob, wantsPart } from '../lines/line-source.js';
import type { LineItem, LineOptions, LineShaping, MatchingLine } from '../lines/types.js';
import { createList } from '../results/block-search.js';
import { eachMatch, MatchFinder } from '../results/match-finder.js';
import { tallyOfMatches } from '../search/options.js';
import { ByteBlock } from '../stream/buffer.js';
import { type Job, Reading, readJob } from '../stream/reading.js';
import type { Sink } from '../stream/sink.js';
import { openFinder } from '../stream/sinks.js';
import { ChunkSource } from '../stream/source.js';
import type { Match, Needle, NeedleSet, RangeOptions } from '../types.js';
import { FileSource } from './file-source.js';
import { bytesNeeded } from './ranges.js';
import { countThreads } from './threads/thread-count.js';
import { ThreadedSearch } from './threads/threaded-search.js';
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
  const { reading, tally } = begin(path, needle, options, false);
  await reading.next();
  return tally.count;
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
  readonly tally: Tally;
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
  if (readBoolean(checked.text, 'text', false)) return beginText(path, job, checked, isListing);
  const { query, signal, onProgress } = job;
  const matcher = query.matcherForBytes();
  const tally = tallyOfMatches(matcher, checked);
  if (isListing) tally.list = createList(matcher, tally);
  const wanted: RangeOptions = { start: checked.start, end: checked.end };
  readRange({ length: 0 }, wanted);
  const source = new FileSource<unknown>();
  const open = async (): Promise<Sink<unknown, MatchList>> => {
    const { file, range } = await source.open(path, query.engine, wanted, false);
    const search = { matcher, range, tally };
    const threads = countThreads(wantedThreads, file, query, search);
    if (threads > 1)
      return source.use(new ThreadedSearch(file, query, search, threads, onProgress));
    const needed = bytesNeeded(matcher, range);
    source.use(new ChunkSource(file.read(needed), onProgress));
    return new MatchFinder(search, new ByteBlock(file.canSeek ? needed.start : 0), isListing);
  };
  const reading = new Reading(source, async () => eachMatch(await open(), matcher), signal);
  return { reading, tally };
}

/** Only decoding from the start can tell where a code unit lies, so this neither seeks nor takes threads. */
function beginText(
  path: FilePath,
  { query, signal, onProgress }: Job,
  options: FileOptions,
  isListing: boolean,
): FileSearch {
  const finder = openFinder(query, options, isListing);
  const { matcher, tally } = finder.search;
  const source = new FileSource<unknown>();
  const open = async (): Promise<Sink<unknown, (number | Match)[]>> => {
    const { file, range } = await source.open(path, query.engine, {}, false);
    source.use(new ChunkSource(file.read(range), onProgress));
    return eachMatch(finder, matcher);
  };
  return { reading: new Reading(source, open, signal), tally };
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
