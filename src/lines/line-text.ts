// From the bytes of found lines to their text.

import { viewRange } from '../core/bytes.js';
import { fitsHeap, HEAP_ROOM, isWide } from '../results/heap.js';
import { isInsideUtf8 } from '../text/characters.js';
import { decodeInPieces, type TextFormat } from '../text/decoding.js';
import { textEncoding, UTF8 } from '../text/encodings.js';
import { LINE_FEED } from './line-index.js';
import { type FoundLine, SPAN_SIZE } from './open-line.js';
import type { LineSpan } from './types.js';

/** A slice keeps its whole string alive, so no more than about this is decoded at once. */
const MAX_RUN_LENGTH = 16 * 1024;
/** Heap bytes for a `LineSpan` and its place in an array. */
const SPAN_OBJECT_SIZE = 56;

/** Lines that follow each other are decoded together, since a call costs more than a line's bytes do. */
export function decodeLines(lines: readonly FoundLine[], format: TextFormat): string[] {
  const { unitSize } = format.encoding;
  const texts = new Array<string>(lines.length);
  for (let first = 0, last = 0; first < lines.length; first = ++last) {
    const { bytes, from } = lines[first];
    while (
      last + 1 < lines.length &&
      adjoin(lines[last], lines[last + 1]) &&
      lines[last + 1].to - from < MAX_RUN_LENGTH
    )
      last++;
    const run = decode(viewRange(bytes, from, lines[last].to), lines[last], format);
    let start = 0;
    for (let place = first; place < last; place++) {
      const { to, next } = lines[place];
      // The last unit of its line end is sought, since a line that ends in CRLF may hold a CR.
      const isFeed = bytes[next - 1] === LINE_FEED || bytes[next - unitSize] === LINE_FEED;
      const after = run.indexOf(isFeed ? '\n' : '\r', start) + 1;
      texts[place] = run.slice(start, after - (next - to) / unitSize);
      start = after;
    }
    texts[last] = trimCut(run.slice(start), lines[last], true, true);
  }
  return texts;
}

function adjoin(line: FoundLine, next: FoundLine): boolean {
  return line.next === next.from && line.next > line.to && line.bytes === next.bytes && !next.cut;
}

/** The line's text from the byte `start` of it to `end`. */
export function decodePart(
  line: FoundLine,
  start: number,
  end: number,
  format: TextFormat,
): string {
  const { bytes, from, to } = line;
  const text = decode(viewRange(bytes, from + start, from + end), line, format);
  return trimCut(text, line, start === 0, from + end === to);
}

/** The line's spans in code units of its text. */
export function spansInText(line: FoundLine, text: string, format: TextFormat): LineSpan[] {
  const { from, to, spans = [] } = line;
  const count = spans.length / SPAN_SIZE;
  if (count === 0) return [];
  if (!fitsHeap(SPAN_OBJECT_SIZE * count)) throw tooLargeLine(line, `${count} spans`);
  const isUnitForByte = format.encoding.unitSize === 1 && text.length === to - from;
  const inText = new Array<LineSpan>(count);
  let byte = 0;
  let unit = 0;
  // A needle of bytes can match inside a character, and then its span takes in all of that.
  const moveTo = (edge: number, outward: number): number => {
    if (isUnitForByte) return edge;
    let next = Math.max(edge, byte);
    while (next > byte && isInsideCharacter(line, next, format)) next += outward;
    if (next > byte) unit += decodePart(line, byte, next, format).length;
    byte = next;
    return Math.min(unit, text.length);
  };
  for (let place = 0, at = 0; place < count; place++, at += SPAN_SIZE)
    inText[place] = {
      start: moveTo(spans[at], -1),
      end: moveTo(spans[at + 1], 1),
      index: spans[at + 2],
    };
  return inText;
}

function isInsideCharacter(
  { bytes, from, to }: FoundLine,
  at: number,
  { encoding }: TextFormat,
): boolean {
  if (from + at >= to) return false;
  const isUtf8 = textEncoding(encoding) === UTF8;
  return isUtf8 ? isInsideUtf8(bytes, from, from + at) : at % encoding.unitSize !== 0;
}

/** A cut may fall inside a character, at the text's start or its end. */
function trimCut(text: string, { cut }: FoundLine, isStart: boolean, isEnd: boolean): string {
  const rest = isStart && cut?.hasMoreBefore ? text.replace(/^\ufffd{1,3}/, '') : text;
  return isEnd && cut?.hasMoreAfter ? rest.replace(/\ufffd$/, '') : rest;
}

/** Throws where the text would not fit the heap. */
function decode(bytes: Uint8Array, line: FoundLine, format: TextFormat): string {
  if (!fitsHeap(2 * bytes.length) && !fitsHeap(sizeAsString(bytes, format)))
    throw tooLargeLine(line, `${bytes.length} bytes or more`);
  return format.decode(bytes);
}

/** A string takes a byte for each code unit, or two if any is past Latin-1. */
function sizeAsString(bytes: Uint8Array, format: TextFormat): number {
  let [length, width] = [0, 1];
  for (const text of decodeInPieces(bytes, format.encoding)) {
    length += text.length;
    if (isWide(text)) width = 2;
  }
  return width * length;
}

function tooLargeLine({ start }: FoundLine, size: string): RangeError {
  return new RangeError(`the line at offset ${start} has ${size}, too many for ${HEAP_ROOM}`);
}
