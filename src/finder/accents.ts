// The finder that ignores accents. It strips them from a slice, has another finder search what is left,
// and maps each match back.

import { ByteQueue, type Text, widthOf } from '../input/bytes.js';
import { asIndex, max, min, UNSET } from '../input/numbers.js';
import { writeCodeUnits } from '../kernel/host.js';
import { MAX_MARKS, STRIP_SLICE } from '../kernel/layout.js';
import { Stripper } from '../kernel/strip.js';
import { accentTable, mayHaveAccents } from '../text/accents.js';
import { cutLength, MAX_CHARACTER } from '../text/characters.js';
import type { Encoding } from '../text/encodings.js';
import type { EngineChoice } from '../types.js';
import { type Finder, sliceEnd } from './finder.js';
import { borrowMatches, type Matches, returnInner } from './matches.js';

/** The most bytes that a character has, with the marks that it takes in. */
const MAX_ACCENTED = MAX_CHARACTER + 2 * MAX_MARKS;
/** Up to this length, seeing that a text has no accents takes less time than the kernel's copy of it. */
const MAX_LENGTH_TO_CHECK = 1024;

/** No code of the user's runs during a search, so all searches in memory can share one. */
let shared: StrippedText | undefined;

export class AccentFinder implements Finder {
  readonly maxLength: number = (this.inner.maxLength / this.encoding.unitSize) * MAX_ACCENTED;
  readonly isUniform: boolean = false;
  /** A neighbour with its marks, and as much before it: a mark is left out only if it follows fewer than `MAX_MARKS` others. */
  readonly margin: number = 2 * MAX_ACCENTED;

  protected readonly copy: StrippedText = (shared ??= new StrippedText());

  /** `inner` seeks the needles without their accents. Without `strips` the copy is exact, which a stream of text needs for a long needle. */
  constructor(
    readonly inner: Finder,
    readonly encoding: Encoding,
    readonly engine: EngineChoice,
    private readonly strips: boolean = true,
  ) {}

  find(text: Text, from: number, stop: number, end: number, matches: Matches): number {
    if (text.length <= MAX_LENGTH_TO_CHECK && isWithoutAccents(text, this.encoding))
      return this.inner.find(text, from, stop, end, matches);
    this.startCopy(text, from, matches);
    return this.inCopy(text, from, sliceEnd(this.inner, text, from, stop, matches), end, matches);
  }

  /** Starts the copy early enough for a search from `from`. */
  protected startCopy(text: Text, from: number, { origin }: Matches): void {
    const { encoding } = this;
    const offset = widthOf(text) * (origin + max(from - this.margin, 0));
    const stripper = this.strips ? new Stripper(accentTable(encoding), this.engine) : undefined;
    this.copy.startAt(offset + (offset & (encoding.unitSize - 1)), stripper);
  }

  /** Makes the copy reach `stop`, and then `beyond` of its own bytes further, as far as the text allows. */
  protected extend(text: Text, stop: number, beyond: number, matches: Matches): void {
    const { copy, encoding } = this;
    const width = widthOf(text);
    const origin = width * matches.origin;
    const before = copy.originalEnd;
    const cut = this.strips && !matches.isTextFinal ? cutLength(text, encoding, origin) : 0;
    let end = origin + width * (text.length - cut);
    end -= end & (encoding.unitSize - 1);
    copy.extend(text, origin, origin + width * stop, end);
    const wanted = min(copy.strippedOf(origin + width * stop), copy.end) + beyond;
    while (copy.end < wanted && copy.originalEnd < end)
      copy.extend(text, origin, copy.originalEnd + max(wanted - copy.end, MAX_ACCENTED), end);
    matches.work += copy.originalEnd - before;
  }

  /** As `find`, for one slice. */
  protected inCopy(text: Text, from: number, stop: number, end: number, matches: Matches): number {
    const { inner, copy } = this;
    const { origin, isTextFinal } = matches;
    const width = widthOf(text);
    // A match that starts before `stop` is known with all its marks once a character follows it.
    this.extend(text, stop, inner.maxLength + 2 * MAX_CHARACTER, matches);

    const { start } = copy;
    const found = borrowMatches(matches.request, inner.isUniform);
    found.origin = start;
    found.isTextFinal = isTextFinal;
    found.count = matches.count;
    const first = copy.strippedOf(width * (origin + from));
    const last = min(copy.strippedOf(width * (origin + stop)), copy.end);
    // The last offset in the copy that stands for `end` or an earlier one.
    const bound = copy.strippedOf(width * (origin + end) + 1) - 1;
    // The next chunk may bring marks that belong to a match at the copy's end, so that one must wait.
    const mayWait = !isTextFinal && this.strips && last + inner.maxLength > copy.end;
    found.isListing = matches.isListing || mayWait;
    let reached = last;
    if (first < last)
      reached = start + inner.find(copy.bytes(), first - start, last - start, bound - start, found);

    if (found.isListing) reached = this.addMapped(found, mayWait, width, matches) ?? reached;
    else if (found.count > matches.count) {
      matches.count = found.count;
      matches.last = asIndex(copy.originalOf(found.last) / width);
      matches.lastEnd = asIndex(copy.originalOf(found.lastEnd) / width);
    }
    returnInner(found, matches);
    if (reached === last && (isTextFinal || copy.originalEnd >= width * (origin + stop)))
      return stop;
    return max(Math.ceil(copy.originalOf(reached) / width) - origin, from);
  }

