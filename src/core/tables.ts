// The tables of Boyer–Moore's two rules, which say how far a needle may shift.

/** The examples are for the needle `abcab`. */
export interface ShiftTables {
  /**
   * For each byte, how far its nearest copy lies from the right end, or m if
   * there is none: `b` 0, `a` 1, `c` 2, others 5. Less the bytes matched, that is the shift.
   */
  readonly badCharacter: Int32Array;
  /**
   * For each number of bytes matched, the least shift that keeps them matched and brings another
   * byte under the mismatch: 1, 5, 3, 3, 3. Then, for a whole match, the needle's period: 3.
   */
  readonly goodSuffix: Int32Array;
}

/** Takes O(m). */
export function buildShiftTables(bytes: Uint8Array): ShiftTables {
  // The needle in the order of comparison, so that a good suffix is a prefix of it.
  const compared = new Uint8Array(bytes).reverse();
  const { length } = compared;
  const badCharacter = new Int32Array(256).fill(length);
  for (let index = length - 1; index >= 0; index--) badCharacter[compared[index]] = index;

  const overlaps = selfOverlaps(compared);
  const goodSuffix = new Int32Array(length + 1).fill(length);
  // A shift that is a period of the needle fits every match that reaches past its overlap.
  for (let shift = 1, matched = length; shift < length; shift++) {
    if (overlaps[shift] !== length - shift) continue;
    for (; matched >= length - shift; matched--) goodSuffix[matched] = shift;
  }
  // Any other shift fits exactly one: where the overlap ends in a different byte.
  for (let shift = length - 1; shift > 0; shift--)
    goodSuffix[overlaps[shift]] = Math.min(goodSuffix[overlaps[shift]], shift);
  return { badCharacter, goodSuffix };
}

/** For each shift, how many bytes the needle has in common with itself so shifted (Z values). */
function selfOverlaps(bytes: Uint8Array): Int32Array {
  const { length } = bytes;
  const overlaps = new Int32Array(length);
  for (let shift = 1, boxStart = 0, boxEnd = 0; shift < length; shift++) {
    let common = shift < boxEnd ? Math.min(overlaps[shift - boxStart], boxEnd - shift) : 0;
    while (shift + common < length && bytes[common] === bytes[shift + common]) common++;
    overlaps[shift] = common;
    if (shift + common > boxEnd) {
      boxStart = shift;
      boxEnd = shift + common;
    }
  }
  return overlaps;
}
