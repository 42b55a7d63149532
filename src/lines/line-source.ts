// Where a search for lines gets its text: all of it in order, or by position a range or its end first.

import { LONGEST_AT_EACH_OFFSET, readStreamRange } from '../finder/request.js';
import { outOfRange, readBoolean, readCount, readOptions } from '../input/arguments.js';
import { keptAt, NEEDLE_KEY, type RawNeedle, SET_KEY } from '../query/needles.js';
import type { Query } from '../query/query.js';
import { type Job, readJob } from '../stream/reading.js';
import { mapSink, relaySink, type Sink } from '../stream/sink.js';
import { quietly, readPast, type Seekable, type Source, WatchedSource } from '../stream/source.js';
import { decoderFor, detectFormat, showsMark, type TextFormat } from '../text/decoding.js';
import { withContext } from './context.js';
import { firstNeeded, type LineSettings, LineSink } from './line-sink.js';
import { decodeLines, spansInText } from './line-text.js';
import type { FoundLine } from './open-line.js';
import { ReversedLines } from './reversed-lines.js';
import type { LineContext, LineDetails, LineOptions, MatchingLine } from './types.js';

const MAX_MARK_LENGTH = 3;

export class LineSource implements Source<unknown> {
  private readonly seekable: Seekable | undefined;
  private source: Source<unknown>;
  private isClosed: boolean = false;

  /** `open` takes over all of the text. `seekable` stands in for it if only a part is wanted. */
  constructor(
    private readonly job: LineJob,
    open: () => Source,
    seekable: Seekable | undefined,
  ) {
    if (job.isReversed && !seekable)
      throw new TypeError('reverse needs a regular file or a Blob, since it reads from the end');
    this.seekable = wantsPart(job) ? seekable : undefined;
    this.source = this.seekable
      ? new WatchedSource(this.seekable.read({ start: 0, end: MAX_MARK_LENGTH }))
      : new WatchedSource(open(), job.onProgress);
  }

  /** Looks at the first bytes, which may select the encoding. */
  async begin(): Promise<Sink<unknown, unknown[]>> {
    const { job, seekable } = this;
    const { limit, isReversed } = job;
    const head =
      limit > 0 ? await (this.source as WatchedSource).peek(showsMark) : new Uint8Array(0);
    const format = detectFormat(head, job.label);
    const query = job.query.withOptions({ encoding: format.encoding.name });
    const settings = { ...job.settings, format };
    const position = seekable ? firstNeeded(query, settings) : 0;
    if (seekable && !this.isClosed) {
      const { source } = this;
      this.source = isReversed
        ? new ReversedLines(seekable, query, settings, job.onProgress)
        : new WatchedSource(readPast(seekable, position, settings.range.end), job.onProgress);
      await quietly(() => source.close(undefined));
    }
    const { before, after } = settings;
    const lines = isReversed
      ? withContext(relaySink<FoundLine[]>(), after, before, limit)
      : withContext(
          new LineSink(query, LONGEST_AT_EACH_OFFSET, settings, position),
          before,
          after,
          limit,
        );
    return mapSink<never, FoundLine[], unknown[]>(lines, (found: FoundLine[]): unknown[] => {
      const records = toRecords(found, format, job.marksContext);
      return job.isBatched && records.length > 0 ? [records] : records;
    }) as Sink<unknown, unknown[]>;
  }

  read(): Promise<unknown> {
    return this.source.read();
  }

  consumed(): void {
    this.source.consumed?.();
  }

  close(reason: unknown): void | Promise<void> {
    this.isClosed = true;
    return this.source.close(reason);
  }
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
  // A needle that cannot be encoded, and a host that cannot decode, are told so now.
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