  /** Adds the matches in the copy by their offsets in the text. Gives the offset in the copy of the first that must wait. */
  private addMapped(
    found: Matches,
    mayWait: boolean,
    width: number,
    matches: Matches,
  ): number | undefined {
    const { copy } = this;
    const { offsets, length } = found;
    const scale = 1 / width;
    for (let place = 0; place < length; place++) {
      const end = offsets[place] + found.lengthAt(place);
      if (mayWait && end === copy.end) return found.offsetAt(place);
      const offset = scale * copy.originalOf(offsets[place]);
      matches.add(
        asIndex(offset),
        asIndex(scale * copy.originalOf(end) - offset),
        found.indexAt(place),
      );
    }
    return undefined;
  }
}

function isWithoutAccents(text: Text, { unitSize }: Encoding): boolean {
  if (typeof text === 'string') return !mayHaveAccents(text);
  let bits = unitSize === 1 ? 0 : 0x80;
  for (let index = 0; index < text.length; index++) bits |= text[index];
  return bits < 0x80;
}

// A copy of a text without its accents, and the way from its offsets back to the text's own.
// For `café au` in UTF-8 the copy is `cafe au`, and one change is noted: offset 4 stands for 5.

/** Changes that lie behind are dropped once there are this many. */
const MIN_TO_DROP = 1024;
/** A copy that starts afresh lets the room for more changes than this go. */
const MAX_IDLE_CHANGES = 64 * 1024;

/** Offsets are in bytes, and count from the start of the whole text. Only the copy's last bytes are kept. */
export class StrippedText {
  /** Where the copy ends, and the offset in the original that this stands for. */
  end: number = UNSET;
  originalEnd: number = UNSET;
  private readonly queue: ByteQueue = new ByteQueue();
  /** Without one, a string's code units are copied as they are. */
  private stripper: Stripper | undefined = undefined;
  /** After each change of length: the stripped offset, and then the original one. They ascend. */
  private entries: Float64Array = new Float64Array(8);
  private count: number = 0;
  /** The entry that `originalOf` found last. */
  private lastEntry: number = 0;

  get start(): number {
    return this.end - this.queue.length;
  }

  get hasStarted(): boolean {
    return this.count > 0;
  }

  /** Valid until the copy grows. */
  bytes(): Uint8Array {
    return this.queue.view();
  }

  startAt(offset: number, stripper: Stripper | undefined): void {
    if (this.entries.length > 2 * MAX_IDLE_CHANGES) this.entries = new Float64Array(8);
    this.queue.drop();
    this.end = this.originalEnd = this.entries[0] = this.entries[1] = offset;
    this.stripper = stripper;
    this.lastEntry = 0;
    this.count = 1;
  }

  /** Copies on from `text`, whose offset is `origin`: the characters that start before `stop`, and are whole by `end`. */
  extend(text: Text, origin: number, stop: number, end: number): void {
    while (this.originalEnd < min(stop, end)) {
      const from = this.originalEnd - origin;
      // An even size cuts no code unit of UTF-16.
      const size = min(stop - this.originalEnd, STRIP_SLICE);
      const to = min(from + size + (size & 1), end - origin);
      if (this.stripper === undefined) {
        writeCodeUnits((text as string).slice(from / 2, to / 2), this.queue.extend(to - from));
        this.end = this.originalEnd += to - from;
        continue;
      }
      const { bytes, read, changes } = this.stripper.strip(text, from, to, end - origin);
      this.note(changes);
      this.queue.append(bytes);
      this.end += bytes.length;
      this.originalEnd += read;
    }
  }

  /** Where the character at `stripped` starts: after the marks of the one before it. */
  originalOf(stripped: number): number {
    const { entries, count } = this;
    // Offsets are asked for nearly in order, so the search gallops from the last answer.
    let low = this.lastEntry;
    for (let leap = 1; low > 0 && entries[2 * low] > stripped; leap *= 2) low = max(low - leap, 0);
    let high = low + 1;
    for (let leap = 1; high < count && entries[2 * high] <= stripped; leap *= 2) {
      low = high;
      high = min(high + leap, count);
    }
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (entries[2 * middle] <= stripped) low = middle;
      else high = middle;
    }
    this.lastEntry = low;
    return asIndex(entries[2 * low + 1] + stripped - entries[2 * low]);
  }

  /** The least stripped offset that stands for `original` or later; one past the end if there is none yet. */
  strippedOf(original: number): number {
    if (original > this.originalEnd) return this.end + 1;
    let [from, to] = [this.start, this.end];
    if (this.count === 1) return max(original - this.originalEnd + this.end, from);
    while (from < to) {
      const middle = Math.floor((from + to) / 2);
      if (this.originalOf(middle) < original) from = middle + 1;
      else to = middle;
    }
    return from;
  }

  /** No earlier offset will be asked for. */
  dropBefore(stripped: number): void {
    if (stripped <= this.start) return;
    this.queue.drop(stripped - this.start);
    this.originalOf(stripped);
    const { lastEntry, count } = this;
    if (lastEntry < MIN_TO_DROP || 2 * lastEntry < count) return;
    this.entries.copyWithin(0, 2 * lastEntry, 2 * count);
    this.count -= lastEntry;
    this.lastEntry = 0;
  }

  /** `changes` count from the ends of the copy and of what it stands for. */
  private note(changes: Int32Array): void {
    const start = 2 * this.count;
    if (start + changes.length > this.entries.length) {
      const known = this.entries.subarray(0, start);
      this.entries = new Float64Array(2 * (start + changes.length));
      this.entries.set(known);
    }
    const { entries, end, originalEnd } = this;
    for (let at = 0; at < changes.length; at += 2) {
      entries[start + at] = end + changes[at];
      entries[start + at + 1] = originalEnd + changes[at + 1];
    }
    this.count += changes.length >> 1;
  }
}
