// The edge of a chunk. A match may start in one chunk and end in a later one. So before it searches, a cursor
// asks for the first partial match: the first start from which the rest of the text is a proper prefix of a
// needle. The finder searches up to there, and the buffer holds the rest back.
//
//   needle `STOP`, chunk `go ST`: the partial match starts at 3. `go ` is searched, and `ST` waits.
//
// How the partial match is found:
//
//   - As a rule, each start near the end is compared with the needles. `openings` rules most starts out by two
//     units, and for one needle `longestPartial` rules out most of them at once.
//   - Starts that are further than 1,024 units from the end are found by a search for the needles' first bytes.
//   - Where much is held back and chunks are short, or where the comparisons outrun their budget, a walker takes
//     over. It carries its state from chunk to chunk, so a chunk costs its own length however long the needles are.

import { FOLD_UTF8, WORK_ALLOWANCE, WORK_PER_SHIFT } from '../core/layout.js';
import { max, min, UNSET } from '../core/numbers.js';
import { AccentFinder } from '../finder/accents.js';
import type { StreamFinder } from '../finder/cursor.js';
import {
  type BasicFinder,
  type Finder,
  findFirstMatch,
  type Nesting,
  sliceEnd,
} from '../finder/finder.js';
import { Matches } from '../finder/matches.js';
import { HEAD_LENGTH, Openings, type Prefixes, type Walker } from '../finder/prefixes.js';
import { LONGEST_AT_EACH_OFFSET } from '../finder/request.js';
import { type Member, Selection } from '../finder/selection.js';
import { StrippedText } from '../finder/stripped-text.js';
import { WordFinder } from '../finder/whole-words.js';
import { cached } from '../input/cache.js';
import { asIndex, type Text, widthOf } from '../input/text.js';
import type { NeedleFinder } from '../needle/needle-finder.js';
import { type ByteReader, cutLength, cutUtf8Length, MAX_CHARACTER } from '../text/characters.js';
import { BYTE_UNITS, UTF16LE } from '../text/encodings.js';
import { createReader } from '../text/folding.js';
import type { EngineChoice } from '../types.js';
import { MAX_BOUNDED, NeedlePrefixes } from './needle-prefixes.js';

/** Reading this many held-back units again for each chunk costs less than a walker does. */
const MAX_REREAD = 64;
/** On up to this many starts, a look at their first two units may spare the search. */
const MAX_STARTS_TO_GLANCE = 48;
/** The same for one needle in a string, which the host searches with little set-up. */
const MAX_STARTS_IN_STRING = 16;
/** On fewer starts than this, that look is as quick as `longestPartial`. */
const MIN_STARTS_TO_BOUND = 16;
/** What a search for the needles' heads costs, in bytes compared. */
const HEAD_SEARCH_WORK = 32;
/** Copying a string of this many bytes again for each chunk takes no longer than the rest of its step. */
const MAX_HELD_STRING = 8192;

/** What all streams of one finder share. */
const known = new WeakMap<BasicFinder, Prefixes>();

/** A set's finder makes its own. Those of one needle are made here, to keep them out of the main entry. */
function prefixesOf(finder: BasicFinder & { createPrefixes?(): Prefixes }): Prefixes {
  return finder.createPrefixes?.() ?? new NeedlePrefixes(finder as NeedleFinder);
}

/** The same for the members of a selection, in a string. */
const knownOpenings = new WeakMap<Selection, Openings>();

function openingsOf({ members }: Selection): Openings {
  const openings = new Openings(BYTE_UNITS);
  for (const { finder } of members) openings.include(cached(known, finder, prefixesOf).openings);
  return openings;
}

/** The finder for one stream of bytes or of text. A set may come from another copy of the package, so `instanceof` would fail. */
export function streamFinderOf(
  finder: Finder,
  isText: boolean,
  engine: EngineChoice,
): StreamFinder {
  if ('firstPartial' in finder) return finder as StreamFinder;
  if ('inner' in finder) {
    const { inner, encoding } = finder as AccentFinder;
    return new CopyFinder(streamFinderOf(inner, false, engine), encoding, engine, true);
  }
  if (isText && finder.maxLength > MAX_HELD_STRING)
    return new CopyFinder(streamFinderOf(finder, false, engine), UTF16LE, engine, false);
  if ('members' in finder) return new EdgeSelection(finder as Selection, isText);
  return 'words' in finder
    ? new EdgeWordFinder(finder as WordFinder)
    : new EdgeFinder(finder as BasicFinder);
}

/** A basic finder in one stream: it knows where the last chunk ended, and finds the partial match. */
class EdgeFinder implements StreamFinder, BasicFinder {
  readonly maxLength: number = this.finder.maxLength;
  readonly isUniform: boolean = this.finder.isUniform;
  readonly margin: number = 0;
  readonly isMasked: boolean = this.finder.isMasked;
  readonly nesting: Nesting | undefined = this.finder.nesting;
  private readonly prefixes: Prefixes = cached(known, this.finder, prefixesOf);
  /** The offsets at which the text ended last time, and at which its partial match started. */
  private seen: number = UNSET;
  private partial: number = UNSET;
  /** While a walker is at work, `found` has the matches from `from` up to `partial`. `find` gives those, and does not search. */
  private walk: { readonly from: number; readonly found: Matches } | undefined = undefined;
  private walker: Walker | undefined = undefined;

