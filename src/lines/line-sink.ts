// The sink for lines. It gives the selected lines, and those near them that may be their context.

import { type Range, Request } from '../finder/request.js';
import { SLICE } from '../kernel/layout.js';
import { LineIndex } from '../kernel/line-index.js';
import type { Query } from '../query/query.js';
import { ByteBuffer } from '../stream/buffer.js';
import { SearchSink } from '../stream/search-sink.js';
import { readPast, type Seekable, type Source } from '../stream/source.js';
import type { TextFormat } from '../text/decoding.js';
import { type FoundLine, type LineShape, OpenLine } from './open-line.js';

export interface LineSettings extends Omit<LineShape, 'unitSize'> {
  readonly format: TextFormat;
  /** Whether the lines without a match are the selected ones. */
  readonly invert: boolean;
  readonly before: number;
  readonly after: number;
  /** Only the lines that start in this range exist. */
  readonly range: Range;
  /** Whether a selected line may stand just before the range, so that the first lines are its context. */
  readonly followsSelected?: boolean;
  /** Whether a line that ends in a CR must wait to show whether an LF follows. */
  readonly needsLineEnds?: boolean;
}

export class LineSink extends SearchSink<Uint8Array, FoundLine[]> {
  /** How many lines the range has, once that is known. */
  lineCount: number | undefined = undefined;
  private readonly settings: Omit<LineSettings, 'format' | 'maxLength' | 'spans'>;
  private readonly index: LineIndex;
  private readonly line: OpenLine;
  /** Line ends have been sought up to here, which lies in the open line. */
  private scanned: number;
  private kept: number;
  private lastSelected: number;

  /** If it `seeks`, its chunks come from `readFrom`, and else from offset 0. `settings.range` replaces the request's start. */
  constructor(query: Query, request: Request, settings: LineSettings, seeks: boolean) {
    const { format, range, invert, before, after, needsLineEnds = false } = settings;
    const { maxLength, spans } = settings;
    const { unitSize } = format.encoding;
    // A line starts in the range if a line end finishes there, so the unit before it is the first to look at.
    const start = Math.max(range.start + (range.start % unitSize) - unitSize, 0);
    const position = seeks ? Math.max(start - query.finderForBytes().margin, 0) : 0;
    super(query, new Request({ ...request, start }), new ByteBuffer(position));
    // Copied by name: what callers spread together has many shapes, and these are read for each line.
    this.settings = { range, invert, before, after, needsLineEnds };
    this.index = new LineIndex(format.encoding, query.engine);
    this.line = new OpenLine(this.buffer, { unitSize, maxLength, spans });
    this.line.begin(range.start > 0 ? 0 : 1, 0);
    this.line.isPassed = range.start > 0;
    this.line.textStart = format.markLength;
    this.scanned = this.kept = start;
    this.lastSelected = settings.followsSelected ? 0 : -Infinity;
    if (range.start >= range.end) this.lineCount = 0;
  }

  /** The part of the text that it needs. */
  readFrom(seekable: Pick<Seekable, 'read'>): Source {
    return readPast(seekable, this.buffer.start, this.settings.range.end);
  }

  get isDone(): boolean {
    const { line, matches } = this;
    const hasNoMore = matches.isFull && matches.length === 0 && (line.isPassed || !line.hasMatch);
    return this.lineCount !== undefined || hasNoMore;
  }

  protected override get keptFrom(): number {
    return this.kept;
  }

  protected override get isBehind(): boolean {
    return !this.isDone && this.scanned < this.settled;
  }

  /** Up to here all matches are known, and all line ends: a CR at the buffer's end may yet get its LF. */
  private get settled(): number {
    const { buffer, index, decided } = this;
    const { unitSize } = index;
    const whole = decided - (decided % unitSize);
    const isLastUnit = whole + unitSize > buffer.end && !buffer.isFinal;
    return isLastUnit && this.unitAt(whole - unitSize) === index.carriageReturn
      ? whole - unitSize
      : whole;
  }

