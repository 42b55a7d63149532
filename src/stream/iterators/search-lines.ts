import type { Needle, NeedleSet } from '../../types.js';
import { readLineJob } from '../lines/line-job.js';
import { LineSource } from '../lines/line-source.js';
import type { LineItem, LineOptions, LineShaping, MatchingLine } from '../lines/types.js';
import { Reading } from '../reading/reading.js';
import { seekableOf } from '../sources/seekable.js';
import { readSource } from '../sources/sources.js';
import type { ByteSource } from '../types.js';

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
  needle: Needle | NeedleSet,
  options?: LineOptions & LineShaping<Batch, Details, Around>,
): AsyncIterableIterator<LineItem<Batch, Details, Around>>;
export function searchLines(
  source: ByteSource,
  needle: Needle | NeedleSet,
  options?: LineOptions,
): AsyncIterableIterator<MatchingLine>;
export function searchLines(
  source: ByteSource,
  needle: Needle | NeedleSet,
  options?: LineOptions,
): AsyncIterableIterator<unknown> {
  const job = readLineJob(needle, options);
  const lines = new LineSource(job, () => readSource(source), seekableOf(source));
  return new Reading(lines, () => lines.begin(), job.signal);
}
