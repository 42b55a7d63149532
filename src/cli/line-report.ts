// -n: each line on which a match starts, once, in memory that no line's length affects.

import { LineEnds } from './line-ends.js';
import { RecentBytes } from './recent-bytes.js';
import { filePrefix, type Report, type Subject } from './report.js';
import { createPaint, escapeControls, jsonLine, type Paint } from './terminal-text.js';

/** In bytes. A longer line would fill a screen, so it is cut around its first match. */
const MAX_WHOLE_LINE = 2048;
const CONTEXT = 128;
/** A cut character and the LF of a CRLF come on top of the lengths above. */
const SLACK = 8;

export class LineReport implements Report {
  private readonly subject: Subject;
  private readonly paint: Paint;
  private readonly prefix: string;
  private readonly lineEnds: LineEnds;
  private readonly recent: RecentBytes;
  /** Line ends that have not been passed, from `nextEnd` on. */
  private ends: Float64Array = new Float64Array(0);
  private nextEnd: number = 0;
  private line: number = 1;
  private lineStart: number;
  /** The current line's matches, until it is printed. */
  private offsets: number[] = [];
  private printedLine: number = 0;

  constructor(subject: Subject) {
    const { format, search, settings } = subject;
    this.subject = subject;
    this.paint = createPaint(settings.color);
    this.prefix = filePrefix(subject);
    this.lineEnds = new LineEnds(format, settings.engine);
    this.recent = new RecentBytes(MAX_WHOLE_LINE + 2 * (CONTEXT + search.matchLength + SLACK));
    this.lineStart = format.markLength;
  }

  get isDone(): boolean {
    return this.subject.search.isDone && this.offsets.length === 0;
  }

  *push(chunk: Uint8Array): Iterable<string> {
    const { search, format } = this.subject;
    this.recent.enter(chunk);
    this.addEnds(this.lineEnds.push(chunk));
    for (const offset of search.findIn(chunk)) {
      const finished = this.passEndsBefore(offset);
      if (finished !== undefined) yield finished;
      const isInView = this.offsets.length === 0 || offset - this.offsets[0] <= MAX_WHOLE_LINE;
      if (this.printedLine !== this.line && isInView) this.offsets.push(offset);
    }
    // A match that holds a line end may yet start on a line that has ended.
    const whole = search.position - (search.position % format.encoding.unitSize);
    const settled = Math.min(search.position - search.undecided, whole);
    const finished = this.passEndsBefore(settled);
    if (finished !== undefined) yield finished;
    const isLong = settled - this.lineStart > MAX_WHOLE_LINE + SLACK;
    if (isLong && settled > this.offsets[0] + search.matchLength + CONTEXT + SLACK) {
      yield this.finishLine(settled);
    }
    this.recent.leave();
  }

  *end(): Iterable<string> {
    const { position } = this.subject.search;
    const finished = this.passEndsBefore(position);
    if (finished !== undefined) yield finished;
    if (this.offsets.length > 0) yield this.finishLine(position);
  }

  private addEnds(ends: Float64Array): void {
    const left = this.ends.subarray(this.nextEnd);
    this.ends = left.length === 0 ? ends : Float64Array.from([...left, ...ends]);
    this.nextEnd = 0;
  }

  /** Gives the current line, if it has matches and ends before `offset`. */
  private passEndsBefore(offset: number): string | undefined {
    const { ends, nextEnd } = this;
    let next = nextEnd;
    while (next < ends.length && ends[next] < offset) next++;
    if (next === nextEnd) return undefined;
    const finished = this.offsets.length > 0 ? this.finishLine(ends[nextEnd]) : undefined;
    this.line += next - nextEnd;
    this.lineStart = ends[next - 1] + this.subject.format.encoding.unitSize;
    this.nextEnd = next;
    return finished;
  }

  private finishLine(lineEnd: number): string {
    const { name: file, search, format, settings } = this.subject;
    const { offsets, line, lineStart } = this;
    const [offset] = offsets;
    this.offsets = [];
    this.printedLine = line;
    const isLong = lineEnd - lineStart > MAX_WHOLE_LINE;
    // A needle of bytes can match inside a UTF-16 code unit.
    const unitAt = (at: number): number => at - (at % format.encoding.unitSize);
    const start = isLong ? Math.max(unitAt(offset) - CONTEXT, lineStart) : lineStart;
    const end = isLong ? Math.min(unitAt(offset + search.matchLength) + CONTEXT, lineEnd) : lineEnd;

    const pieces = this.cutAtMatches(start, end, settings.color && !settings.json ? offsets : []);
    // An LF can start a line only as the rest of a CRLF.
    if (pieces[0].startsWith('\n')) pieces[0] = pieces[0].slice(1);
    if (start > lineStart) pieces[0] = `…${pieces[0].replace(/^\ufffd{1,3}/, '')}`;
    if (end < lineEnd) pieces.push(`${pieces.pop()?.replace(/\ufffd$/, '')}…`);
    if (settings.json) return jsonLine({ file, line, offset, text: pieces[0] });
    const shown = pieces.map((piece: string, index: number): string =>
      index % 2 === 0 ? escapeControls(piece) : this.paint('match', escapeControls(piece)),
    );
    return `${this.prefix}${this.paint('number', `${line}`)}:${shown.join('')}\n`;
  }

  /** The text from `start` to `end`, as pieces that are in turn outside and inside matches. */
  private cutAtMatches(start: number, end: number, offsets: readonly number[]): string[] {
    const { search, format } = this.subject;
    const edges = [start];
    for (const offset of offsets.filter((at: number): boolean => at >= start && at < end)) {
      if (edges.length > 1 && offset <= edges[edges.length - 1]) edges.pop();
      else edges.push(offset);
      edges.push(Math.min(offset + search.matchLength, end));
    }
    return edges.map((edge: number, index: number): string =>
      format.decode(this.recent.slice(edge, edges[index + 1] ?? end)),
    );
  }
}
