// One needle in a string. The core reads a string as its UTF-16LE bytes, so it must be copied. These are the ways around that copy.

import { type Grouped, GroupSkip, slotOf } from '../core/groups.js';
import { max } from '../core/numbers.js';
import type { Offsets } from '../core/offsets.js';
import type { EncodedNeedle } from './encoded-needle.js';
import { buildPrefixFunction } from './prefix-function.js';

/** Up to this many code units, the host's search is no slower than the skip by groups. */
const MAX_HOST_LENGTH = 127;
/** Up to this many, even a naive search in the host is no slower than ours. */
const MAX_NAIVE_LENGTH = 15;

const SYNTAX = /[$()*+./?[\\\]^{|}]/g;

/** Leaves the search to `String#indexOf`, or to a `RegExp` to ignore case. Nothing that reads a string from JavaScript beats them. */
export class HostSearch {
  private expression: RegExp | undefined = undefined;

  constructor(
    readonly needle: string,
    readonly ignoresCase: boolean,
  ) {}

  /** A route. Its shifts count bytes, as all do. */
  search(text: string, first: number, last: number, found: Offsets): number {
    const { length } = this.needle;
    const range = text.slice(first >> 1, (last >> 1) + length);
    // From the middle of a surrogate pair, a `RegExp` would step back and find the same match.
    const step = (this.needle.codePointAt(0) as number) > 0xffff ? 2 : 1;
    let from = 0;
    for (let at = 0; found.count < found.limit && (at = this.indexIn(range, from)) >= 0; ) {
      found.addShift(first + 2 * at);
      from = at + (found.overlapping ? step : length);
    }
    found.work += last - first;
    return max(last + 2, first + 2 * from);
  }

  private indexIn(range: string, from: number): number {
    const { needle } = this;
    if (!this.ignoresCase) return range.indexOf(needle, from);
    const expression = (this.expression ??= new RegExp(needle.replace(SYNTAX, '\\$&'), 'giu'));
    expression.lastIndex = from;
    // A letter's cases are equally long, so `lastIndex` tells where a match starts, and `test` makes no array.
    return expression.test(range) ? expression.lastIndex - needle.length : -1;
  }
}

/** Gives nothing unless the host takes linear time. It may take m steps a shift, and compare each match in full however much it overlaps. */
export function hostSearchFor(
  source: string,
  { bytes, folding }: EncodedNeedle,
): HostSearch | undefined {
  const { length } = source;
  // With the `u` flag, half of a surrogate pair is never a match.
  // WebKit's `RegExp` can take the code units from U+F800 on for surrogates too.
  if (length > MAX_HOST_LENGTH || (folding && /[\ud800-\udfff\uf800-\uffff]/u.test(source)))
    return undefined;
  const overlapsMuch =
    length > MAX_NAIVE_LENGTH && buildPrefixFunction(bytes)[bytes.length] > length;
  return overlapsMuch ? undefined : new HostSearch(source, folding !== undefined);
}

/** Reads its groups from the string itself, so that only the places that pass are copied. */
export class StringGroupSkip extends GroupSkip {
  constructor(
    pattern: Grouped,
    private readonly text: string,
  ) {
    super(pattern);
  }

  protected nextHit(from: number, last: number): number {
    const { text } = this;
    const { shifts, stride, gap, ignoredWord } = this.table;
    let at = from;
    for (; at <= last; at += stride) {
      this.entry =
        shifts[slotOf(wordAt(text, at >> 1), wordAt(text, (at + gap) >> 1), ignoredWord)];
      if (this.entry !== 0) break;
    }
    return at;
  }
}

function wordAt(text: string, index: number): number {
  return text.charCodeAt(index) | (text.charCodeAt(index + 1) << 16);
}
