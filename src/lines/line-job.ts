// The arguments of a search for lines, in a stream or a file.

import { Tally } from '../engine/tally.js';
import { readCount, readOptions } from '../input/options.js';
import { isCompiled } from '../search/compiled-needle.js';
import { withOptions } from '../search/query.js';
import { createChunkSearch } from '../stream/chunk-search.js';
import { type Job, readJob } from '../stream/options.js';
import type { SlicedSource } from '../stream/sliced-source.js';
import { type FoundLine, LineFinder } from './line-finder.js';
import { decoderFor, detectFormat, showsMark } from './text-format.js';
import type { LineOptions, MatchingLine } from './types.js';

const DEFAULT_MAX_LINE_LENGTH = 1024 * 1024;

export interface LineJob extends Job {
  /** Looks at the first bytes, which may select the encoding. */
  begin(source: SlicedSource): Promise<LineFinder<MatchingLine>>;
}

export function readLineJob(needle: unknown, options: LineOptions | undefined): LineJob {
  const checked = readOptions<LineOptions & { start?: unknown; end?: unknown }>(options);
  if (checked.start !== undefined || checked.end !== undefined)
    throw new TypeError(
      'start and end do not apply to lines, which are numbered from the first byte',
    );
  const job = readJob(needle, checked as LineOptions);
  const { query } = job;
  const { limit } = job.tally;
  const maxLength = readCount(checked.maxLineLength, 'maxLineLength', DEFAULT_MAX_LINE_LENGTH);
  const label =
    isCompiled(needle) && checked.encoding === undefined ? query.encoding.name : checked.encoding;
  // A host that cannot decode is told so now.
  decoderFor(query.encoding);

  async function begin(source: SlicedSource): Promise<LineFinder<MatchingLine>> {
    const head = limit > 0 ? await source.peek(showsMark) : new Uint8Array(0);
    const format = detectFormat(head, label);
    const matcher = withOptions(query, { encoding: format.encoding.name }).matcherForBytes();
    const search = createChunkSearch(matcher, new Tally(1, true, Infinity));
    const settings = { format, engine: query.engine, maxLength, limit, marksMatches: false };
    return new LineFinder(search, settings, toRecord);
  }
  return { ...job, begin };
}

function toRecord({ line, offset, pieces, isCut }: FoundLine): MatchingLine {
  return { line, offset, text: pieces[0], isCut };
}
