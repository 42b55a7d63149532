// Reads the text as if its letters were folded, without writing to it. The twin of `foldedByte`
// in src/text/folding.ts.

import * as layout from '../src/core/layout';
import { text } from './core/call';

export function foldedByte(folding: usize, index: i32): i32 {
  const kind = load<i32>(folding, layout.FOLD_KIND);
  const byte = <i32>load<u8>(text + index);
  if (kind === layout.FOLD_BYTES || (kind === layout.FOLD_UTF8 && byte < 0x80)) {
    return load<u8>(folding + byte, layout.BYTE_FOLDS);
  }
  let start = index;
  let length = 2;
  if (kind === layout.FOLD_UTF8) {
    const earliest = max(index - 3, 0);
    while (start > earliest && (load<u8>(text + start) & 0xc0) === 0x80) start--;
    length = clz(~((<i32>load<u8>(text + start)) << 24));
    if (length < 2 || length > 4 || start + length <= index) return byte;
  } else {
    start = index & ~1;
    const highByte = text + start + (kind === layout.FOLD_UTF16LE ? 1 : 0);
    if (start >= 2 && (load<u8>(highByte) & 0xfc) === 0xdc) {
      start -= 2;
      length = 4;
    }
  }
  return (foldCharacter(folding, text + start, length) >> (8 * (index - start))) & 0xff;
}

/** The folded bytes of the character of 2 to 4 bytes at `at`, the first lowest. */
export function foldCharacter(folding: usize, at: usize, length: i32): u32 {
  return Folds.lookUp(folding, load<u32>(at) & (<u32>0xffffffff >> (32 - 8 * length)));
}

// A class, because standard TypeScript tools accept `@inline` only on methods.
export class Folds {
  @inline
  static lookUp(folding: usize, character: u32): u32 {
    const bits = load<i32>(folding, layout.FOLD_TABLE_BITS);
    let slot = (character * <u32>layout.HASH_MULTIPLIER) >> (32 - bits);
    while (true) {
      const key = load<u32>(folding + (slot << 3), layout.FOLD_TABLE);
      if (key === 0) return character;
      if (key === character) return load<u32>(folding + (slot << 3), layout.FOLD_TABLE + 4);
      slot = (slot + 1) & ((1 << bits) - 1);
    }
  }
}

/** The bits that are 0 in any 16 bytes of ASCII. */
export function notAsciiBits(kind: i32): v128 {
  if (kind === layout.FOLD_BYTES || kind === layout.FOLD_UTF8) return i8x16.splat(<i8>0x80);
  return i16x8.splat(<i16>(kind === layout.FOLD_UTF16LE ? 0xff80 : 0x80ff));
}
