// A search of a stream or a file for lines: from its options and its source to the sink that gives its records.

import { LONGEST_AT_EACH_OFFSET, readStreamRange } from '../finder/request.js';
import { outOfRange, readBoolean, readCount, readOptions } from '../input/arguments.js';
import { NO_BYTES } from '../input/bytes.js';
import { keptAt, NEEDLE_KEY, type RawNeedle, SET_KEY } from '../query/needles.js';
import type { Query } from '../query/query.js';
import { type Flow, type Job, readJob } from '../stream/reading.js';
import { MappedSink, relaySink, type Sink, unlessEmpty } from '../stream/sink.js';
import { type Seekable, WatchedSource } from '../stream/source.js';
import {
  decoderFor,
  detectFormat,
  MAX_MARK_LENGTH,
  showsMark,
  type TextFormat,
} from '../text/decoding.js';
import { withContext } from './context.js';
import { type LineSettings, LineSink } from './line-sink.js';
import { decodeLines, spansInText } from './line-text.js';
import type { FoundLine } from './open-line.js';
import { ReversedLines } from './reversed-lines.js';
import type { LineContext, LineDetails, LineOptions, MatchingLine } from './types.js';

/** For a text that is read from its start. */
export async function linesInOrder(job: LineJob, source: WatchedSource): Promise<Flow<unknown>> {
  const { query, settings } = await chooseFormat(job, source);
  const sink = new LineSink(query, LONGEST_AT_EACH_OFFSET, settings, false);
  return { source, sink: eachItem(sink, job, settings) };
}

/** For a range of a file or a `Blob`, or for its lines in reverse. */
export async function linesByPosition(job: LineJob, seekable: Seekable): Promise<Flow<unknown>> {
  const head = new WatchedSource(seekable.read({ start: 0, end: MAX_MARK_LENGTH }));
  const { query, settings } = await chooseFormat(job, head);
  await head.close();
  if (job.isReversed) {
    const source = new ReversedLines(seekable, query, settings, job.onProgress);
    return { source, sink: eachItem(relaySink<FoundLine[]>(), job, settings) };
  }
  const sink = new LineSink(query, LONGEST_AT_EACH_OFFSET, settings, true);
  const source = new WatchedSource(sink.readFrom(seekable), job.onProgress);
  return { source, sink: eachItem(sink, job, settings) };
}

/** The text's first bytes may select the encoding. */
async function chooseFormat(
  job: LineJob,
  source: WatchedSource,
): Promise<{ query: Query; settings: LineSettings }> {
  const format = detectFormat(job.limit > 0 ? await source.peek(showsMark) : NO_BYTES, job.label);
  return {
    query: job.query.withOptions({ encoding: format.encoding.name }),
    settings: { ...job.settings, format },
  };
}

/** Each result is the items that a reader gets: records, or with `batch` a non-empty array of them. */
function eachItem(
  sink: Sink<unknown, FoundLine[]>,
  { limit, isReversed, isBatched, marksContext }: LineJob,
  { before, after, format }: LineSettings,
): Sink<unknown, unknown[]> {
  const [leading, trailing] = isReversed ? [after, before] : [before, after];
  const chosen = withContext(sink, leading, trailing, limit);
  const records = new MappedSink(chosen, (lines: FoundLine[]) =>
    toRecords(lines, format, marksContext),
  );
  return isBatched ? unlessEmpty(records) : records;
}

type LineRecord = MatchingLine & Partial<LineContext & LineDetails>;

function toRecords(lines: FoundLine[], format: TextFormat, marksContext: boolean): LineRecord[] {
  return decodeLines(lines, format).map((text: string, place: number): LineRecord => {
    const found = lines[place];
    const { number: line, offset, cut } = found;
    const record: LineRecord = { line, offset, text, isCut: cut !== undefined };
    if (marksContext) record.isContext = found.isContext;
    if (found.spans) {
      record.start = found.start;
      record.spans = spansInText(found, text, format);
    }
    return record;
  });
}

// The arguments of a search for lines, in a stream or a file.

const DEFAULT_MAX_LINE_LENGTH = 1024 * 1024;
/** Context is held in memory. */
export const MAX_CONTEXT = 100_000;

interface LineJob extends Job {
  readonly settings: Omit<LineSettings, 'format'>;
  /** The encoding, unless a byte-order mark may choose it. */
  readonly label: string | undefined;
  readonly limit: number;
  readonly isReversed: boolean;
  readonly isBatched: boolean;
  readonly marksContext: boolean;
}

export function readLineJob(needle: unknown, options: LineOptions | undefined): LineJob {
  const checked = readOptions<LineOptions & { batch?: boolean }>(options);
  const job = readJob(needle, checked);
  const { query } = job;
  const merges = readBoolean(checked.merge, 'merge', false);
  const hasDetails = readBoolean(checked.details, 'details', false);
  const isCompiled = (keptAt(needle, SET_KEY) ?? keptAt(needle, NEEDLE_KEY)) !== undefined;
  // A needle that cannot be encoded, and a host that cannot decode, throw now.
  query.finderForBytes();
  decoderFor(query.encoding);
  return {
    ...job,
    settings: {
      maxLength: readCount(checked.maxLineLength, 'maxLineLength', DEFAULT_MAX_LINE_LENGTH),
      spans: hasDetails ? (merges ? 'merged' : 'apart') : undefined,
      invert: readBoolean(checked.invert, 'invert', false),
      before: readContext(checked.before, 'before'),
      after: readContext(checked.after, 'after'),
      range: readStreamRange(checked),
    },
    label:
      checked.encoding ?? (isCompiled && !followsMark(query) ? query.encoding.name : undefined),
    limit: readCount(checked.limit, 'limit', Infinity),
    isReversed: readBoolean(checked.reverse, 'reverse', false),
    isBatched: readBoolean(checked.batch, 'batch', false),
    marksContext: checked.before !== undefined || checked.after !== undefined,
  };
}

function followsMark({ hasOwnEncoding, needles }: Query): boolean {
  return (
    !hasOwnEncoding && needles.every((needle: RawNeedle): boolean => typeof needle === 'string')
  );
}

function readContext(value: unknown, name: string): number {
  const count = readCount(value, name, 0);
  if (count > MAX_CONTEXT) throw outOfRange(name, `at most ${MAX_CONTEXT}`, value);
  return count;
}

/** Whether reading by position would spare it some of the text. */
export function wantsPart({ isReversed, settings: { range } }: LineJob): boolean {
  return isReversed || range.start > 0 || range.end < Infinity;
}

/** Whether to use `linesByPosition`, which needs a text of known size. Without one, `reverse` is refused. */
export function readsByPosition(job: LineJob, hasSize: boolean): boolean {
  if (job.isReversed && !hasSize)
    throw new TypeError('reverse needs a regular file or a Blob, since it reads from the end');
  return hasSize && wantsPart(job);
}
