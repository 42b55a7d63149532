import { Reading } from '../stream/reading.js';
import { SlicedSource } from '../stream/sliced-source.js';
import { readSource } from '../stream/sources.js';
import { sliceSize } from '../stream/turns.js';
import type { ByteSource } from '../stream/types.js';
import type { Needle, NeedleSet } from '../types.js';
import { readLineJob } from './line-job.js';
import type { LineOptions, MatchingLine } from './types.js';

/**
 * Each line of a stream on which a match starts. Stopping early cancels the source.
 * @example for await (const { line, text } of searchLines(file, 'ERROR')) console.log(line, text);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export function searchLines(
  source: ByteSource,
  needle: Needle | NeedleSet,
  options?: LineOptions,
): AsyncIterableIterator<MatchingLine> {
  const { query, signal, onProgress, begin } = readLineJob(needle, options);
  const bytes = new SlicedSource(
    readSource(source),
    sliceSize(query.matcherForBytes()),
    onProgress,
  );
  return new Reading(bytes, () => begin(bytes), signal);
}
