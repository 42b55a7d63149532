// A search of a stream or a file for lines: from its source to the sink that gives its records.

import { NO_BYTES } from '../input/text.js';
import type { Query } from '../query/query.js';
import type { Flow } from '../stream/reading.js';
import { MappedSink, relaySink, type Sink, unlessEmpty } from '../stream/sink.js';
import { type Seekable, WatchedSource } from '../stream/source.js';
import { detectFormat, MAX_MARK_LENGTH, showsMark, type TextFormat } from '../text/decoding.js';
import { withContext } from './context.js';
import type { LineJob } from './line-job.js';
import { type LineSettings, LineSink } from './line-sink.js';
import { decodeLines, spansInText } from './line-text.js';
import type { FoundLine } from './open-line.js';
import { ReversedLines } from './reversed-lines.js';
import type { LineContext, LineDetails, MatchingLine } from './types.js';

/** For a text that is read from its start. */
export async function linesInOrder(job: LineJob, source: WatchedSource): Promise<Flow<unknown>> {
  const { query, settings } = await chooseFormat(job, source);
  const sink = new LineSink(query, settings, false);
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
  const sink = new LineSink(query, settings, true);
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
