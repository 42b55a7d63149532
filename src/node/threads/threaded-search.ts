// A search of a file on several threads, whose parts are put back in order.

import { availableParallelism } from 'node:os';
import type { Matcher } from '../../engine/matcher.js';
import type { Tally } from '../../engine/tally.js';
import type { Job } from '../../stream/options.js';
import type { Source } from '../../stream/reading.js';
import type { StreamRange } from '../../stream/search-types.js';
import type { Feed } from '../../stream/sinks.js';
import type { OpenFile } from '../open-file.js';
import { partOf } from '../range-search.js';
import type { PartResult } from './part.js';
import { Team } from './team.js';

/** A few milliseconds of work: the messages cost little, and the threads still end together. */
const PART_SIZE = 16 * 1024 * 1024;
/** A smaller file has smaller parts, but none that takes less time than its messages. */
const MIN_PART_SIZE = 256 * 1024;
/** How many parts for each thread may be under way, or waiting for a slow consumer. */
const PARTS_AHEAD = 4;
/** One thread searches about this much for a needle while another starts. A set takes longer. */
const BYTES_PER_THREAD = { needle: 256 * 1024 * 1024, set: 96 * 1024 * 1024 };
/** Memory cannot feed more than this many, and each costs about 15 MB. */
const MAX_AUTO_THREADS = 8;
const MAX_THREADS = 64;
/** One thread keeps two cores busy with a needle, since Node's pool reads ahead for it. */
const MIN_THREADS_TO_BEAT_POOL = 3;

interface Part {
  readonly range: StreamRange;
  readonly result: Promise<PartResult>;
}

/** How many threads are worth starting for this range. */
export function countThreads(
  wanted: number | 'auto',
  { size, settings }: OpenFile,
  matcher: Matcher,
  range: StreamRange,
): number {
  const length = Math.min(size ?? 0, range.stop, range.end) - range.start;
  const most = Math.min(length / minPartSize(matcher), MAX_THREADS);
  if (wanted !== 'auto') return Math.max(Math.floor(Math.min(wanted, most)), 1);
  const repaid = Math.floor(length / BYTES_PER_THREAD[matcher.isSet ? 'set' : 'needle']);
  const threads = Math.min(repaid, availableParallelism(), MAX_AUTO_THREADS);
  return threads < (matcher.isSet || settings.mayBlock ? 2 : MIN_THREADS_TO_BEAT_POOL)
    ? 1
    : threads;
}

/** Parts overlap by a needle's length, so they must outweigh it for linear time. */
function minPartSize({ maxLength }: Matcher): number {
  return Math.max(MIN_PART_SIZE, 4 * maxLength);
}

/** It is both the source of the parts' results and the search that adds them up. */
export class ThreadedSearch implements Source<PartResult>, Feed<PartResult> {
  readonly matcher: Matcher;
  readonly tally: Tally;
  position: number;
  private readonly team: Team;
  private readonly onProgress: Job['onProgress'];
  private readonly range: StreamRange;
  private readonly size: number;
  private readonly partCount: number;
  private readonly maxAhead: number;
  private readonly ahead: Part[] = [];
  private partsStarted: number = 0;

  constructor(
    file: OpenFile,
    { query, tally, onProgress }: Job,
    range: StreamRange,
    threads: number,
  ) {
    this.matcher = query.matcherForBytes();
    this.tally = tally;
    this.onProgress = onProgress;
    this.range = range;
    this.position = range.start;
    this.size = file.size as number;
    this.team = new Team(file, query, threads);
    this.maxAhead = PARTS_AHEAD * threads;
    const length = Math.min(this.size, range.stop, range.end) - range.start;
    const partSize = Math.min(length / (4 * this.maxAhead), PART_SIZE);
    this.partCount = Math.ceil(length / Math.max(partSize, minPartSize(this.matcher)));
  }

  get isDone(): boolean {
    return this.tally.isFull;
  }

  async read(): Promise<PartResult | undefined> {
    const { ahead, tally, team } = this;
    // A search that may end early first tries whether it needs any help.
    const isFirstTry = this.partsStarted === 0 && tally.limit < Infinity;
    if (!isFirstTry) team.startHelpers();
    while (ahead.length < (isFirstTry ? 1 : this.maxAhead) && this.partsStarted < this.partCount)
      ahead.push(
        this.start(partOf(this.range, this.size, this.partsStarted++, this.partCount), false),
      );
    let part = ahead.shift();
    if (part === undefined) return undefined;
    // The last match reaches into this part, which was searched as if none did.
    if (tally.resumeAt > part.range.start)
      part = this.start({ ...part.range, start: tally.resumeAt }, true);
    const result = await team.wait(part.result);
    if (result.restFrom !== undefined)
      ahead.unshift(this.start({ ...part.range, start: result.restFrom }, true));
    return result;
  }

  push({ count, offsets, indexes, lastEnd, position }: PartResult): void {
    const { tally } = this;
    tally.addBatch(Math.min(count, tally.limit - tally.count), offsets, indexes);
    tally.lastEnd = Math.max(tally.lastEnd, lastEnd);
    this.position = Math.max(this.position, position);
  }

  end(): void {}

  consumed(): void {
    this.onProgress?.(this.position - this.range.start);
  }

  close(): Promise<void> {
    return this.team.stop();
  }

  private start(range: StreamRange, isUrgent: boolean): Part {
    const { overlapping, limit, count, list } = this.tally;
    const request = { range, overlapping, limit: limit - count, isListing: list !== undefined };
    return { range, result: this.team.search(request, isUrgent) };
  }
}
