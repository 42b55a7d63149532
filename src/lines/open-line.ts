// The line that the sink has reached, in memory that its length does not affect.

import { max } from '../core/numbers.js';
import { Matches } from '../finder/matches.js';
import { EVERY_MATCH } from '../finder/request.js';
import { asIndex, copyBytes } from '../input/text.js';
import type { ChunkBuffer } from '../stream/buffer.js';

/** Bytes kept either side of the first match in a line that is cut. */
const EXCERPT_MARGIN = 128;
/** Bytes kept of such a line if it has no match. */
const UNMATCHED_EXCERPT = 2 * EXCERPT_MARGIN;
/** A typed array takes longer to make than a short plain one, but its numbers lie outside the heap. */
const MAX_SPANS_IN_HEAP = 16;
/** A line that may be given in parts keeps no more spans than this from one slice to the next. */
const MAX_KEPT_SPANS = 4096;
const NO_MATCH = -1;
const NO_SPANS: Spans = [];

export interface LineShape {
  readonly unitSize: number;
  /** In bytes, without the line end. A longer line is cut. */
  readonly maxLength: number;
  /** How matches that overlap become spans, if spans are wanted. */
  readonly spans: 'apart' | 'merged' | undefined;
  /** Whether a line's text goes on to the end of its last span, where that takes in a line end. */
  readonly coversSpans?: boolean | undefined;
}

export class OpenLine {
  number: number = 0;
  start: number = 0;
  /** After a byte-order mark. */
  textStart: number = 0;
  /** Whether it has been given already, or lies outside the range. */
  isPassed: boolean = false;
  /** Whether a part of it has been given. Its text then starts after that. */
  private isContinued: boolean = false;
  private firstMatch: number = NO_MATCH;
  private firstMatchEnd: number = 0;
  /** If they are wanted, by their offsets in the whole text. */
  private readonly spans: Matches | undefined;
  /** A copy of its first bytes, once it is too long to keep. */
  private head: Uint8Array | undefined = undefined;

  constructor(
    private readonly buffer: ChunkBuffer<Uint8Array>,
    private readonly shape: LineShape,
  ) {
    this.spans = shape.spans && new Matches(EVERY_MATCH, true, false);
  }

  get hasMatch(): boolean {
    return this.firstMatch !== NO_MATCH;
  }

  get hasManySpans(): boolean {
    return (this.spans?.length ?? 0) > MAX_KEPT_SPANS;
  }

  begin(number: number, start: number): void {
    this.number = number;
    this.start = this.textStart = start;
    this.isPassed = this.isContinued = false;
    this.firstMatch = NO_MATCH;
    this.head = undefined;
    this.spans?.clear();
  }

  /** Takes from the list the matches that start before `stop`. */
  takeMatches(matches: Matches, stop: number): void {
    const { offsets, length } = matches;
    const first = matches.taken;
    let place = first;
    while (place < length && offsets[place] < stop) place++;
    matches.taken = place;
    if (place === first || this.isPassed) return;
    if (!this.hasMatch) {
      this.firstMatch = offsets[first];
      this.firstMatchEnd = matches.endAt(first);
    }
    const { spans } = this;
    if (spans) for (let taken = first; taken < place; taken++) this.addSpan(spans, matches, taken);
  }

  /** Given that its text reaches `known`: whether it is too long, and all that is shown of it has come. */
  isExcerptWhole(known: number): boolean {
    return (
      this.hasMatch && known - this.textStart > this.shape.maxLength && known > this.excerptEnd
    );
  }

  /** Given the same, saves the head of a line that is too long, and gives the first offset that it still needs. */
  keep(known: number): number {
    const { textStart } = this;
    if (this.isPassed) return known;
    if (known - textStart <= Math.max(this.shape.maxLength, UNMATCHED_EXCERPT)) return textStart;
    if (this.hasMatch) return this.excerptStart;
    this.head ??= new Uint8Array(this.buffer.slice(textStart, textStart + UNMATCHED_EXCERPT));
    return known - EXCERPT_MARGIN;
  }