  protected take(): FoundLine[] {
    const lines: FoundLine[] = [];
    if (this.isDone) return lines;
    const { buffer, index, scanned, settled } = this;
    if (scanned < settled) {
      this.scanned = Math.min(settled, scanned + SLICE);
      const canSkip =
        this.canSkip && this.settings.before === 0 && this.settings.range.end > this.scanned;
      const listFrom = canSkip ? this.nextMatch - scanned : 0;
      index.build(buffer.text, scanned - buffer.start, this.scanned - buffer.start, listFrom);
      this.passWholeLines(scanned, lines);
    }
    this.lookAtOpenLine(this.hasEnded && this.scanned >= settled, lines);
    this.matches.compact();
    return lines;
  }

  /** Takes the lines that end in the slice that has been indexed, which starts at `base`. */
  private passWholeLines(base: number, lines: FoundLine[]): void {
    const { index, matches, line, scanned } = this;
    const { before, range } = this.settings;
    const lastInRange =
      range.end > scanned ? Infinity : range.end <= base ? 0 : index.lineAt(range.end - 1 - base);
    const count = Math.min(index.count, lastInRange + 1);
    const firstNumber = line.number;
    for (let place = 0; place < count; ) {
      // Only the lines just before the next match, or before the slice's end, can be wanted.
      const wanted = this.canSkip ? Math.min(this.lineOfNextMatch(base), count) - before : place;
      if (wanted > place) place = wanted;
      else {
        const next = base + index.endOf(place++);
        line.takeMatches(matches, next);
        if (!line.isPassed) this.give(this.textEndBefore(next), next, lines);
      }
      line.begin(firstNumber + place, base + index.endOf(place - 1));
    }
  }

  /** Whether the lines from the open one on are unwanted until a match is near. */
  private get canSkip(): boolean {
    const { line, settings } = this;
    return !settings.invert && !line.hasMatch && line.number - this.lastSelected > settings.after;
  }

  /** The offset of the first match that no line has taken, or the slice's end. */
  private get nextMatch(): number {
    const { matches, scanned } = this;
    return matches.taken < matches.length
      ? Math.min(matches.offsets[matches.taken], scanned)
      : scanned;
  }

  private lineOfNextMatch(base: number): number {
    const { index, nextMatch, scanned } = this;
    return nextMatch < scanned ? index.lineAt(nextMatch - base) : index.count;
  }

  private lookAtOpenLine(isLast: boolean, lines: FoundLine[]): void {
    const { line, buffer, index, scanned } = this;
    const { range, invert, needsLineEnds } = this.settings;
    line.takeMatches(this.matches, isLast ? Infinity : scanned);
    // The last unit may be the CR of a CRLF.
    const known = scanned - index.unitSize;
    const exists =
      line.isPassed ||
      (line.start < range.end && (!isLast || line.hasMatch || buffer.end > line.textStart));
    if (exists && !line.isPassed) {
      const endsInReturn =
        this.unitAt(scanned) === index.carriageReturn && scanned + 2 * index.unitSize > buffer.end;
      if (isLast) this.give(buffer.end, buffer.end, lines);
      else if (endsInReturn && line.hasMatch && !invert && !needsLineEnds)
        this.give(scanned, scanned, lines);
      else if (line.isExcerptWhole(known)) this.give(known, known, lines);
    }
    if (!exists) this.lineCount = line.number - 1;
    else if (isLast || (line.isPassed && scanned >= range.end)) this.lineCount = line.number;
    this.kept = line.keep(known);
  }

  private give(end: number, next: number, lines: FoundLine[]): void {
    const { line } = this;
    const { invert, before, after } = this.settings;
    const isSelected = line.hasMatch !== invert;
    if (isSelected) this.lastSelected = line.number;
    if (before > 0 || line.number - this.lastSelected <= after)
      lines.push(line.describe(end, next, !isSelected));
    line.isPassed = true;
  }

  /** Where the text ends of the line whose line end finishes at `next`. */
  private textEndBefore(next: number): number {
    const { unitSize, feed, carriageReturn } = this.index;
    const last = next - unitSize;
    const isPair = this.unitAt(last - unitSize) === carriageReturn && this.unitAt(last) === feed;
    return isPair ? last - unitSize : last;
  }

  private unitAt(offset: number): number {
    return this.index.unitAt(this.buffer.text, offset - this.buffer.start);
  }
}
