// A search of a file on several threads, whose parts are put back in order.

import type { Finder } from '../../finder/finder.js';
import { Matches } from '../../finder/matches.js';
import { type MatchRange, Request } from '../../finder/request.js';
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
export class ThreadedSearch implements Source<PartResult>, Sink<PartResult, Matches> {
  readonly matches: Matches;
  position: number;
  private readonly finder: Finder;
  private result: PartResult | undefined = undefined;
  private readonly team: Team;
  private readonly size: number;
  private readonly partCount: number;
  private readonly maxAhead: number;
  private readonly ahead: Part[] = [];
  private partsStarted: number = 0;

  constructor(
    file: OpenFile,
    query: Query,
    private readonly request: Request,
    isListing: boolean,
    threads: number,
    private readonly onProgress?: WatchOptions['onProgress'],
  ) {
    this.finder = query.finderForBytes();
    this.matches = new Matches(request, isListing, this.finder.isUniform);
    this.position = request.start;
    this.size = file.size as number;
    this.team = new Team(file, query, threads);
    this.maxAhead = PARTS_AHEAD * threads;
    const length = Math.min(this.size, request.stop, request.end) - request.start;
    const partSize = Math.min(length / (4 * this.maxAhead), PART_SIZE);
    this.partCount = Math.ceil(length / Math.max(partSize, minPartSize(this.finder)));
  }

  get isDone(): boolean {
    return this.matches.isFull;
  }

  async read(): Promise<PartResult | undefined> {
    const { ahead, matches, team } = this;
    // A search that may end early first tries whether it needs any help.
    const isFirstTry = this.partsStarted === 0 && this.request.limit < Infinity;
    if (!isFirstTry) team.startHelpers();
    while (ahead.length < (isFirstTry ? 1 : this.maxAhead) && this.partsStarted < this.partCount)
      ahead.push(
        this.start(partOf(this.request, this.size, this.partsStarted++, this.partCount), false),
      );
    let part = ahead.shift();
    if (part === undefined) return undefined;
    // The last match reaches into this part, which was searched as if none did.
    if (matches.resumeAt > part.range.start)
      part = this.start({ ...part.range, start: matches.resumeAt }, true);
    const result = await team.wait(part.result);
    if (result.restFrom !== undefined)
      ahead.unshift(this.start({ ...part.range, start: result.restFrom }, true));
    return result;
  }

  push(result: PartResult): void {
    this.result = result;
  }

  end(): void {}

  next(): Matches | undefined {
    const { matches, result } = this;
    if (result === undefined) return undefined;
    this.result = undefined;
    matches.addBatch(
      Math.min(result.count, this.request.limit - matches.count),
      result,
      matches.isUniform ? this.finder.maxLength : undefined,
    );
    matches.lastEnd = Math.max(matches.lastEnd, result.lastEnd);
    this.position = Math.max(this.position, result.position);
    return this.matches;
  }

  consumed(): void {
    this.onProgress?.(this.position - this.request.start);
  }

  close(): Promise<void> {
    return this.team.stop();
  }

  private start(range: MatchRange, isUrgent: boolean): Part {
    const { request, matches } = this;
    const own = new Request({ ...request, ...range, limit: request.limit - matches.count });
    return {
      range,
      result: this.team.search({ request: own, isListing: matches.isListing }, isUrgent),
    };
  }
}
