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

  // A border of a text is both a proper prefix and a suffix of it. This has the longest for each prefix of `compared`.
  const borders = new Int32Array(length + 1);
  const goodSuffix = new Int32Array(length + 1);
  let border = (borders[0] = -1);
  for (let end = 0; end < length; borders[++end] = ++border) {
    // A border that the next byte does not continue is a copy of `border` matched bytes, with another byte beside it
    // than the one that mismatched. That is the shift for so many matched bytes, and the nearest copy is met first.
    for (; border >= 0 && compared[border] !== compared[end]; border = borders[border])
      goodSuffix[border] ||= end - border;
  }
  // Without such a copy, the longest border of the whole needle that lies within the matched bytes can stay under them.
  for (let matched = length; matched >= 0; matched--) {
    if (border > matched) border = borders[border];
    goodSuffix[matched] ||= length - border;
  }
  return { badCharacter, goodSuffix };
}
