// Takes the accents out of a text. The twin of src/finder/stripper.ts.

import * as layout from '../src/core/layout';
import { Folds, notAsciiBits } from './fold';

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
  const bias = v128.xor(notAscii, i8x16.splat(<i8>0x80));
  let read = 0;
  let written = 0;
  let changes = 0;
  while (read < size) {
    // A high bit marks each byte that is not ASCII.
    let marked: i32;
    while (true) {
      const bytes = v128.load(text + read);
      v128.store(scratch + written, bytes, layout.STRIPPED);
      marked = i8x16.bitmask(i8x16.add_sat_u(bytes, bias));
      if (marked !== 0 || read + 16 >= size) break;
      read += 16;
      written += 16;
      marks = 0;
    }
    const plain = ctz(marked | 0x10000);
    const passed = min(plain & -unitSize, size - read);
    read += passed;
    written += passed;
    if (passed > 0) marks = 0;
    // Most letters of Greek, Cyrillic, Hebrew and Arabic have two bytes and no accent.
    for (; kind === layout.FOLD_UTF8 && read + 2 <= size; read += 2, written += 2, marks = 0) {
      const pair: u32 = load<u16>(text + read);
      if ((pair & 0xc0e0) !== 0x80c0) break;
      const codePoint = ((pair & 0x1f) << 6) | ((pair >> 8) & 0x3f);
      if ((load<u8>(table + (codePoint >> 3), layout.BYTE_FOLDS) >> (codePoint & 7)) & 1) break;
      store<u16>(scratch + written, pair, layout.STRIPPED);
    }
    // The other characters beyond ASCII that follow.
    while (read < size && (load<u16>(text + read) & notAsciiUnit) !== 0) {
      const word = load<u32>(text + read);
      let length = 2;
      let baseLength = 2;
      let base = word & 0xffff;
      // Most are two bytes of UTF-8. A branch for those lets the processor run ahead of the table.
      const isCommon = kind === layout.FOLD_UTF8 && (word & 0xc0e0) === 0x80c0 && read + 2 <= room;
      if (!isCommon) {
        length = 1;
        if (unitSize === 2) {
          length = ((kind === layout.FOLD_UTF16LE ? word >> 8 : word) & 0xfc) === 0xd8 ? 4 : 2;
        } else if (kind === layout.FOLD_UTF8) length = max(min(clz(~(word << 24)), 4), 1);
        baseLength = length = min(length, room - read);
        base = word & (<u32>0xffffffff >> (32 - 8 * length));
      }
      const folded = Folds.lookUp(table, base);
      if (folded === base) {
        marks = 0;
        // These bytes may not be valid text, and then the next unit may start a character.
        if (!isCommon) {
          const strays = ((word & 0xc0c0c000) ^ 0x80808000) << (32 - 8 * length);
          if (kind !== layout.FOLD_UTF8 || strays !== 0)
            baseLength = length = min(unitSize, length);
        }
      } else if (folded === <u32>layout.COMBINING_MARK) {
        marks = min(marks + 1, layout.MAX_MARKS + 1);
        if (marks <= layout.MAX_MARKS) baseLength = 0;
      } else {
        marks = 0;
        base = folded;
        if (kind === layout.FOLD_UTF8) baseLength = (39 - clz(base)) >> 3;
      }
      store<u32>(scratch + written, base, layout.STRIPPED);
      read += length;
      written += baseLength;
      if (baseLength !== length) {
        store<i32>(scratch + (changes << 3), written, layout.STRIP_CHANGES);
        store<i32>(scratch + (changes++ << 3), read, layout.STRIP_CHANGES + 4);
      }
    }
  }
  store<i32>(scratch, read, layout.STRIP_RESULT);
  store<i32>(scratch, written, layout.STRIP_RESULT + 4);
  store<i32>(scratch, changes, layout.STRIP_RESULT + 8);
  store<i32>(scratch, marks, layout.STRIP_RESULT + 12);
}
