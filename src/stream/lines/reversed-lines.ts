// Lines from the last to the first: the line finder runs forward over one range after another, each
// before the last.

import { tallyOfLongest } from '../../engine/tally.js';
import { detach, type FoundLine } from '../../results/lines/found-line.js';
import { firstNeeded, LineFinder, type LineSettings } from '../../results/lines/line-finder.js';
import { mapSink } from '../../results/sink.js';
import type { Matcher } from '../../select/cursor.js';
import { Reading, type Source } from '../reading/reading.js';
import { ChunkSource } from '../sources/chunk-source.js';
import { readPast, type Seekable } from '../sources/seekable.js';
import type { WatchOptions } from '../types.js';

/** A screenful of lines. Each further range is twice as long, up to the next size. */
const FIRST_RANGE = 32 * 1024;
/** Long enough to repay its reads, and its lines are still few enough to hold. */
const MAX_RANGE = 512 * 1024;

export class ReversedLines implements Source<FoundLine[]> {
  private readonly seekable: Seekable;
  private readonly matcher: Matcher;
  private readonly settings: LineSettings;
  private readonly onProgress: WatchOptions['onProgress'];
  /** The lines that start from here on have been given. */
  private end: number;
  private linesPassed: number = 0;
  private bytesPassed: number = 0;
  private reading: Reading<Uint8Array, never> | undefined = undefined;

  constructor(
    seekable: Seekable,
    matcher: Matcher,
    settings: LineSettings,
    onProgress: WatchOptions['onProgress'],
  ) {
    this.seekable = seekable;
    this.matcher = matcher;
    this.settings = settings;
    this.onProgress = onProgress;
    this.end = Math.min(settings.range.end, seekable.size);
  }

  /** The lines of the next range, with those at its edges that may be context for a line beyond. */
  async read(): Promise<FoundLine[] | undefined> {
    const { matcher, end } = this;
    // Ranges overlap by a needle's length, so they must outweigh it for linear time.
    const length = Math.max(Math.min(FIRST_RANGE + this.bytesPassed, MAX_RANGE), matcher.maxLength);
    const start = Math.max(end - length, this.settings.range.start);
    if (start >= end) return undefined;
    const settings = { ...this.settings, range: { start, end }, followsSelected: true };
    const position = firstNeeded(matcher, settings);
    const finder = new LineFinder(matcher, tallyOfLongest(), settings, position);
    const lines: FoundLine[] = [];
    const gather = mapSink(finder, (found: FoundLine[]): never[] => {
      for (const line of found) lines.push(detach(line));
      return [];
    });
    this.reading = new Reading(
      new ChunkSource(readPast(this.seekable, position, end)),
      () => gather,
      undefined,
    );
    await this.reading.next();
    this.linesPassed += finder.lineCount ?? 0;
    this.bytesPassed += end - start;
    this.end = start;
    for (const line of lines) line.number -= this.linesPassed + 1;
    return lines.reverse();
  }

  consumed(): void {
    this.onProgress?.(this.bytesPassed);
  }

  async close(): Promise<void> {
    await this.reading?.return();
  }
}
