// From the bytes of found lines to their text.

import { viewRange } from '../../input/bytes.js';
import { FOLD_UTF8 } from '../../pattern/fold-format.js';
import { isContinuation } from '../../pattern/folding.js';
import type { TextFormat } from '../../pattern/text-format.js';
import type { FoundLine, Span } from './found-line.js';

/** A slice keeps its whole string alive, so no more than about this is decoded at once. */
const MAX_RUN_LENGTH = 16 * 1024;

/** Lines that follow each other are decoded together, since a call costs more than a line's bytes do. */
export function decodeLines(lines: readonly FoundLine[], format: TextFormat): string[] {
  const { unitSize } = format.encoding;
  const texts: string[] = [];
  for (let first = 0, last = 0; first < lines.length; first = ++last) {
    const { bytes, from } = lines[first];
    while (
      last + 1 < lines.length &&
      adjoin(lines[last], lines[last + 1]) &&
      lines[last + 1].to - from < MAX_RUN_LENGTH
    )
      last++;
    const run = format.decode(viewRange(bytes, from, lines[last].to));
    let start = 0;
    for (let place = first; place < last; place++) {
      const { to, next } = lines[place];
      const isFeed = bytes[to] === 0x0a || (unitSize === 2 && bytes[to + 1] === 0x0a);
      const end = run.indexOf(isFeed ? '\n' : '\r', start);
      texts.push(run.slice(start, end));
      start = end + (next - to) / unitSize;
    }
    texts.push(trimCut([run.slice(start)], lines[last])[0]);
  }
  return texts;
}

function adjoin(line: FoundLine, next: FoundLine): boolean {
  return line.next === next.from && line.next > line.to && line.bytes === next.bytes && !next.cut;
}

/** The text in pieces that lie in turn outside and inside the spans. */
export function decodePieces(
  line: FoundLine,
  spans: readonly Span[],
  format: TextFormat,
): string[] {
  const { bytes, from, to } = line;
  const pieces: string[] = [];
  let at = from;
  for (const { start, end } of spans) {
    pieces.push(format.decode(viewRange(bytes, at, from + start)));
    pieces.push(format.decode(viewRange(bytes, from + start, (at = from + end))));
  }
  pieces.push(format.decode(viewRange(bytes, at, to)));
  return trimCut(pieces, line);
}

/** The line's spans in code units of its text. */
export function spansInText(line: FoundLine, text: string, format: TextFormat): Span[] {
  const { bytes, from, to, spans = [] } = line;
  const { unitSize, foldKind } = format.encoding;
  if (spans.length === 0 || (unitSize === 1 && text.length === to - from)) return spans;
  // A needle of bytes can match inside a character, and then its span takes in all of that.
  const isInside = (at: number): boolean =>
    at < to - from &&
    (foldKind === FOLD_UTF8 || format.encoding.name === 'hex'
      ? isContinuation(bytes[from + at])
      : at % unitSize !== 0);
  let lastEnd = 0;
  for (const span of spans) {
    while (span.start > lastEnd && isInside(span.start)) span.start--;
    span.start = Math.max(span.start, lastEnd);
    while (isInside(span.end)) span.end++;
    lastEnd = span.end;
  }
  const pieces = decodePieces(line, spans, format);
  let at = 0;
  return spans.map(({ index }: Span, place: number): Span => {
    const start = Math.min((at += pieces[2 * place].length), text.length);
    return { start, end: Math.min((at += pieces[2 * place + 1].length), text.length), index };
  });
}

/** A cut may fall inside a character. */
function trimCut(pieces: string[], { cut }: FoundLine): string[] {
  if (cut?.hasMoreBefore) pieces[0] = pieces[0].replace(/^\ufffd{1,3}/, '');
  if (cut?.hasMoreAfter) pieces.push((pieces.pop() as string).replace(/\ufffd$/, ''));
  return pieces;
}
