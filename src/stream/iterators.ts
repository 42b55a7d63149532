// The searches of a stream that are async iterators or promises.

import { readOptions } from '../core/arguments.js';
import type { Matches } from '../finder/matches.js';
import { readLineJob, readsByPosition } from '../lines/line-job.js';
import { linesByPosition, linesInOrder } from '../lines/line-search.js';
import type { LineItem, LineOptions, LineShaping, MatchingLine } from '../lines/types.js';
import type { BytesSearcher, Match, Needle, NeedleSet } from '../types.js';
import { Reading, readJob } from './reading.js';
import { eachMatch, openMatchSink } from './search-sink.js';
import { isBlob, seekableOf, WatchedSource } from './source.js';
import type { ByteSource, StreamOptions, TextOption, TextSource } from './types.js';
import { checkBytes, readSource } from './user-sources.js';

type TextStreamOptions = StreamOptions & { text: true };

/**
 * The offsets of the matches in a stream, or for a set its `Match`es. Stopping early cancels the source.
 * @example for await (const offset of searchStream(response.body, 'needle')) console.log(offset);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export function searchStream(
  source: TextSource,
  set: NeedleSet,
  options: TextStreamOptions,
): AsyncIterableIterator<Match>;
export function searchStream(
  source: TextSource,
  needle: Needle | BytesSearcher,
  options: TextStreamOptions,
): AsyncIterableIterator<number>;
export function searchStream(
  source: ByteSource,
  set: NeedleSet,
  options?: StreamOptions & TextOption,
): AsyncIterableIterator<Match>;
export function searchStream(
  source: ByteSource,
  needle: Needle | BytesSearcher,
  options?: StreamOptions & TextOption,
): AsyncIterableIterator<number>;
export function searchStream(
  source: TextSource,
  needle: Needle | BytesSearcher | NeedleSet,
  options?: StreamOptions & TextOption,
): AsyncIterableIterator<number | Match> {
  return begin(source, needle, options, true).reading;
}

/**
 * The number of matches in a stream. It rejects where `searchStream` throws.
 * @example await countStream(file, '\n')
 */
export function countStream(
  source: TextSource,
  needle: Needle | BytesSearcher | NeedleSet,
  options: TextStreamOptions,
): Promise<number>;
export function countStream(
  source: ByteSource,
  needle: Needle | BytesSearcher | NeedleSet,
  options?: StreamOptions & TextOption,
): Promise<number>;
export async function countStream(
  source: TextSource,
  needle: Needle | BytesSearcher | NeedleSet,
  options?: StreamOptions & TextOption,
): Promise<number> {
  const { reading, matches } = begin(source, needle, options, false);
  await reading.next();
  return matches.count;
}

/** The source is taken over last, so that a bad argument leaves it alone. */
function begin(
  source: TextSource,
  needle: Needle | BytesSearcher | NeedleSet,
  options: (StreamOptions & TextOption) | undefined,
  isListing: boolean,
): { reading: AsyncIterableIterator<number | Match>; matches: Matches } {
  const checked = readOptions(options);
  const { query, signal, onProgress } = readJob(needle, checked);
  const sink = openMatchSink(query, checked, isListing);
  const chunks = new WatchedSource(readSource(source, sink.buffer.check), onProgress);
  const flow = { source: chunks, sink: eachMatch(sink, query.isSet) };
  return { reading: new Reading(() => flow, signal, chunks), matches: sink.matches };
}

/**
 * Each line of a stream on which a match starts. Stopping early cancels the source.
 * @example for await (const { line, text } of searchLines(file, 'ERROR', { after: 2 })) console.log(line, text);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export function searchLines<
  Batch extends boolean | undefined = false,
  Details extends boolean | undefined = false,
  Around extends number | undefined = undefined,
>(
  source: ByteSource,
  needle: Needle | BytesSearcher | NeedleSet,
  options?: LineOptions & LineShaping<Batch, Details, Around>,
): AsyncIterableIterator<LineItem<Batch, Details, Around>>;
export function searchLines(
  source: ByteSource,
  needle: Needle | BytesSearcher | NeedleSet,
  options?: LineOptions,
): AsyncIterableIterator<MatchingLine>;
export function searchLines(
  source: ByteSource,
  needle: Needle | BytesSearcher | NeedleSet,
  options?: LineOptions,
): AsyncIterableIterator<unknown> {
  const job = readLineJob(needle, options);
  if (readsByPosition(job, isBlob(source)))
    return new Reading(() => linesByPosition(job, seekableOf(source as Blob)), job.signal);
  const chunks = new WatchedSource(readSource(source, checkBytes), job.onProgress);
  return new Reading(() => linesInOrder(job, chunks), job.signal, chunks);
}
