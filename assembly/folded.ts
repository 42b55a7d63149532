// The core's search, for a needle that ignores case or has wildcards. The twin of src/needle/folded-pattern.ts.

import * as layout from '../src/core/layout';
import { searchNeedle } from './core/boyer-moore';
import { beginCall, flags, length, scratch, waiting } from './core/call';
import { countEqual } from './core/compare';
import { foldedByte } from './fold';

/** Up to this length a look at the whole needle costs less than folding a few bytes does. */
const MAX_LENGTH_TO_COMPARE_RAW: i32 = 128;

/** As `search`. The needle is followed by its ignored bits. */
export function searchFolded(
  scratch: usize,
  text: usize,
  lastShift: i32,
  length: i32,
  flags: i32,
  limit: i32,
  origin: f64,
): i32 {
  beginCall(scratch, text, lastShift, length, flags, limit, origin);
  searchNeedle(changetype<Folded>(0));
  return waiting;
}

/** A `Comparer`. */
@unmanaged
class Folded {
  @inline
  ignoredBits(position: i32): i32 {
    return load<u8>(scratch + length + position, layout.NEEDLE);
  }

  @inline
  ignore(bytes: v128, ignoredBits: v128): v128 {
    return v128.or(bytes, ignoredBits);
  }

  @inline
  bitsDecide(): bool {
    return (flags & layout.IGNORED_BITS_DECIDE) !== 0;
  }

  /** None holds across a wildcard. Such a needle's length is bounded, and so is the work at a shift. */
  @inline
  hasShiftRules(): bool {
    return !(flags & layout.MASKED);
  }

  /** Two matches that ignore case may overlap where the text's own bytes do not repeat. Wildcards never use `known`. */
  @inline
  findsRepeats(): bool {
    return (flags & layout.MASKED) !== 0;
  }

  @inline
  byteAt(index: i32): i32 {
    return foldedByte(scratch + layout.FOLDING, index);
  }

  @inline
  countMatched(shift: i32, known: i32): i32 {
    // A signature's mismatch counts as no work, since without shift rules it is no use to stop skipping.
    if (flags & layout.MASKED) return countEqual(this, shift, 0) === length ? length : 0;
    // In the middle of a code unit, the ignored bits would lie on the wrong bytes.
    const mayCompareRaw =
      length <= MAX_LENGTH_TO_COMPARE_RAW && !(flags & layout.EVEN_SHIFTS && shift & 1);
    if (mayCompareRaw && this.bitsDecide() && countEqual(this, shift, known) === length)
      return length;
    for (let index = length - 1; index >= known; index--)
      if (this.byteAt(shift + index) !== <i32>load<u8>(scratch + index, layout.NEEDLE))
        return length - 1 - index;
    return length;
  }
}
