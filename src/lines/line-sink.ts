// The sink for lines. It gives the selected lines, and those near them that may be their context.

import { min } from '../core/numbers.js';
import type { Range } from '../core/options.js';
import { LONGEST_AT_EACH_OFFSET, Request } from '../finder/request.js';
import type { Query } from '../query/query.js';
import { ByteBuffer } from '../stream/buffer.js';
import { SearchSink } from '../stream/search-sink.js';
import { readPast, type Seekable, type Source } from '../stream/source.js';
import type { TextFormat } from '../text/decoding.js';
import { LineIndex } from './line-index.js';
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
  /** Whether a lone CR ends a line. */
  readonly endsAtReturn: boolean;
  /** Whether a line with very many spans is given in parts, so that they need not all be kept. */
  readonly givesParts?: boolean;
}

export class LineSink extends SearchSink<Uint8Array, FoundLine[]> {
  /** How many lines the range has, once that is known. */
  lineCount: number | undefined = undefined;
  private readonly settings: Omit<LineSettings, 'format' | 'endsAtReturn' | keyof LineShape>;
  protected readonly index: LineIndex;
  protected readonly line: OpenLine;
  /** Line ends have been sought up to here, which lies in the open line. */
  private scanned: number;
  private kept: number;
  private lastSelected: number;

  /** If it `seeks`, its chunks come from `readFrom`, and else from offset 0. */
  constructor(query: Query, settings: LineSettings, seeks: boolean) {
    const { format, range, invert, before, after, needsLineEnds = false } = settings;
    const { maxLength, spans, coversSpans, endsAtReturn, givesParts = false } = settings;
    const { unitSize } = format.encoding;
    // A line starts in the range if a line end finishes there, so the unit before it is the first to look at.
    const start = Math.max(range.start + (range.start % unitSize) - unitSize, 0);
    const position = seeks ? Math.max(start - query.finderForBytes().margin, 0) : 0;
    super(query, new Request({ ...LONGEST_AT_EACH_OFFSET, start }), new ByteBuffer(position));
    // Copied by name: what callers spread together has many shapes, and these are read for each line.
    this.settings = { range, invert, before, after, needsLineEnds, givesParts };
    this.index = new LineIndex(
      format.encoding,
      endsAtReturn,
      query.engine,
      this.matches.sharedCopy,
    );
    this.line = new OpenLine(this.buffer, { unitSize, maxLength, spans, coversSpans });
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

  override get isDone(): boolean {
    return this.lineCount !== undefined;
  }

  override get keptFrom(): number {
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
    const { buffer, index, matches, scanned, settled } = this;
    if (scanned < settled) {
      const { invert, before, after } = this.settings;
      const wanted = invert ? Infinity : matches.length - matches.taken + before + after;
      this.scanned += index.build(
        buffer.text,
        scanned - buffer.start,
        settled - buffer.start,
        wanted,
      );
      this.passWholeLines(scanned, lines);
    }
    this.lookAtOpenLine(this.hasEnded && this.scanned >= settled, lines);
    matches.compact();
    return lines;
  }

  /**
   * A subclass may deal with the index's lines from `place` up to `stop` itself, once it has dealt with the `lines` so far.
   * It takes their matches from the list, and gives the line at which it has stopped.
   */
  protected passQuickly?(place: number, stop: number, base: number, lines: FoundLine[]): number;

  /** Takes the lines that end in the slice that has been indexed, which starts at `base`. */
  private passWholeLines(base: number, lines: FoundLine[]): void {
    const { index, matches, line, scanned } = this;
    const { before, range } = this.settings;
    const last = range.end - 1 - base;
    const lastInRange = range.end > scanned ? Infinity : last < 0 ? 0 : index.lineAt(last, 0);
    const count = Math.min(index.count, lastInRange + 1);
    const firstNumber = line.number;
    let matchLine = -1;
    for (let place = 0; place < count; ) {
      // The first line may have begun before the slice.
      if (this.passQuickly && place > 0) {
        place = this.passQuickly(place, count, base, lines);
        line.begin(firstNumber + place, base + index.endOf(place - 1));
        if (place === count) break;
      }
      const { canSkip } = this;
      if (canSkip && matchLine < place) matchLine = min(this.lineOfNextMatch(base, place), count);
      // Only the lines just before the next match, or before the slice's end, can be wanted.
      if (canSkip && matchLine - before > place) place = matchLine - before;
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

  /** The line, from `place` on, of the first match that no line has taken. */
  private lineOfNextMatch(base: number, place: number): number {
    const { index, matches, scanned } = this;
    const offset = matches.taken < matches.length ? matches.offsetAt(matches.taken) : scanned;
    return offset < scanned ? index.lineAt(offset - base, place) : index.count;
  }

  private lookAtOpenLine(isLast: boolean, lines: FoundLine[]): void {
    const { line, buffer, index, scanned } = this;
    const { range, invert, after, needsLineEnds, givesParts } = this.settings;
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
      else if (index.endsAtReturn && endsInReturn && line.hasMatch && !invert && !needsLineEnds)
        this.give(scanned, scanned, lines);
      else if (line.isExcerptWhole(known)) this.give(known, known, lines);
      else if (givesParts && line.hasManySpans) {
        const part = line.takePart(invert);
        if (!invert || line.number - this.lastSelected <= after) lines.push(part);
      }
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
    // V8 would not inline `push` here.
    if (before > 0 || line.number - this.lastSelected <= after)
      lines[lines.length] = line.describe(end, next, !isSelected);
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
