// The finder that ignores accents. It strips them from a slice, has another finder search what is left,
// and maps each match back.

import { type Text, widthOf } from '../input/bytes.js';
import { asIndex, max, min } from '../input/numbers.js';
import { accentTable, mayHaveAccents } from '../text/accents.js';
import { cutLength, MAX_CHARACTER } from '../text/characters.js';
import type { Encoding } from '../text/encodings.js';
import type { FoldMap } from '../text/folding.js';
import { MAX_MARKS } from '../text/format.js';
import type { EngineChoice } from '../types.js';
import { type Finder, sliceEnd } from './finder.js';
import { borrowMatches, type Matches, returnInner } from './matches.js';
import { StrippedText } from './stripped-text.js';

/** The most bytes that a character has, with the marks that it takes in. */
const MAX_ACCENTED = MAX_CHARACTER + 2 * MAX_MARKS;
/** Up to this length, seeing that a text has no accents takes less time than the kernel's copy of it. */
const MAX_LENGTH_TO_CHECK = 1024;

/** No code of the user's runs during a search, so all searches in memory can share one. */
let shared: StrippedText | undefined;

export class AccentFinder implements Finder {
  readonly maxLength: number = (this.plain.maxLength / this.encoding.unitSize) * MAX_ACCENTED;
  readonly isSet: boolean = this.plain.isSet;
  readonly isUniform: boolean = false;
  /** A neighbour with its marks, and as many again to tell whether those are ordinary. */
  readonly margin: number = 2 * MAX_ACCENTED;

  /** `plain` seeks the needles without their accents. */
  constructor(
    readonly plain: Finder,
    readonly encoding: Encoding,
    readonly engine: EngineChoice,
  ) {}

  find(text: Text, from: number, stop: number, end: number, matches: Matches): number {
    if (text.length <= MAX_LENGTH_TO_CHECK && isWithoutAccents(text, this.encoding))
      return this.plain.find(text, from, stop, end, matches);
    shared ??= new StrippedText();
    shared.startAt(this.copyStart(text, from, matches));
    return this.findInCopy(shared, text, from, stop, end, matches);
  }

  /** Absent in a stream that only needs the copy. */
  protected get table(): FoldMap | undefined {
    return accentTable(this.encoding);
  }

  /** Where a copy must start for a search from `from`. */
  protected copyStart(text: Text, from: number, { origin }: Matches): number {
    const offset = widthOf(text) * (origin + max(from - this.margin, 0));
    return offset + (offset & (this.encoding.unitSize - 1));
  }

  /** Makes the copy reach `stop`, and then `beyond` of its own bytes further, as far as the text allows. */
  protected extend(
    copy: StrippedText,
    text: Text,
    stop: number,
    beyond: number,
    matches: Matches,
  ): void {
    const { table, engine, encoding } = this;
    const width = widthOf(text);
    const origin = width * matches.origin;
    const before = copy.originalEnd;
    const cut = table && !matches.isTextFinal ? cutLength(text, encoding, origin) : 0;
    let end = origin + width * (text.length - cut);
    end -= end & (encoding.unitSize - 1);
    copy.extend(table, engine, text, origin, origin + width * stop, end);
    const wanted = min(copy.strippedOf(origin + width * stop), copy.end) + beyond;
    while (copy.end < wanted && copy.originalEnd < end)
      copy.extend(
        table,
        engine,
        text,
        origin,
        copy.originalEnd + max(wanted - copy.end, MAX_ACCENTED),
        end,
      );
    matches.work += copy.originalEnd - before;
  }

  protected findInCopy(
    copy: StrippedText,
    text: Text,
    from: number,
    wantedStop: number,
    end: number,
    matches: Matches,
  ): number {
    const { plain } = this;
    const { origin, isTextFinal } = matches;
    const width = widthOf(text);
    const stop = sliceEnd(plain, text, from, wantedStop, matches);
    // A match that starts before `stop` is known with all its marks once a character follows it.
    this.extend(copy, text, stop, plain.maxLength + 2 * MAX_CHARACTER, matches);
    const { start } = copy;
    const found = borrowMatches(matches.request, true, plain.isUniform);
    found.origin = start;
    found.isTextFinal = isTextFinal;
    found.count = matches.count;
    const first = copy.strippedOf(width * (origin + from));
    const last = min(copy.strippedOf(width * (origin + stop)), copy.end);
    const limit = copy.strippedOf(width * (origin + end) + 1) - 1;
    let reached =
      first < last
        ? start + plain.find(copy.bytes(), first - start, last - start, limit - start, found)
        : last;
    const awaitsMarks = !isTextFinal && this.table !== undefined;
    for (let place = 0; place < found.length; place++) {
      if (awaitsMarks && found.endAt(place) === copy.end) {
        reached = found.offsetAt(place);
        break;
      }
      const offset = asIndex(copy.originalOf(found.offsetAt(place)) / width);
      matches.add(
        offset,
        asIndex(copy.originalOf(found.endAt(place)) / width) - offset,
        found.indexAt(place),
      );
    }
    returnInner(found, matches);
    const isComplete =
      reached === last && (isTextFinal || copy.originalEnd >= width * (origin + stop));
    return isComplete ? stop : max(Math.ceil(copy.originalOf(reached) / width) - origin, from);
  }
}

function isWithoutAccents(text: Text, { unitSize }: Encoding): boolean {
  if (typeof text === 'string') return !mayHaveAccents(text);
  let bits = unitSize === 1 ? 0 : 0x80;
  for (let index = 0; index < text.length; index++) bits |= text[index];
  return bits < 0x80;
}
