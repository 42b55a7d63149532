// A search of a file on several threads, whose parts are put back in order.

import type { Matcher } from '../../finder/cursor.js';
import type { MatchList, Tally } from '../../finder/matches.js';
import type { MatchRange } from '../../input/range.js';
import { createList, type Search } from '../../results/block-search.js';
import type { Query } from '../../search/query.js';
import type { Source } from '../../stream/reading.js';
import type { Sink } from '../../stream/sink.js';
import type { WatchOptions } from '../../stream/types.js';
import type { OpenFile } from '../open-file.js';
import { partOf } from '../ranges.js';
import type { PartResult } from './part.js';
import { Team } from './team.js';
import { minPartSize } from './thread-count.js';

/** A few milliseconds of work: the messages cost little, and the threads still end together. */
const PART_SIZE = 16 * 1024 * 1024;
/** How many parts for each thread may be under way, or waiting for a slow consumer. */
const PARTS_AHEAD = 4;

interface Part {
  readonly range: MatchRange;
  readonly result: Promise<PartResult>;
}

/** It is both the source of the parts' results and the search that adds them up. */
export class ThreadedSearch implements Source<PartResult>, Sink<PartResult, MatchList> {
  position: number;
  private readonly matcher: Matcher;
  private readonly tally: Tally;
  private readonly matches: MatchList;
  private result: PartResult | undefined = undefined;
  private readonly team: Team;
  private readonly onProgress: WatchOptions['onProgress'];
  private readonly range: MatchRange;
  private readonly size: number;
  private readonly partCount: number;
  private readonly maxAhead: number;
  private readonly ahead: Part[] = [];
  private partsStarted: number = 0;

  constructor(
    file: OpenFile,
    query: Query,
    { matcher, range, tally }: Search,
    threads: number,
    onProgress?: WatchOptions['onProgress'],
  ) {
    this.matcher = matcher;
    this.matches = tally.list ?? createList(matcher, tally);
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

  push(result: PartResult): void {
    this.result = result;
  }

  end(): void {}

  next(): MatchList | undefined {
    const { tally, result } = this;
    if (result === undefined) return undefined;
    this.result = undefined;
    tally.addBatch(
      Math.min(result.count, tally.limit - tally.count),
      result,
      this.matcher.maxLength,
    );
    tally.lastEnd = Math.max(tally.lastEnd, result.lastEnd);
    this.position = Math.max(this.position, result.position);
    return this.matches;
  }

  consumed(): void {
    this.onProgress?.(this.position - this.range.start);
  }

  close(): Promise<void> {
    return this.team.stop();
  }

  private start(range: MatchRange, isUrgent: boolean): Part {
    const { overlapping, limit, count, list } = this.tally;
    const request = { range, overlapping, limit: limit - count, isListing: list !== undefined };
    return { range, result: this.team.search(request, isUrgent) };
  }
}
