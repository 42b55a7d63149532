// Where a search for lines gets its text: all of it in order, or by position a range or its end first.

import { tallyOfLongest } from '../../engine/tally.js';
import { detectFormat, showsMark, type TextFormat } from '../../pattern/text-format.js';
import { withContext } from '../../results/lines/context.js';
import type { FoundLine } from '../../results/lines/found-line.js';
import { firstNeeded, LineFinder } from '../../results/lines/line-finder.js';
import { decodeLines, spansInText } from '../../results/lines/line-text.js';
import { mapSink, relaySink, type Sink } from '../../results/sink.js';
import { withOptions } from '../../search/compile-query.js';
import { quietly, type Source } from '../reading/reading.js';
import { type ChunkReader, ChunkSource } from '../sources/chunk-source.js';
import { readPast, type Seekable } from '../sources/seekable.js';
import { type LineJob, wantsPart } from './line-job.js';
import { ReversedLines } from './reversed-lines.js';
import type { LineContext, LineDetails, MatchingLine } from './types.js';

const MAX_MARK_LENGTH = 3;

export class LineSource implements Source<unknown> {
  private readonly job: LineJob;
  private readonly seekable: Seekable | undefined;
  private source: Source<unknown>;
  private isClosed: boolean = false;

  /** `open` takes over all of the text. `seekable` stands in for it if only a part is wanted. */
  constructor(job: LineJob, open: () => ChunkReader, seekable: Seekable | undefined) {
    if (job.isReversed && !seekable)
      throw new TypeError('reverse needs a regular file or a Blob, since it reads from the end');
    this.job = job;
    this.seekable = wantsPart(job) ? seekable : undefined;
    this.source = this.seekable
      ? new ChunkSource(this.seekable.read({ start: 0, end: MAX_MARK_LENGTH }))
      : new ChunkSource(open(), job.onProgress);
  }

  /** Looks at the first bytes, which may select the encoding. */
  async begin(): Promise<Sink<unknown, unknown[]>> {
    const { job, seekable } = this;
    const { limit, isReversed } = job;
    const head = limit > 0 ? await (this.source as ChunkSource).peek(showsMark) : new Uint8Array(0);
    const format = detectFormat(head, job.label);
    const matcher = withOptions(job.query, { encoding: format.encoding.name }).matcherForBytes();
    const settings = { ...job.settings, format };
    const position = seekable ? firstNeeded(matcher, settings) : 0;
    if (seekable && !this.isClosed) {
      const { source } = this;
      this.source = isReversed
        ? new ReversedLines(seekable, matcher, settings, job.onProgress)
        : new ChunkSource(readPast(seekable, position, settings.range.end), job.onProgress);
      await quietly(() => source.close(undefined));
    }
    const { before, after } = settings;
    const lines = isReversed
      ? withContext(relaySink<FoundLine[]>(), { leading: after, trailing: before, limit })
      : withContext(new LineFinder(matcher, tallyOfLongest(), settings, position), {
          leading: before,
          trailing: after,
          limit,
        });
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
    const record: LineRecord = {
      line: found.number,
      offset: found.offset,
      text,
      isCut: found.cut !== undefined,
    };
    if (marksContext) record.isContext = found.isContext;
    if (found.spans) {
      record.start = found.start;
      record.spans = spansInText(found, text, format);
    }
    return record;
  });
}
