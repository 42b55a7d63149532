// The one printer: what is written for a file's matches, its lines and its total.

import { viewRange } from '../core/bytes.js';
import type { Matches } from '../finder/matches.js';
import { NO_BYTES } from '../input/text.js';
import { CARRIAGE_RETURN, LINE_FEED } from '../lines/line-index.js';
import { decodeLines, decodePart } from '../lines/line-text.js';
import { type FoundLine, SPAN_SIZE } from '../lines/open-line.js';
import { decodeInPieces, type TextFormat } from '../text/decoding.js';
import type { Operand } from './operands.js';
import type { Output } from './output.js';
import type { Settings } from './settings.js';
import { createPaint, escapeControls, jsonLine, type Paint } from './terminal-text.js';

/** After the name and the number of a selected line or a match, and of a context line. */
const [SELECTED, CONTEXT] = [0x3a, 0x2d];
const ELLIPSIS = '…';
/** A line of more bytes is decoded in pieces, since its text may not fit the heap. */
const MAX_DECODED_LINE = 64 * 1024;

/** A match as --json has it, and as it is otherwise written, with its line end. */
export interface Shown {
  readonly text: string;
  readonly bytes: Uint8Array;
}

export class Printer {
  /** Whether lines are written whole and as they are, for another program. */
  readonly isRaw: boolean;
  readonly numbersLines: boolean = this.settings.lineMode?.showsNumbers === true;
  private readonly paint: Paint;
  /** What stands before and after a match in a line. */
  private readonly matchMarks: readonly Uint8Array[];
  private operand!: Operand;
  private format!: TextFormat;
  /** The file's name as it leads a line, by the separator after it. */
  private prefixes: Uint8Array[] = [];
  private isNamed: boolean = false;
  /** The number of the line that would go on with the last group: 0 before any, and -1 in a new file. */
  private nextInGroup: number = 0;
  private separatorLine: Uint8Array | undefined = undefined;

  constructor(
    private readonly settings: Settings,
    readonly output: Output,
  ) {
    this.isRaw = settings.lineMode !== undefined && !output.isTerminal;
    this.paint = createPaint(settings.color, settings.lineMode !== undefined);
    // Painting a placeholder shows what the colour puts on either side.
    this.matchMarks = this.paint('match', '|')
      .split('|')
      .map((mark: string) => Buffer.from(mark));
  }

  beginFile(operand: Operand, format: TextFormat): void {
    const { namesFiles } = this.settings;
    this.operand = operand;
    this.format = format;
    this.prefixes = [];
    this.isNamed = namesFiles === 'found' ? operand.isFound === true : namesFiles;
    this.nextInGroup &&= -1;
  }

  /** What stands before a selected line's number. */
  get selectedLead(): Uint8Array {
    return this.isNamed ? this.prefixBefore(SELECTED) : NO_BYTES;
  }

  show(bytes: Uint8Array): Shown {
    const text = this.settings.hex ? Buffer.from(bytes).toString('hex') : this.format.decode(bytes);
    return { text, bytes: Buffer.from(`${this.paint('match', escapeControls(text))}\n`) };
  }

  /** Empties the list, and gives it back. */
  matches(matches: Matches, isSet: boolean, shownAt: (of: Matches, at: number) => Shown): Matches {
    const { output } = this;
    for (let place = 0; place < matches.length; place++) {
      const offset = matches.offsets[place];
      const { text, bytes } = shownAt(matches, place);
      if (this.settings.json) {
        const needle = isSet ? matches.indexAt(place) : undefined;
        output.text(jsonLine({ file: `${this.operand.name}`, offset, match: text, needle }));
      } else {
        this.lead(offset, SELECTED);
        output.bytes(bytes);
      }
    }
    matches.clear();
    return matches;
  }

  lines(lines: readonly FoundLine[]): void {
    const { output, isRaw } = this;
    const { json, color, lineMode } = this.settings;
    const { onlyMatches = false, groupSeparator } = lineMode ?? {};
    const isCopied = isRaw && this.format.encoding.name === 'utf-8' && !color;
    const texts =
      json && !onlyMatches && !lines.some(isLong) ? decodeLines(lines, this.format) : [];
    for (let place = 0; place < lines.length; place++) {
      const line = lines[place];
      if (line.cut && (isRaw || onlyMatches))
        throw new Error(`the line at offset ${line.start} is longer than 256 MiB`);
      if (groupSeparator !== undefined && !json && !line.isContinued)
        this.separateGroups(line.number, groupSeparator);
      if (onlyMatches) this.matchesOfLine(line);
      else if (json) this.lineAsJson(line, texts[place]);
      else {
        if (!line.isContinued) this.leadLine(line, line.start);
        if (isCopied) output.bytes(line.bytes, line.from, line.to);
        else this.lineInPieces(line);
        if (line.goesOn) continue;
        if (isRaw && line.next - line.to > this.format.encoding.unitSize)
          output.byte(CARRIAGE_RETURN);
        output.byte(LINE_FEED);
      }
    }
  }

  /** What -c, -l and -L print when a file's search has ended. */
  total(count: number): void {
    const { output } = this;
    const { mode, json, endsNamesWithNul } = this.settings;
    const isListed = mode === (count > 0 ? 'names' : 'absent');
    if (mode !== 'count' && !isListed) return;
    if (json)
      output.text(jsonLine({ file: `${this.operand.name}`, count: isListed ? undefined : count }));
    else if (isListed) output.bytes(this.nameBefore(endsNamesWithNul ? '\0' : '\n'));
    else {
      this.lead(-1, SELECTED);
      output.text(`${count}\n`);
    }
  }

