// What -x makes of a search: a match counts only if it is all of a line's text. As a rule the needles
// are sought as a set, and each match is tested for that. A long list is instead a table, in which each line is looked up.

import type { RawNeedle } from '../core/needle.js';
import { max, min } from '../core/numbers.js';
import type { StreamFinder } from '../finder/cursor.js';
import type { Finder } from '../finder/finder.js';
import type { Matches } from '../finder/matches.js';
import type { BoundaryRule } from '../finder/whole-words.js';
import type { Text } from '../input/text.js';
import { LineUnits } from '../lines/line-index.js';
import { nameOf } from '../query/needles.js';
import type { Query, SetCompiler } from '../query/query.js';
import { fitsHeap } from '../results/heap.js';
import { SET_COMPILER } from '../set/compile.js';
import { MAX_CHARACTER } from '../text/characters.js';
import { detectFormat, MAX_MARK_LENGTH } from '../text/decoding.js';
import { type Encoding, HEX, UTF8 } from '../text/encodings.js';

/** A table is built several times as fast as a set, and searched more slowly. This many needles repay that on a million lines. */
const MIN_NEEDLES_FOR_TABLE = 64 * 1024;
/** V8 gives all longer strings of one length the same hash. */
const MAX_LENGTH_FOR_TABLE = 16 * 1024 - 1;
/** Heap bytes for an entry of a `Set` that is growing, and the head of its string. */
const ENTRY_SIZE = 64;
const NOT_ASCII = /[^\0-\x7f]/;

/** Compiles a set whose matches are whole lines of a file in this encoding. */
export function wholeLineCompiler(
  fileEncoding: Encoding,
  endsAtReturn: boolean,
  takesEmptyLines: boolean,
): SetCompiler {
  return {
    ...SET_COMPILER,
    createFinder(query: Query, needles: readonly RawNeedle[], encoding: Encoding): Finder {
      const rule = new LineRule(fileEncoding, endsAtReturn, takesEmptyLines);
      const lines = linesForTable(query, needles);
      if (lines) return new LineTable(takesEmptyLines ? lines.add('') : lines, rule);
      // A set takes no empty needle, so an empty line is found by its line end.
      const all = takesEmptyLines ? needles.concat('\n', endsAtReturn ? '\r' : '\r\n') : needles;
      return SET_COMPILER.createFinder(query, all, encoding, rule);
    },
  };
}

class LineRule extends LineUnits implements BoundaryRule {
  constructor(
    private readonly encoding: Encoding,
    endsAtReturn: boolean,
    private readonly takesEmptyLines: boolean,
  ) {
    super(encoding, endsAtReturn);
  }

  rejectsStart(text: Text, at: number, { origin }: Matches): boolean {
    const textStart = this.textStart(text, at, origin);
    if (at <= textStart) return at < textStart;
    // A needle of bytes can match inside a code unit of UTF-16.
    if (this.unitSize > 1 && (origin + at) % this.unitSize !== 0) return true;
    const before = this.unitAt(text as Uint8Array, at - this.unitSize);
    if (before !== this.carriageReturn || !this.endsAtReturn) return before !== this.feed;
    return this.unitAt(text as Uint8Array, at) === this.feed;
  }

  rejectsEnd(
    text: Text,
    start: number,
    end: number,
    { isTextFinal }: Matches,
  ): boolean | undefined {
    const { unitSize } = this;
    if (this.endsLine(text, start)) {
      const isPair = this.mayStartPair(text, start);
      return !this.takesEmptyLines || end - start !== (isPair ? 2 : 1) * unitSize;
    }
    if (this.mayStartPair(text, end) && end + 2 * unitSize > text.length && !isTextFinal)
      return undefined;
    if (!this.endsLine(text, end) || (end - start) % unitSize !== 0) return true;
    // A wildcard, or a needle of several lines, may have matched an earlier line end.
    for (let at = start; at < end; at += unitSize) if (this.endsLine(text, at)) return true;
    if (end + unitSize <= text.length) return false;
    return isTextFinal ? end < text.length : undefined;
  }