  /** Its text ends at `end`, and its line end at `next`. */
  describe(end: number, next: number, isContext: boolean): FoundLine {
    const { buffer, hasMatch, textStart, spans } = this;
    let from = textStart;
    let to = Math.max(end, textStart);
    let cut: FoundLine['cut'];
    if (end - textStart > this.shape.maxLength) {
      from = hasMatch ? this.excerptStart : textStart;
      to = Math.max(Math.min(hasMatch ? this.excerptEnd : from + UNMATCHED_EXCERPT, end), from);
      cut = { hasMoreBefore: from > textStart, hasMoreAfter: to < end };
    } else if (this.shape.coversSpans && spans?.length) to = max(to, spans.endAt(spans.length - 1));
    const head = hasMatch ? undefined : this.head;
    const origin = head ? textStart : buffer.start;
    return {
      number: this.number,
      start: this.isContinued ? textStart : this.start,
      offset: hasMatch ? this.firstMatch : this.start,
      isContext,
      bytes: head ?? buffer.text,
      isContinued: this.isContinued,
      goesOn: false,
      from: asIndex(from - origin),
      to: asIndex(to - origin),
      next: asIndex((cut ? to : Math.max(next, to)) - origin),
      cut,
      spans: spans && clipSpans(spans, from, to),
    };
  }

  /** All before its last span. That one stays, since it may hide the next match. */
  takePart(isContext: boolean): FoundLine {
    const spans = this.spans as Matches;
    const last = --spans.length;
    const [start, length, index] = [
      spans.offsetAt(last),
      spans.lengthAt(last),
      spans.indexAt(last),
    ];
    const part = { ...this.describe(start, start, isContext), goesOn: true };
    spans.clear();
    spans.list(start, length, index);
    this.textStart = start;
    this.isContinued = true;
    return part;
  }

  private get excerptStart(): number {
    return Math.max(this.unitStart(this.firstMatch) - EXCERPT_MARGIN, this.textStart);
  }

  private get excerptEnd(): number {
    return this.unitStart(this.firstMatchEnd) + EXCERPT_MARGIN;
  }

  /** A needle of bytes can match inside a UTF-16 code unit. */
  private unitStart(offset: number): number {
    return offset - (offset % this.shape.unitSize);
  }

  private addSpan(spans: Matches, matches: Matches, place: number): void {
    const start = matches.offsets[place];
    const last = spans.length - 1;
    if (last < 0 || start >= spans.endAt(last))
      spans.list(start, matches.lengthAt(place), matches.indexAt(place));
    else if (this.shape.spans === 'merged')
      spans.lengths[last] = max(spans.endAt(last), matches.endAt(place)) - spans.offsets[last];
  }
}

/** The parts of the spans that lie from `from` to `to`, counted from `from`. */
function clipSpans(spans: Matches, from: number, to: number): Spans {
  if (spans.length === 0 || from >= to) return NO_SPANS;
  let first = 0;
  let stop = spans.length;
  while (first < stop && spans.endAt(first) <= from) first++;
  while (first < stop && spans.offsets[stop - 1] >= to) stop--;
  const size = SPAN_SIZE * (stop - first);
  const clipped =
    stop - first > MAX_SPANS_IN_HEAP ? new Uint32Array(size) : new Array<number>(size);
  for (let place = first, at = 0; place < stop; place++) {
    clipped[at++] = asIndex(Math.max(spans.offsets[place], from) - from);
    clipped[at++] = asIndex(Math.min(spans.endAt(place), to) - from);
    clipped[at++] = spans.indexes[place];
  }
  return clipped;
}

/** A line as the sink gives it. Its `bytes` are the buffer's until it is detached. */
export interface FoundLine {
  number: number;
  /** The offset of its start, and of its first match or, without one, its start again. */
  readonly start: number;
  readonly offset: number;
  isContext: boolean;
  bytes: Uint8Array;
  /** For a line in parts: whether one comes before this, and whether one comes after. `start` is the part's own. */
  readonly isContinued: boolean;
  readonly goesOn: boolean;
  /** Where in `bytes` its text starts and ends, and where its line end does. */
  from: number;
  to: number;
  next: number;
  /** Absent if the text is the whole line. */
  readonly cut: { readonly hasMoreBefore: boolean; readonly hasMoreAfter: boolean } | undefined;
  /** If they were asked for, its matches, in bytes of the text and clipped to it. */
  readonly spans: Spans | undefined;
}

/** For each span its start, its end and its needle's index. One line may have millions. */
type Spans = ArrayLike<number>;
export const SPAN_SIZE = 3;

/** Gives the lines one copy of their bytes, so that they outlive the buffer. */
export function detach(lines: readonly FoundLine[]): void {
  let size = 0;
  for (const { from, next } of lines) size += next - from;
  const copy = new Uint8Array(size);
  let at = 0;
  for (const line of lines) {
    const { bytes, from, to, next } = line;
    line.bytes = copy;
    line.from = at;
    line.to = at + to - from;
    line.next = at = copyBytes(bytes, from, next, copy, at);
  }
}