  constructor(private readonly finder: BasicFinder) {
    this.seen = this.partial = -1;
  }

  glance(chunk: Text, origin: number): number {
    const { prefixes } = this;
    let from = 0;
    let end = chunk.length;
    if (typeof chunk !== 'string' && prefixes.unitSize === 2) {
      from = origin & 1;
      end -= (origin + end) & 1;
    } else if (typeof chunk !== 'string' && prefixes.glance) from = prefixes.glance(chunk);
    const most =
      typeof chunk === 'string' && this.isUniform ? MAX_STARTS_IN_STRING : MAX_STARTS_TO_GLANCE;
    if (from >= end || end - from > most) return from;
    return prefixes.openings.next(chunk, from, end);
  }

  firstPartial(text: Text, from: number, matches: Matches): number {
    const { origin } = matches;
    const step = typeof text === 'string' ? 1 : this.prefixes.unitSize;
    // A character that the chunk cuts cannot be folded yet.
    const cut =
      this.prefixes.folding?.kind === FOLD_UTF8
        ? cutUtf8Length(text as Uint8Array, text.length)
        : (origin + text.length) & (step - 1);
    const end = text.length - cut;
    const seen = this.seen - origin;
    if (text.length === seen && origin + from <= this.partial) return this.partial - origin;
    let partial = from + ((origin + from) & (step - 1));
    if (partial >= end) return partial;
    const isLongHeld = seen - from > MAX_REREAD && end - seen < seen - from;
    if (isLongHeld && !this.isMasked) partial = this.walkOn(text, partial, end, matches);
    else partial = this.compareEnd(text, partial, end, step, matches);
    this.seen = origin + end;
    this.partial = origin + partial;
    return partial;
  }

  find(text: Text, from: number, stop: number, end: number, matches: Matches): number {
    const { walk } = this;
    const { origin } = matches;
    const isWalked = walk && walk.from <= origin + from && origin + stop <= this.partial;
    if (!isWalked || origin + end < this.seen)
      return this.finder.find(text, from, stop, end, matches);
    const width = widthOf(text);
    const { found } = walk;
    while (found.taken < found.length && found.offsets[found.taken] < width * (origin + from))
      found.taken++;
    found.compact();
    for (let place = found.taken; place < found.length && !matches.isFull; place++) {
      const offset = asIndex(found.offsets[place] / width);
      if (offset >= origin + stop) break;
      if (offset < matches.resumeAt) continue;
      matches.add(offset, found.lengthAt(place) >> (width - 1), found.indexAt(place));
      if (this.nesting) matches.countShorter(this.nesting.counts[found.indexAt(place)]);
    }
    return stop;
  }

  /** The start of the first partial match, or `end`. If the comparisons outrun their budget, a walker finishes. */
  private compareEnd(
    text: Text,
    from: number,
    end: number,
    step: number,
    matches: Matches,
  ): number {
    const { prefixes } = this;
    const width = widthOf(text);
    // Before `nearFrom`, only the search for heads rules starts out. From there on, none lies before `firstPossible`.
    const nearFrom = end - step * MAX_BOUNDED;
    let at = max(from, end - (this.maxLength >> (width - 1)) + step);
    const firstPossible =
      prefixes.longestPartial && end - at > MIN_STARTS_TO_BOUND
        ? end - step * prefixes.longestPartial(text, end, step)
        : nearFrom;
    let read: ByteReader | undefined;
    const budget = matches.work + WORK_PER_SHIFT * min(end - from, this.maxLength) + WORK_ALLOWANCE;
    this.walk = undefined;
    for (; at < end; at += step) {
      if (at < nearFrom) {
        // Only a needle without wildcards is this long.
        const heads = (prefixes.heads ??= prefixes.createHeadFinder?.() as Finder);
        const found = findFirstMatch(heads, text, at, nearFrom + HEAD_LENGTH, matches.origin);
        at = found < 0 ? nearFrom : min(found, nearFrom);
        matches.work += HEAD_SEARCH_WORK;
      }
      at = prefixes.openings.next(text, at < nearFrom ? at : max(at, firstPossible), end);
      if (at >= end) break;
      if (matches.work > budget && !this.isMasked) return this.walkOn(text, at, end, matches);
      read ??= createReader(prefixes.folding, text, width * from);
      if (prefixes.isPartial(read, width * at, width * end, matches)) return at;
    }
    return end;
  }

