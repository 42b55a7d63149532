import type { Tally } from '../engine/tally.js';
import { type CombinedMatcher, type Part, Selection } from '../search/combined.js';
import { NEIGHBOUR_LENGTH, NOT_YET, NOTHING } from '../search/whole-words.js';
import { PassSearch } from './pass-search.js';
import { RecentBytes } from './recent-bytes.js';
import type { ChunkSearch, StreamRange } from './search-types.js';

/** Takes each pass through the stream, and selects among the matches that all have decided. */
export class CombinedSearch implements ChunkSearch {
  readonly matcher: CombinedMatcher;
  readonly tally: Tally;
  position: number;
  private readonly selection: Selection;
  private readonly passes: readonly PassSearch[];
  /** The neighbours of matches that may still come. */
  private readonly recent: RecentBytes;
  /** `Infinity` once nothing is left to decide. */
  private released: number;
  private hasEnded: boolean = false;

  constructor(matcher: CombinedMatcher, tally: Tally, range: StreamRange, position: number) {
    this.matcher = matcher;
    this.tally = tally;
    this.position = position;
    this.released = range.start < Math.min(range.stop, range.end) ? position : Infinity;
    this.recent = new RecentBytes(position);
    this.selection = new Selection(matcher, tally, 1);
    this.passes = matcher.parts.map(
      ({ pass }: Part, place: number): PassSearch =>
        new PassSearch(pass, this.selection.tallies[place], range, position),
    );
  }

  get isDone(): boolean {
    return this.tally.isFull || this.released === Infinity;
  }

  get decided(): number {
    return this.isDone ? this.position : Math.max(this.released, this.tally.resumeAt);
  }

  push(chunk: Uint8Array): void {
    const { isDone, recent } = this;
    this.position += chunk.length;
    if (isDone) return;
    recent.enter(chunk);
    this.selection.prepare();
    for (const pass of this.passes) pass.push(chunk);
    this.release();
    recent.leave(this.matcher.wordEncoding ? this.decided - NEIGHBOUR_LENGTH : Infinity);
  }

  end(): void {
    if (this.isDone) return;
    this.hasEnded = true;
    for (const pass of this.passes) pass.end();
    this.release();
  }

  private release(): void {
    let limit = Infinity;
    for (const pass of this.passes) if (!pass.isDone) limit = Math.min(limit, pass.decided);
    this.released = this.selection.release(limit, this.read);
  }

  private readonly read = (offset: number): number => {
    const { recent } = this;
    if (offset >= recent.end) return this.hasEnded ? NOTHING : NOT_YET;
    return offset < recent.start ? NOTHING : recent.byteAt(offset);
  };
}
