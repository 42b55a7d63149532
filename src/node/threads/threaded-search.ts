// A search of a file on several threads, whose parts are put back in order.

import type { Finder } from '../../finder/finder.js';
import type { Matches } from '../../finder/matches.js';
import { type MatchRange, Request } from '../../finder/request.js';
import type { Query } from '../../query/query.js';
import { ByteBuffer } from '../../stream/buffer.js';
import { MatchSink } from '../../stream/search-sink.js';
import type { Sink } from '../../stream/sink.js';
import type { Source } from '../../stream/source.js';
import type { OnProgress } from '../../stream/types.js';
import type { OpenFile } from '../open-file.js';
import { Pace } from './pace.js';
import { bytesNeeded, type PartResult, partOf } from './part.js';
import { minPartSize, type Threads } from './plan.js';
import { Team } from './team.js';

/** A few milliseconds of work: the messages cost little, and the threads still end together. */
const PART_SIZE = 16 * 1024 * 1024;
/** How many parts for each thread may be under way, or waiting for a slow consumer. */
const PARTS_AHEAD = 4;

interface Part {
  readonly range: MatchRange;
  readonly result: Promise<PartResult>;
}

/** A chunk of the file until a helper is ready, and then a part's result. */
type Piece = Uint8Array | PartResult;

/** It is both the source of the pieces and the sink that adds up their matches. */
export class ThreadedSearch implements Source<Piece>, Sink<Piece, Matches> {
  readonly matches: Matches;
  position: number;
  private readonly finder: Finder;
  private readonly team: Team;
  /** It starts as a search on one thread, and so loses nothing where no helper comes in time. */
  private readonly alone: MatchSink;
  private readonly chunks: Source;
  /** What the team has been left, once it has taken over. */
  private rest: { readonly range: MatchRange; readonly partCount: number } | undefined;
  private readonly ahead: Part[] = [];
  private pushed: PartResult | undefined;
  private partsStarted: number = 0;
  /** Absent if the helpers start at once. */
  private readonly pace: Pace | undefined;

  constructor(
    private readonly file: OpenFile,
    query: Query,
    private readonly request: Request,
    isListing: boolean,
    private readonly threads: Threads,
    private readonly onProgress?: OnProgress,
  ) {
    const needed = bytesNeeded(query, request);
    this.alone = new MatchSink(query, request, new ByteBuffer(needed.start), isListing);
    this.matches = this.alone.matches;
    this.finder = query.finderForBytes();
    this.position = request.start;
    this.chunks = file.read(needed);
    this.team = new Team(file, query, threads.count);
    // A search that may end early first tries whether it needs any help.
    if (threads.areRepaid && request.limit === Infinity) this.team.startHelpers(threads.count - 1);
    else this.pace = new Pace(threads, this.team);
  }

  read(): Promise<Piece | undefined> {
    const { matches, team, alone } = this;
    // More matches may yet come at the offset of the last one, and a part would give that one again.
    const isShared = this.rest !== undefined || (team.hasHelp && matches.last < alone.decided);
    return isShared ? this.readPart() : this.readChunk();
  }

  consumed(): void {
    this.onProgress?.(this.position - this.request.start);
  }

  async close(): Promise<void> {
    this.pace?.stop();
    await Promise.all([this.team.close(), this.chunks.close()]);
  }

  get isDone(): boolean {
    return this.alone.isDone || this.matches.isFull;
  }

  push(piece: Piece): void {
    if ('count' in piece) this.pushed = piece;
    else this.alone.push(piece);
  }

  end(): void {
    if (this.rest === undefined) this.alone.end();
  }

  next(): Matches | undefined {
    const { matches, pushed } = this;
    if (pushed === undefined) return this.nextAlone();
    this.pushed = undefined;
    matches.addColumns(pushed.count, pushed, matches.isUniform ? this.finder.maxLength : undefined);
    matches.lastEnd = Math.max(matches.lastEnd, pushed.lastEnd);
    this.position = Math.max(this.position, pushed.position);
    return matches;
  }

  private get endOffset(): number {
    return Math.min(this.file.size, this.request.stop, this.request.end);
  }

  private async readChunk(): Promise<Uint8Array | undefined> {
    const { start } = this.request;
    const reached = Math.max(this.alone.decided, start);
    this.pace?.look(reached - start, this.endOffset - reached);
    // The helpers are launched first, since a chunk may take long: the first builds a set's tables.
    await this.team.starting;
    const chunk = await this.chunks.read();
    this.position = Math.max(this.alone.buffer.end + (chunk?.length ?? 0), this.position);
    return chunk;
  }

  private nextAlone(): Matches | undefined {
    this.pace?.resume();
    const matches = this.alone.next();
    const hasResults = matches?.isListing && matches.length > 0;
    if (hasResults && this.position < this.endOffset) this.pace?.pause();
    return matches;
  }

  private async readPart(): Promise<PartResult | undefined> {
    const { ahead, matches, team, alone } = this;
    if (this.rest === undefined) {
      this.rest = this.divide({
        ...this.request,
        start: Math.max(alone.decided, this.request.start),
      });
      await this.chunks.close();
    }
    const { range, partCount } = this.rest;
    while (ahead.length < PARTS_AHEAD * this.threads.count && this.partsStarted < partCount)
      ahead.push(this.start(partOf(range, this.file.size, this.partsStarted++, partCount), false));
    let part = ahead.shift();
    if (part === undefined) return undefined;
    // The last match reaches into this part, whose result stands only if none of its matches starts before that one ends.
    if (matches.resumeAt > part.range.start) {
      const overlap = this.start({ ...part.range, stop: matches.resumeAt }, true);
      if ((await team.wait(overlap.result)).count > 0)
        part = this.start({ ...part.range, start: matches.resumeAt }, true);
    }
    const result = await team.wait(part.result);
    if (result.restFrom !== undefined)
      ahead.unshift(this.start({ ...part.range, start: result.restFrom }, true));
    return result;
  }

  private divide(range: MatchRange): { range: MatchRange; partCount: number } {
    const length = this.endOffset - range.start;
    const partSize = Math.min(length / (4 * PARTS_AHEAD * this.threads.count), PART_SIZE);
    const partCount = Math.ceil(length / Math.max(partSize, minPartSize(this.finder)));
    return { range, partCount: Math.max(partCount, 1) };
  }

  private start(range: MatchRange, isUrgent: boolean): Part {
    const { request, matches } = this;
    const rest = new Request({ ...request, ...range, limit: request.limit - matches.count });
    const result = this.team.search({ request: rest, isListing: matches.isListing }, isUrgent);
    return { range, result };
  }
}
