// Takes the accents out of a text. The twin of src/kernel/strip.ts.

import * as layout from '../src/kernel/layout';
import { foldCharacter, notAsciiBits } from './fold';

/**
 * Writes the characters that start in the first `size` of the `room` bytes at `text` to `STRIPPED`,
 * as the folding at `table` maps them. `marks` is how many marks came just before.
 */
export function strip(
  scratch: usize,
  table: usize,
  text: usize,
  size: i32,
  room: i32,
  marks: i32,
): void {
  const kind = load<i32>(table, layout.FOLD_KIND);
  const unitSize = kind === layout.FOLD_BYTES || kind === layout.FOLD_UTF8 ? 1 : 2;
  const notAscii = notAsciiBits(kind);
  const notAsciiUnit = unitSize === 1 ? 0x80 : i16x8.extract_lane_u(notAscii, 0);
  let read = 0;
  let written = 0;
  let changes = 0;
  while (read < size) {
    const bytes = v128.load(text + read);
    v128.store(scratch + written, bytes, layout.STRIPPED);
    const plain = ctz(~i8x16.bitmask(i8x16.eq(v128.and(bytes, notAscii), i8x16.splat(0))));
    if (plain === 16 && read + 16 <= size) {
      read += 16;
      written += 16;
      marks = 0;
      continue;
    }
    const passed = min(plain & -unitSize, size - read);
    read += passed;
    written += passed;
    if (passed > 0) marks = 0;
    // The characters beyond ASCII that follow.
    while (read < size) {
      const word = load<u32>(text + read);
      let length = 1;
      if (unitSize === 2) {
        length = ((kind === layout.FOLD_UTF16LE ? word >> 8 : word) & 0xfc) === 0xd8 ? 4 : 2;
      } else if (kind === layout.FOLD_UTF8) length = max(min(clz(~(word << 24)), 4), 1);
      length = min(length, room - read);
      const character = word & (<u32>0xffffffff >> (32 - 8 * length));
      let base = foldCharacter(table, text + read, length);
      const isMark = base === <u32>layout.COMBINING_MARK && base !== character;
      marks = isMark ? min(marks + 1, layout.MAX_MARKS + 1) : 0;
      let baseLength = length;
      if (isMark) {
        base = character;
        if (marks <= layout.MAX_MARKS) baseLength = 0;
      } else if (base === character) {
        // These bytes may not be valid text, and then the next unit may start a character.
        const strays = ((word & 0xc0c0c000) ^ 0x80808000) << (32 - 8 * length);
        if (kind !== layout.FOLD_UTF8 || strays !== 0) baseLength = length = min(unitSize, length);
      } else if (kind === layout.FOLD_UTF8) baseLength = (39 - clz(base)) >> 3;
      store<u32>(scratch + written, base, layout.STRIPPED);
      read += length;
      written += baseLength;
      if (baseLength !== length) {
        store<i32>(scratch + (changes << 3), written, layout.STRIP_CHANGES);
        store<i32>(scratch + (changes++ << 3), read, layout.STRIP_CHANGES + 4);
      }
      if ((load<u16>(text + read) & notAsciiUnit) === 0) break;
    }
  }
  store<i32>(scratch, read, layout.STRIP_RESULT);
  store<i32>(scratch, written, layout.STRIP_RESULT + 4);
  store<i32>(scratch, changes, layout.STRIP_RESULT + 8);
  store<i32>(scratch, marks, layout.STRIP_RESULT + 12);
}
