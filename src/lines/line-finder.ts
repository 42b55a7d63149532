// Each line on which a match starts, once, in memory that no line's length affects.

import { MatchList } from '../engine/match-list.js';
import type { Sink } from '../stream/reading.js';
import { RecentBytes } from '../stream/recent-bytes.js';
import type { ChunkSearch } from '../stream/search-types.js';
import type { EngineChoice } from '../types.js';
import { LineEnds } from './line-ends.js';
import type { TextFormat } from './text-format.js';

/** Bytes kept either side of the first match in a line that is cut. */
const CONTEXT = 128;

export interface LineSettings {
  readonly format: TextFormat;
  readonly engine: EngineChoice;
  /** In bytes, without the line end. A longer line is cut. */
  readonly maxLength: number;
  /** How many lines are wanted. */
  readonly limit: number;
  /** Whether a line's text comes in pieces that are in turn outside and inside matches. */
  readonly marksMatches: boolean;
}

export interface FoundLine {
  readonly line: number;
  readonly offset: number;
  readonly pieces: string[];
  readonly isCut: boolean;
  readonly hasMoreBefore: boolean;
  readonly hasMoreAfter: boolean;
}

/** A line with a match, until its end is known. */
interface OpenLine {
  readonly offset: number;
  /** Where its text would end if it were cut. */
  readonly contextEnd: number;
  /** The starts and ends of its matches, merged where they touch. */
  readonly edges: number[];
  /** It has no line end before this. */
  scanned: number;
}

export class LineFinder<Item> implements Sink<Uint8Array, Item> {
  private readonly search: ChunkSearch;
  private readonly settings: LineSettings;
  private readonly describe: (line: FoundLine) => Item;
  private readonly matches: MatchList;
  private readonly recent: RecentBytes = new RecentBytes();
  private readonly ends: LineEnds;
  private readonly unitSize: number;
  /** The longest whole line, in bytes that are whole units. */
  private readonly maxWhole: number;
  /** Line ends are counted up to this offset, which lies in the line that the next two describe. */
  private counted: number = 0;
  private line: number = 1;
  private lineStart: number;
  private open: OpenLine | undefined;
  private lastFound: number = 0;
  private foundCount: number = 0;

  constructor(search: ChunkSearch, settings: LineSettings, describe: (line: FoundLine) => Item) {
    const { encoding, markLength } = settings.format;
    this.search = search;
    this.settings = settings;
    this.describe = describe;
    this.matches = search.tally.list = new MatchList(search.matcher.isSet);
    this.ends = new LineEnds(this.recent, encoding, settings.engine);
    this.unitSize = encoding.unitSize;
    this.maxWhole = Math.floor(settings.maxLength / this.unitSize) * this.unitSize;
    this.lineStart = markLength;
  }

  get isDone(): boolean {
    const isIdle = this.search.isDone && this.open === undefined && this.matches.length === 0;
    return isIdle || this.foundCount >= this.settings.limit;
  }

  push(chunk: Uint8Array): Item[] {
    const { search, recent, unitSize } = this;
    recent.enter(chunk);
    search.push(chunk);
    const whole = this.unitStart(recent.end);
    const items = this.takeMatches(whole);
    // A match that holds a line end may yet start on a line that has ended.
    const settled = Math.min(this.unitStart(search.decided), whole);
    this.closeBefore(settled, items);
    // The last unit may be a CR whose LF is still to come.
    if (this.open === undefined) this.countUpTo(Math.min(settled, whole - unitSize));
    const anchor = this.open ? this.unitStart(this.open.offset) : this.counted;
    const mayBeWhole = anchor - this.lineStart <= this.settings.maxLength + unitSize;
    recent.leave(Math.min(mayBeWhole ? this.lineStart : anchor - CONTEXT, this.counted));
    return items;
  }

  end(): Item[] {
    const { end } = this.recent;
    this.search.end();
    const items = this.takeMatches(end);
    this.closeBefore(end, items);
    if (this.open) items.push(this.close(this.open, end));
    return items;
  }

  private takeMatches(before: number): Item[] {
    const { matches, settings } = this;
    const items: Item[] = [];
    let place = 0;
    for (; place < matches.length && matches.offsets[place] < before; place++) {
      const offset = matches.offsets[place];
      const end = offset + this.search.matcher.lengthOf(matches.indexAt(place));
      this.closeBefore(this.unitStart(offset), items);
      if (this.foundCount >= settings.limit) break;
      if (this.open === undefined) {
        this.countUpTo(this.unitStart(offset));
        if (this.line === this.lastFound) continue;
        const contextEnd = this.unitStart(end) + CONTEXT;
        // One unit back, since the match may be on the LF of a CRLF.
        const scanned = Math.max(this.counted - this.unitSize, this.lineStart);
        this.open = { offset, contextEnd, edges: [], scanned };
      }
      if (settings.marksMatches) addMatch(this.open.edges, offset, end);
    }
    matches.drop(place);
    return items;
  }

  private countUpTo(offset: number): void {
    if (offset <= this.counted) return;
    const count = this.ends.count(this.counted, offset);
    this.counted = offset;
    this.line += count;
    if (count > 0) this.lineStart = this.ends.lineStart(offset);
  }

  /** Closes the open line if it ends before `offset`, or has by then proved too long. */
  private closeBefore(offset: number, items: Item[]): void {
    const { open } = this;
    if (open === undefined) return;
    const tooLong = this.lineStart + this.maxWhole + this.unitSize;
    const enough = Math.max(tooLong, open.contextEnd + this.unitSize);
    const stop = Math.max(Math.min(offset, enough), open.scanned);
    open.scanned = this.ends.next(open.scanned, stop);
    if (open.scanned < stop || stop >= enough) items.push(this.close(open, open.scanned));
  }

  private close({ offset, contextEnd, edges }: OpenLine, lineEnd: number): Item {
    const { line, lineStart, recent } = this;
    const { format, maxLength } = this.settings;
    this.open = undefined;
    this.lastFound = line;
    this.foundCount++;
    const isCut = lineEnd - lineStart > maxLength;
    const start = isCut ? Math.max(this.unitStart(offset) - CONTEXT, lineStart) : lineStart;
    const end = Math.max(isCut ? Math.min(contextEnd, lineEnd) : lineEnd, start);
    const pieces: string[] = [];
    let from = start;
    for (const edge of edges)
      pieces.push(format.decode(recent.slice(from, (from = Math.min(Math.max(edge, start), end)))));
    pieces.push(format.decode(recent.slice(from, end)));
    const hasMoreBefore = start > lineStart;
    const hasMoreAfter = end < lineEnd;
    // A cut may fall inside a character.
    if (hasMoreBefore) pieces[0] = pieces[0].replace(/^\ufffd{1,3}/, '');
    if (hasMoreAfter) pieces.push((pieces.pop() as string).replace(/\ufffd$/, ''));
    return this.describe({ line, offset, pieces, isCut, hasMoreBefore, hasMoreAfter });
  }

  /** A needle of bytes can match inside a UTF-16 code unit. */
  private unitStart(offset: number): number {
    return this.unitSize === 1 ? offset : offset - (offset % 2);
  }
}

function addMatch(edges: number[], start: number, end: number): void {
  const last = edges.length - 1;
  if (last > 0 && start <= edges[last]) edges[last] = Math.max(edges[last], end);
  else edges.push(start, end);
}
