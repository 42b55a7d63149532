/** 1 searches forward, comparing from the right. -1 is its mirror image. */
export type Direction = 1 | -1;

/** Shifts are in bytes. The examples are for a forward search for `abcab`. */
export interface ShiftTables {
  /**
   * For each byte, how far its nearest copy lies from the end where the comparison starts, or m if
   * there is none: `b` 0, `a` 1, `c` 2, others 5. Less the bytes matched, that is the shift.
   */
  readonly badCharacter: Int32Array;
  /**
   * For each number of symbols matched, the least shift that keeps them matched and brings another
   * symbol under the mismatch: 1, 5, 3, 3, 3. Then, for a whole match, the needle's period: 3.
   */
  readonly goodSuffix: Int32Array;
}

/** Takes O(m). With a `unitSize` of 2 the symbols are UTF-16 code units, so shifts stay even. */
export function buildShiftTables(
  bytes: Uint8Array,
  unitSize: number,
  direction: Direction,
): ShiftTables {
  const compared = new Uint8Array(bytes);
  if (direction === 1) compared.reverse();
  const badCharacter = new Int32Array(256).fill(compared.length);
  for (let index = compared.length - 1; index >= 0; index--) badCharacter[compared[index]] = index;
  const symbols = unitSize === 1 ? compared : new Uint16Array(compared.buffer);
  return { badCharacter, goodSuffix: buildGoodSuffix(symbols, unitSize) };
}

/** `symbols` is the needle in the order of comparison, so a good suffix is a prefix of it. */
function buildGoodSuffix(symbols: Uint8Array | Uint16Array, unitSize: number): Int32Array {
  const length = symbols.length;
  const overlaps = selfOverlaps(symbols);
  const shifts = new Int32Array(length + 1).fill(length * unitSize);
  // A shift that is a period of the needle fits every match that reaches past its overlap.
  for (let shift = 1, matched = length; shift < length; shift++) {
    if (overlaps[shift] !== length - shift) continue;
    for (; matched >= length - shift; matched--) shifts[matched] = shift * unitSize;
  }
  // Any other shift fits exactly one: where the overlap ends in a different symbol.
  for (let shift = length - 1; shift > 0; shift--) {
    shifts[overlaps[shift]] = Math.min(shifts[overlaps[shift]], shift * unitSize);
  }
  return shifts;
}

/** For each shift, how many symbols the needle has in common with itself so shifted (Z values). */
function selfOverlaps(symbols: Uint8Array | Uint16Array): Int32Array {
  const length = symbols.length;
  const overlaps = new Int32Array(length);
  for (let shift = 1, boxStart = 0, boxEnd = 0; shift < length; shift++) {
    let common = shift < boxEnd ? Math.min(overlaps[shift - boxStart], boxEnd - shift) : 0;
    while (shift + common < length && symbols[common] === symbols[shift + common]) common++;
    overlaps[shift] = common;
    if (shift + common > boxEnd) {
      boxStart = shift;
      boxEnd = shift + common;
    }
  }
  return overlaps;
}

/**
 * For each length from 0 to m, the length of the longest proper prefix of the needle that is also
 * a suffix of its first `length` symbols. For `abab`: 0, 0, 0, 1, 2.
 */
export function buildPrefixFunction(symbols: ArrayLike<unknown>): Int32Array {
  const borders = new Int32Array(symbols.length + 1);
  for (let length = 2, border = 0; length <= symbols.length; length++) {
    const symbol = symbols[length - 1];
    while (border > 0 && symbols[border] !== symbol) border = borders[border];
    if (symbols[border] === symbol) border++;
    borders[length] = border;
  }
  return borders;
}