  /** What stands before a line, or before a match of it that starts at `offset`. */
  private leadLine({ number, isContext }: FoundLine, offset: number): void {
    const separator = isContext ? CONTEXT : SELECTED;
    this.lead(this.numbersLines ? number : -1, separator);
    if (this.settings.lineMode?.showsOffsets) this.field(offset, separator);
  }

  /** The name if files are named, and the number unless it is negative. */
  private lead(number: number, separator: number): void {
    if (this.isNamed) this.output.bytes(this.prefixBefore(separator));
    if (number >= 0) this.field(number, separator);
  }

  private field(number: number, separator: number): void {
    const { output, settings, paint } = this;
    if (settings.color) output.text(paint('number', `${number}`) + this.painted(separator));
    else {
      output.number(number);
      output.byte(separator);
    }
  }

  private prefixBefore(separator: number): Uint8Array {
    return (this.prefixes[separator] ??= this.nameBefore(
      this.settings.endsNamesWithNul ? '\0' : this.painted(separator),
    ));
  }

  private painted(separator: number): string {
    return this.paint('separator', String.fromCharCode(separator));
  }

  private nameBefore(end: string): Uint8Array {
    const { name } = this.operand;
    const isExact = this.isRaw || (this.settings.endsNamesWithNul && !this.output.isTerminal);
    if (!isExact) return Buffer.from(this.paint('file', escapeControls(`${name}`)) + end);
    return Buffer.from(this.paint('file', Buffer.from(name).toString('latin1')) + end, 'latin1');
  }

  private separateGroups(number: number, separator: Buffer): void {
    if (this.nextInGroup !== 0 && this.nextInGroup !== number)
      this.output.bytes((this.separatorLine ??= this.showSeparator(separator)));
    this.nextInGroup = number + 1;
  }

  private showSeparator(separator: Buffer): Uint8Array {
    const text = this.isRaw
      ? separator.toString('latin1')
      : `${separator}`.split('\n').map(escapeControls).join('\n');
    return Buffer.from(`${this.paint('separator', text)}\n`, this.isRaw ? 'latin1' : 'utf8');
  }

  /** What -o prints in place of a line. */
  private matchesOfLine(line: FoundLine): void {
    const { output } = this;
    const spans = this.shownSpans(line);
    for (let at = 0; at < spans.length; at += SPAN_SIZE) {
      const offset = line.start + spans[at];
      if (this.settings.json)
        this.lineAsJson({
          ...line,
          offset,
          from: line.from + spans[at],
          to: line.from + spans[at + 1],
        });
      else {
        this.leadLine(line, offset);
        this.matchInLine(line, spans[at], spans[at + 1]);
        output.byte(LINE_FEED);
      }
    }
  }

  /** Without its `known` text, it decodes the line itself. */
  private lineAsJson(line: FoundLine, known?: string): void {
    const { output } = this;
    const { number, offset, from, to, cut, isContext } = line;
    const isInPieces = isLong(line) && !cut;
    const text = isInPieces ? '' : (known ?? decodePart(line, 0, to - from, this.format));
    const json = jsonLine({
      file: `${this.operand.name}`,
      // A shard does not know how many lines lie before it.
      line: this.settings.shard ? undefined : number,
      offset,
      text: (cut?.hasMoreBefore ? ELLIPSIS : '') + text + (cut?.hasMoreAfter ? ELLIPSIS : ''),
      context: isContext || undefined,
    });
    // The pieces go between the quotes of the empty text, which is the last string.
    const textAt = isInPieces ? json.lastIndexOf('""') + 1 : 0;
    if (isInPieces) {
      output.text(json.slice(0, textAt));
      for (const piece of this.textOf(line, 0, to - from))
        output.text(jsonLine(piece).slice(1, -2));
    }
    output.text(json.slice(textAt));
  }

  private lineInPieces(line: FoundLine): void {
    const { output } = this;
    const spans = this.shownSpans(line);
    if (line.cut?.hasMoreBefore) output.text(ELLIPSIS);
    let written = 0;
    for (let at = 0; at < spans.length; at += SPAN_SIZE) {
      this.partOfLine(line, written, spans[at]);
      this.matchInLine(line, spans[at], (written = spans[at + 1]));
    }
    this.partOfLine(line, written, line.to - line.from);
    if (line.cut?.hasMoreAfter) output.text(ELLIPSIS);
  }

  /** As in grep, a match in the context after the last selected line is not shown as one. */
  private shownSpans({ isContext, spans }: FoundLine): ArrayLike<number> {
    const showsMatches = this.settings.lineMode?.invert ? isContext : !isContext;
    return (showsMatches && spans) || [];
  }

  private matchInLine(line: FoundLine, start: number, end: number): void {
    this.output.bytes(this.matchMarks[0]);
    this.partOfLine(line, start, end);
    this.output.bytes(this.matchMarks[1]);
  }

  private partOfLine(line: FoundLine, start: number, end: number): void {
    const { isRaw, format, output } = this;
    if (isRaw && format.encoding.name === 'utf-8')
      output.bytes(line.bytes, line.from + start, line.from + end);
    else
      for (const text of this.textOf(line, start, end))
        output.text(isRaw ? text : escapeControls(text));
  }

  /** The line's text from its byte `start` to `end`. Only `decodePart` mends the ends of one that is cut. */
  private textOf(line: FoundLine, start: number, end: number): Iterable<string> {
    if (end - start <= MAX_DECODED_LINE || line.cut)
      return [decodePart(line, start, end, this.format)];
    const bytes = viewRange(line.bytes, line.from + start, line.from + end);
    return decodeInPieces(bytes, this.format.encoding);
  }
}

function isLong({ from, to }: FoundLine): boolean {
  return to - from > MAX_DECODED_LINE;
}
