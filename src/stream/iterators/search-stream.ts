import type { Tally } from '../../engine/tally.js';
import { readOptions } from '../../input/options.js';
import { eachMatch } from '../../results/match-finder.js';
import type { Match, Needle, NeedleSet } from '../../types.js';
import { readJob } from '../reading/job.js';
import { Reading } from '../reading/reading.js';
import { ChunkSource } from '../sources/chunk-source.js';
import { readSource } from '../sources/sources.js';
import { openFinder } from '../sync/sinks.js';
import type { ByteSource, StreamOptions, TextOption, TextSource } from '../types.js';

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
  needle: Needle,
  options: TextStreamOptions,
): AsyncIterableIterator<number>;
export function searchStream(
  source: ByteSource,
  set: NeedleSet,
  options?: StreamOptions & TextOption,
): AsyncIterableIterator<Match>;
export function searchStream(
  source: ByteSource,
  needle: Needle,
  options?: StreamOptions & TextOption,
): AsyncIterableIterator<number>;
export function searchStream(
  source: TextSource,
  needle: Needle | NeedleSet,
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
  needle: Needle | NeedleSet,
  options: TextStreamOptions,
): Promise<number>;
export function countStream(
  source: ByteSource,
  needle: Needle | NeedleSet,
  options?: StreamOptions & TextOption,
): Promise<number>;
export async function countStream(
  source: TextSource,
  needle: Needle | NeedleSet,
  options?: StreamOptions & TextOption,
): Promise<number> {
  const { reading, tally } = begin(source, needle, options, false);
  await reading.next();
  return tally.count;
}

/** The source is taken over last, so that a bad argument leaves it alone. */
function begin(
  source: TextSource,
  needle: Needle | NeedleSet,
  options: (StreamOptions & TextOption) | undefined,
  isListing: boolean,
): { reading: AsyncIterableIterator<number | Match>; tally: Tally } {
  const checked = readOptions(options);
  const { query, signal, onProgress } = readJob(needle, checked);
  const finder = openFinder(query, checked, isListing);
  const { matcher, tally } = finder.search;
  const chunks = new ChunkSource(readSource(source), onProgress, finder.check);
  return { reading: new Reading(chunks, () => eachMatch(finder, matcher), signal), tally };
}
