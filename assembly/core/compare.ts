// The comparison at one shift, from right to left.

import { NEEDLE } from '../../src/core/layout';
import { length, scratch, text } from './call';

/**
 * How the search compares the needle with the text. Its loops are generic, and are compiled anew for each
 * comparer, so `Exact` pays nothing for the one in ../folded.ts.
 */
export interface Comparer {
  /** The bits of the needle's byte at `position` that the skip loop must not test. */
  ignoredBits(position: i32): i32;
  /** Sets those bits in 16 bytes of text. */
  ignore(bytes: v128, ignoredBits: v128): v128;
  /** Whether bytes that are equal but for those bits are a match. */
  bitsDecide(): bool;
  /** Whether the two shift rules hold. */
  hasShiftRules(): bool;
  /** Whether `reportRepeats` may be used, which compares the text with itself, byte for byte. */
  findsRepeats(): bool;
  /** The text's byte as the needle is compared with it. */
  byteAt(index: i32): i32;
  /** How many bytes match before the first mismatch, or the needle's length. The first `known` need no look. */
  countMatched(shift: i32, known: i32): i32;
}

@unmanaged
export class Exact {
  @inline
  ignoredBits(_position: i32): i32 {
    return 0;
  }

  @inline
  ignore(bytes: v128, _ignoredBits: v128): v128 {
    return bytes;
  }

  @inline
  bitsDecide(): bool {
    return true;
  }

  @inline
  hasShiftRules(): bool {
    return true;
  }

  @inline
  findsRepeats(): bool {
    return true;
  }

  @inline
  byteAt(index: i32): i32 {
    return load<u8>(text + index);
  }

  @inline
  countMatched(shift: i32, known: i32): i32 {
    return countEqual(this, shift, known);
  }
}

/** As `countMatched`, for bytes that are equal but for ignored bits. It takes 16 at a time. */
export function countEqual<Kind extends Comparer>(comparer: Kind, shift: i32, known: i32): i32 {
  for (let end = length; end > known; end -= 16) {
    const start = max(end - 16, 0);
    // The ignored bits follow the needle. `Exact` has none, and does not use what is loaded here.
    const ignored = v128.load(scratch + length + start, NEEDLE);
    const equal = i8x16.eq(
      comparer.ignore(v128.load(text + shift + start), ignored),
      comparer.ignore(v128.load(scratch + start, NEEDLE), ignored),
    );
    const unequal = ~i8x16.bitmask(equal) & ((1 << (end - start)) - 1);
    if (unequal !== 0) return length - start - 32 + clz(unequal);
  }
  return length;
}
