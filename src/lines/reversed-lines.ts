// Lines from the last to the first: the line sink runs forward over one range after another, each
// before the last.

import type { Query } from '../query/query.js';
import { feedAll } from '../stream/reading.js';
import { MappedSink } from '../stream/sink.js';
import type { Seekable, Source } from '../stream/source.js';
import type { OnProgress } from '../stream/types.js';
import { type LineSettings, LineSink } from './line-sink.js';
import { detach, type FoundLine } from './open-line.js';

/** A screenful of lines. Each further range is twice as long, up to the next size. */
const FIRST_RANGE = 32 * 1024;
/** Long enough to repay its reads. */
const MAX_RANGE = 512 * 1024;
/** Ranges stop growing at this many lines, and never give over twice as many: each takes about 400 bytes. */
const MAX_LINES = 16 * 1024;
/** A long needle makes each range long, so more of its lines are kept, or the time would not stay linear. */
const NEEDLE_BYTES_PER_LINE = 256;

export class ReversedLines implements Source<FoundLine[]> {
  /** The lines that start from here on have been given. */
  private end: number;
  private length: number = FIRST_RANGE;
  private linesPassed: number = 0;
  private bytesPassed: number = 0;
  private source: Source | undefined = undefined;

  constructor(
    private readonly seekable: Seekable,
    private readonly query: Query,
    private readonly settings: LineSettings,
    private readonly onProgress: OnProgress,
  ) {
    this.end = Math.min(settings.range.end, seekable.size);
  }

  /** The lines of the next range, with those at its edges that may be context for a line beyond. */
  async read(): Promise<FoundLine[] | undefined> {
    const { query, seekable, end } = this;
    // Each range reads a needle's length of the next one, so a shorter range would make the time quadratic.
    const length = Math.max(this.length, query.finderForBytes().maxLength);
    const start = Math.max(end - length, this.settings.range.start);
    if (start >= end) return undefined;
    const settings = { ...this.settings, range: { start, end }, followsSelected: true };
    const sink = new LineSink(query, settings, true);
    const { lines, isWhole } = await this.lastLines(sink);
    if (sink.buffer.isFinal && sink.buffer.end < seekable.size) {
      throw new Error(
        `the file has shrunk from ${seekable.size} bytes while it was read in reverse, so its lines cannot be numbered`,
      );
    }
    // The lines that were dropped belong to the next range.
    this.end = isWhole ? start : lines[0].start;
    const lineCount = sink.lineCount ?? 0;
    const lastNumber = -1 - this.linesPassed;
    this.linesPassed += isWhole ? lineCount : lineCount - lines[0].number + 1;
    this.bytesPassed += end - this.end;
    this.length = Math.min((lines.length < MAX_LINES ? 2 : 1) * (end - this.end), MAX_RANGE);
    for (const line of lines) line.number += lastNumber - lineCount;
    return lines.reverse();
  }

  /** The sink's lines, or only the last of them if they are too many to hold. */
  private async lastLines(sink: LineSink): Promise<{ lines: FoundLine[]; isWhole: boolean }> {
    const kept =
      MAX_LINES + Math.floor(this.query.finderForBytes().maxLength / NEEDLE_BYTES_PER_LINE);
    let lines: FoundLine[] = [];
    let isWhole = true;
    const gather = new MappedSink(sink, (found: FoundLine[]): FoundLine[] => {
      lines = lines.concat(found);
      if (lines.length > 2 * kept) [lines, isWhole] = [lines.slice(-kept), false];
      detach(found.slice(-lines.length));
      return found;
    });
    await feedAll((this.source = sink.readFrom(this.seekable)), gather);
    await this.close();
    return { lines, isWhole };
  }

  consumed(): void {
    this.onProgress?.(this.bytesPassed);
  }

  async close(): Promise<void> {
    await this.source?.close();
  }
}
