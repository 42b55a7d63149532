// The finder that ignores accents. It strips them from a slice, has another finder search what is left,
// and maps each match back.

import { MAX_MARKS } from '../core/layout.js';
import { max, min } from '../core/numbers.js';
import { asIndex, type Text, widthOf } from '../input/text.js';
import { accentTable, mayHaveAccents } from '../text/accents.js';
import { cutLength, MAX_CHARACTER } from '../text/characters.js';
import type { Encoding } from '../text/encodings.js';
import type { EngineChoice } from '../types.js';
import { type Finder, sliceEnd } from './finder.js';
import { borrowMatches, type Matches, returnInner } from './matches.js';
import { StrippedText } from './stripped-text.js';
import { Stripper } from './stripper.js';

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
    const sliceStop = sliceEnd(this.inner, text, from, stop, matches);
    const reached = this.inCopy(text, from, sliceStop, end, matches);
    this.copy.release();
    return reached;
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