  /** Takes the walker to `end`, from where it stands or else from `from`. Gives the start of the partial match. */
  private walkOn(text: Text, from: number, end: number, matches: Matches): number {
    const { origin } = matches;
    const width = widthOf(text);
    const walker = (this.walker ??= this.prefixes.createWalker?.()) as Walker;
    const start = this.walk ? this.seen - origin : from;
    if (this.walk === undefined) {
      const found = new Matches(LONGEST_AT_EACH_OFFSET, true, this.isUniform);
      this.walk = { from: origin + from, found };
      walker.begin(width * (origin + from));
    }
    // The walker counts bytes from the start of the stream.
    const { found } = this.walk;
    const read = createReader(this.prefixes.folding, text, width * from);
    for (let at = width * start; at < width * end; )
      walker.step(read(at), width * origin + ++at, found);
    walker.shorten(width * (end - from), found);
    matches.work += found.work + width * (end - start);
    found.work = 0;
    return end - (walker.depth >> (width - 1));
  }
}

/** One needle's whole words in one stream. */
class EdgeWordFinder extends WordFinder implements StreamFinder {
  declare readonly finder: EdgeFinder;

  constructor({ finder, words }: WordFinder) {
    super(new EdgeFinder(finder), words);
  }

  glance(chunk: Text, origin: number): number {
    return this.finder.glance(chunk, origin);
  }

  firstPartial(text: Text, from: number, matches: Matches): number {
    return this.finder.firstPartial(text, from, matches);
  }
}

/** A selection in one stream. Its partial match is the first that any member has. */
class EdgeSelection extends Selection implements StreamFinder {
  /** Those of all members, so that a string is read only once. */
  private readonly openings: Openings | undefined;

  constructor(selection: Selection, isText: boolean) {
    const withEdge = (member: Member): Member => ({
      ...member,
      finder: new EdgeFinder(member.finder),
    });
    super(selection.members.map(withEdge), selection.rule, selection.areDisjoint);
    this.openings = isText ? cached(knownOpenings, selection, openingsOf) : undefined;
  }

  glance(chunk: Text, origin: number): number {
    let first = chunk.length;
    if (this.openings)
      return first > MAX_STARTS_TO_GLANCE
        ? 0
        : this.openings.nextInString(chunk as string, 0, first);
    for (const { finder } of this.members)
      first = min(first, (finder as EdgeFinder).glance(chunk, origin));
    return first;
  }

  firstPartial(text: Text, from: number, matches: Matches): number {
    let partial = text.length;
    for (const { finder } of this.members)
      partial = min(partial, (finder as EdgeFinder).firstPartial(text, from, matches));
    return partial;
  }
}

/**
 * Searches a copy of the stream, to which each chunk adds only its own bytes. That is how accents are ignored.
 * A stream of text with a long needle does it too: a string cannot grow without being copied whole.
 */
class CopyFinder extends AccentFinder implements StreamFinder {
  declare readonly inner: StreamFinder;
  copiedEnd: number | undefined = undefined;
  protected override readonly copy: StrippedText = new StrippedText();

  glance(): number {
    return 0;
  }

  firstPartial(text: Text, from: number, matches: Matches): number {
    const { copy } = this;
    const { origin } = matches;
    const width = widthOf(text);
    const first = this.moveTo(text, from, matches);
    this.extend(text, text.length, 0, matches);
    this.copiedEnd = asIndex(copy.originalEnd / width);
    if (first >= copy.end) return max(this.copiedEnd - origin, from);
    const start = (matches.origin = copy.start);
    const fromInCopy = copy.strippedOf(width * (origin + from)) - start;
    const partial = start + this.inner.firstPartial(copy.bytes(), fromInCopy, matches);
    matches.origin = origin;
    return Math.ceil(copy.originalOf(partial) / width) - origin;
  }

  override find(text: Text, from: number, stop: number, end: number, matches: Matches): number {
    this.moveTo(text, from, matches);
    let sliceStop = sliceEnd(this.inner, text, from, stop, matches);
    // At the range's end a cursor asks for no partial match, but a cut character there is not in the copy yet.
    const { origin, request, isTextFinal } = matches;
    const isAtEnd = !isTextFinal && origin + end >= request.end && sliceStop > end - this.maxLength;
    if (isAtEnd && end > text.length - cutLength(text, this.encoding, origin))
      sliceStop = max(min(sliceStop, this.firstPartial(text, from, matches)), from);
    const reached = this.inCopy(text, from, sliceStop, end, matches);
    this.copiedEnd = asIndex(this.copy.originalEnd / widthOf(text));
    return reached;
  }

  /** Lets go of the copy's bytes that a search from `from` does not need. Gives where that is in the copy. */
  private moveTo(text: Text, from: number, matches: Matches): number {
    const { copy } = this;
    if (!copy.hasStarted) this.startCopy(text, from, matches);
    this.extend(text, from, 0, matches);
    const first = min(copy.strippedOf(widthOf(text) * (matches.origin + from)), copy.end);
    copy.dropBefore(first - (first & 1) - MAX_CHARACTER);
    return first;
  }
}
