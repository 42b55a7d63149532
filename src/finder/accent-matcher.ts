// Ignores accents: takes them out of the text, searches what is left as any other text, and maps each
// match back.

import { ByteQueue } from '../input/byte-queue.js';
import { widthOf } from '../input/bytes.js';
import { MatchRange } from '../input/range.js';
import { STRIP_STRETCH } from '../kernel/layout.js';
import { stripAccents } from '../kernel/strip.js';
import { accentTable } from '../text/accents.js';
import type { Encoding } from '../text/encodings.js';
import { cutUtf8Length } from '../text/folding.js';
import { FOLD_UTF8, FOLD_UTF16LE, MAX_MARKS } from '../text/format.js';
import type { EngineChoice } from '../types.js';
import { alignUp, type Cursor, type Matcher, type TextAtHand } from './cursor.js';
import { borrowList, type MatchList, returnList, Tally, UNSET } from './matches.js';
import { OffsetMap } from './offset-map.js';
import { NEIGHBOUR_LENGTH } from './whole-words.js';

/** The most bytes that a character has, with the marks that it takes in. */
const MAX_ACCENTED = NEIGHBOUR_LENGTH + 2 * MAX_MARKS;

export class AccentMatcher implements Matcher {
  readonly maxLength: number;
  readonly step: number;
  readonly isSet: boolean;
  readonly isUniform: boolean = false;
  /** A neighbour with its marks, and as many again to tell whether those are ordinary. */
  readonly margin: number = 2 * MAX_ACCENTED;
  readonly maxListed: number;
  readonly pass: undefined = undefined;
  /** For the needles without their accents. It searches bytes, for a string those of UTF-16LE. */
  readonly plain: Matcher;
  readonly encoding: Encoding;
  readonly engine: EngineChoice;

  constructor(plain: Matcher, encoding: Encoding, engine: EngineChoice, forStrings: boolean) {
    this.plain = plain;
    this.encoding = encoding;
    this.engine = engine;
    this.maxLength = ((plain.maxLength / encoding.unitSize) * MAX_ACCENTED) / (forStrings ? 2 : 1);
    this.step = forStrings ? 1 : encoding.unitSize;
    this.isSet = plain.isSet;
    this.maxListed = plain.maxListed;
  }

  open(range: MatchRange, tally: Tally): Cursor {
    return new AccentCursor(this, range, tally);
  }
}

class AccentCursor implements Cursor {
  decided: number = UNSET;
  /** The text has been stripped up to here. */
  needed: number = UNSET;
  private readonly matcher: AccentMatcher;
  private readonly range: MatchRange;
  private readonly tally: Tally;
  /** All these are in bytes of the stripped text. An edge of the range is `Infinity` until it is reached. */
  private readonly stripped: ByteQueue = new ByteQueue();
  private strippedEnd: number = 0;
  private readonly ownRange: MatchRange = new MatchRange(Infinity, Infinity, Infinity);
  private readonly found: MatchList;
  private readonly own: Tally;
  private readonly cursor: Cursor;
  private map: OffsetMap | undefined = undefined;
  private marks: number = 0;
  private hasMore: boolean = false;

  constructor(matcher: AccentMatcher, range: MatchRange, tally: Tally) {
    this.decided = this.needed = 0;
    this.matcher = matcher;
    this.range = range;
    this.tally = tally;
    this.found = borrowList(matcher.plain.isUniform);
    this.own = new Tally(1, tally.overlapping, tally.limit, this.found);
    this.own.isNested = tally.isNested;
    this.cursor = matcher.plain.open(this.ownRange, this.own);
  }