  /** Where the first line's text starts, after any byte-order mark, if that may be as late as `at`. Else -1. */
  textStart(text: Text, at: number, origin: number): number {
    if (origin > 0 || at > MAX_MARK_LENGTH) return -1;
    return detectFormat(text as Uint8Array, this.encoding.name).markLength;
  }

  /** Whether a line end starts here, or the text has no further unit. */
  private endsLine(text: Text, at: number): boolean {
    const unit = this.unitAt(text as Uint8Array, at);
    if (this.mayStartPair(text, at))
      return this.unitAt(text as Uint8Array, at + this.unitSize) === this.feed;
    return unit === this.feed || unit === this.carriageReturn || unit < 0;
  }

  /** Whether a CR stands here that ends a line only if an LF follows. */
  private mayStartPair(text: Text, at: number): boolean {
    return !this.endsAtReturn && this.unitAt(text as Uint8Array, at) === this.carriageReturn;
  }
}

/** The needles with a character for each of their bytes, if they suit a table: they are sought exactly, and fit the heap. */
function linesForTable(
  { encoding, ignoreCase }: Query,
  needles: readonly RawNeedle[],
): Set<string> | undefined {
  const isExact = !ignoreCase && encoding !== HEX && encoding.unitSize === 1;
  if (!isExact || needles.length < MIN_NEEDLES_FOR_TABLE) return undefined;
  const lines = new Set<string>();
  // A needle that is not ASCII takes up to two bytes a character itself, and three more in the table.
  const sizeOf = (needle: RawNeedle): number =>
    ENTRY_SIZE + (typeof needle === 'string' && NOT_ASCII.test(needle) ? 5 : 1) * needle.length;
  if (!fitsHeap(needles.reduce((size: number, needle) => size + sizeOf(needle), 0)))
    return undefined;
  for (let index = 0; index < needles.length; index++) {
    let line = needles[index];
    if (typeof line === 'string' && NOT_ASCII.test(line))
      line = encoding === UTF8 ? Buffer.from(line) : encoding.encode(line, nameOf(index));
    if (typeof line !== 'string') line = latin1Of(line, 0, line.length);
    if (line.length > MAX_LENGTH_FOR_TABLE) return undefined;
    lines.add(line);
  }
  return lines;
}

/** It keeps nothing of a stream, so one serves them all. Its matches have no needle's index, which line mode never prints. */
class LineTable implements StreamFinder {
  readonly maxLength: number = 0;
  readonly isUniform: boolean = false;
  readonly margin: number = MAX_CHARACTER;

  constructor(
    private readonly lines: ReadonlySet<string>,
    private readonly rule: LineRule,
  ) {
    for (const { length } of lines) this.maxLength = max(this.maxLength, length);
  }

  glance(): number {
    return 0;
  }

  /** `find` itself stops at a line that has not ended. */
  firstPartial(text: Text): number {
    return text.length;
  }

  find(text: Text, from: number, stop: number, _end: number, matches: Matches): number {
    const { lines, rule, maxLength } = this;
    const { origin, isTextFinal } = matches;
    const view = latin1Of(text as Uint8Array, from, min(stop + maxLength + 2, text.length));
    const lineEnds = rule.endsAtReturn ? /[\r\n]/g : /\n/g;
    let start = max(from, rule.textStart(text, from, origin));
    while (start < min(stop, text.length) && !matches.isFull) {
      lineEnds.lastIndex = start - from;
      const hasEnded = lineEnds.test(view);
      const last = from + (hasEnded ? lineEnds.lastIndex - 1 : view.length);
      // It may have one unit more than a needle: the CR of a CRLF.
      if (last - start <= maxLength + 1 && !rule.rejectsStart(text, start, matches)) {
        if (last === text.length && !isTextFinal) return start;
        const end =
          hasEnded && last > start && text[last - 1] === rule.carriageReturn ? last - 1 : last;
        if (lines.has(view.slice(start - from, end - from)))
          matches.add(origin + start, end - start, 0);
      }
      start = last + 1;
    }
    return stop;
  }
}

function latin1Of({ buffer, byteOffset }: Uint8Array, start: number, end: number): string {
  return Buffer.from(buffer, byteOffset + start, end - start).toString('latin1');
}