  advance(block: TextAtHand, horizon: number): boolean {
    const { matcher, range, stripped, cursor, own, tally } = this;
    if (this.decided === Infinity) return false;
    const width = widthOf(block.text);
    if (this.map === undefined) {
      this.needed = alignUp(matcher, Math.max(range.start - matcher.margin, block.start));
      this.decided = Math.min(this.needed, block.end);
      if (this.needed > block.end && !block.isFinal) return false;
      this.map = new OffsetMap(0, width * this.needed);
    }
    const end = this.settledEnd(block);
    const stop = Math.min(horizon, end);
    if (!this.hasMore && this.needed < stop) this.strip(block, stop, end);
    const isFinal = block.isFinal && this.needed >= end;
    const { strippedEnd } = this;
    const start = strippedEnd - stripped.length;
    if (!this.hasMore) this.placeRange(width, start);
    const text = stripped.view();
    this.hasMore = cursor.advance({ text, start, end: strippedEnd, isFinal }, Infinity);
    tally.work += own.work;
    own.work = 0;
    const undecided = Math.min(this.handOn(width, isFinal), cursor.decided);
    if (undecided === Infinity) {
      this.decided = this.needed = Infinity;
      returnList(this.found);
      return false;
    }
    const kept = Math.max(Math.min(cursor.needed, undecided, strippedEnd), start);
    this.decided = this.map.originalOf(Math.max(Math.min(undecided, strippedEnd), start)) / width;
    stripped.drop(kept - start);
    this.map.dropBefore(kept);
    return this.hasMore || this.needed < stop;
  }

  /** How far the block can be stripped: to whole characters, and not to just before the range's end. */
  private settledEnd({ text, start, end, isFinal }: TextAtHand): number {
    const { step, encoding } = this.matcher;
    let whole = end - (step > 1 ? end & 1 : 0);
    if (isFinal) return whole;
    if (encoding.foldKind === FOLD_UTF8) whole -= cutUtf8Length(text as Uint8Array, text.length);
    else if (encoding.unitSize === 2 && whole - step >= start) {
      const at = whole - step - start;
      const highByte = encoding.foldKind === FOLD_UTF16LE ? at + 1 : at;
      const byte = typeof text === 'string' ? text.charCodeAt(at) >> 8 : text[highByte];
      if ((byte & 0xfc) === 0xd8) whole -= step;
    }
    return whole > this.range.end
      ? whole
      : Math.min(whole, alignUp(this.matcher, this.range.end - MAX_ACCENTED));
  }

  private strip({ text, start }: TextAtHand, stop: number, end: number): void {
    const { matcher, range, needed } = this;
    const width = widthOf(text);
    const from = width * (needed - start);
    let until = alignUp(
      matcher,
      Math.min(stop, needed + STRIP_STRETCH / width - 2 * matcher.margin),
    );
    // A match that seems to end by the range's end must be known to, with all its marks.
    if (until > range.end - MAX_ACCENTED && until <= range.end && end > range.end)
      until = alignUp(matcher, range.end + 1);
    const { bytes, read, changes, marks } = stripAccents(
      matcher.engine,
      accentTable(matcher.encoding),
      text,
      from,
      width * (Math.min(until, end) - start),
      width * (end - start),
      this.marks,
    );
    this.map?.add(changes, this.strippedEnd, width * needed);
    this.stripped.append(bytes);
    this.strippedEnd += bytes.length;
    this.needed += read / width;
    this.marks = marks;
    this.tally.work += read;
  }

  /** Finds in the stripped text those edges of the range that it has reached. */
  private placeRange(width: number, low: number): void {
    const { range, ownRange, strippedEnd } = this;
    const map = this.map as OffsetMap;
    if (ownRange.start === Infinity)
      ownRange.start = map.strippedOf(width * range.start, low, strippedEnd);
    if (ownRange.stop === Infinity)
      ownRange.stop = map.strippedOf(width * range.stop, low, strippedEnd);
    if (ownRange.end === Infinity)
      ownRange.end = map.strippedOf(width * range.end + 1, low, strippedEnd) - 1;
  }

  /** Reports the matches whose marks are all known. Gives the stripped offset of the next, if any. */
  private handOn(width: number, isFinal: boolean): number {
    const { found, tally } = this;
    const map = this.map as OffsetMap;
    for (; found.taken < found.length; found.taken++) {
      const end = found.endAt(found.taken);
      if (end === this.strippedEnd && !isFinal) break;
      const offset = map.originalOf(found.offsets[found.taken]) / width;
      tally.addOffset(offset, map.originalOf(end) / width - offset, found.indexAt(found.taken));
    }
    found.compact();
    return found.taken < found.length ? found.offsets[found.taken] : Infinity;
  }
}
