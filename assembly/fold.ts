// Reads the text as if its letters were folded, without writing to it. The twin of `foldedByte`
// in src/pattern/folding.ts.

import { BYTE_FOLDS, FOLD_TABLE_BITS, FOLD_TABLE_OFFSET } from '../src/engine/wasm/layout';
import { FOLD_BYTES, FOLD_UTF8, FOLD_UTF16LE, HASH_MULTIPLIER } from '../src/pattern/fold-format';
import { field } from './scratch';

export function foldedByte(scratch: usize, kind: i32, text: usize, index: i32): i32 {
  const byte = <i32>load<u8>(text + index);
  if (kind === FOLD_BYTES || (kind === FOLD_UTF8 && byte < 0x80)) {
    return load<u8>(scratch + byte, BYTE_FOLDS);
  }
  let start = index;
  let length = 2;
  if (kind === FOLD_UTF8) {
    const earliest = max(index - 3, 0);
    while (start > earliest && (load<u8>(text + start) & 0xc0) === 0x80) start--;
    length = clz(~((<i32>load<u8>(text + start)) << 24));
    if (length < 2 || length > 4 || start + length <= index) return byte;
  } else {
    start = index & ~1;
    const highByte = text + start + (kind === FOLD_UTF16LE ? 1 : 0);
    if (start >= 2 && (load<u8>(highByte) & 0xfc) === 0xdc) {
      start -= 2;
      length = 4;
    }
  }
  const character = load<u32>(text + start) & (<u32>0xffffffff >> (32 - 8 * length));
  return (foldCharacter(scratch, character) >> (8 * (index - start))) & 0xff;
}

function foldCharacter(scratch: usize, character: u32): u32 {
  const table = scratch + field(scratch, FOLD_TABLE_OFFSET);
  const bits = field(scratch, FOLD_TABLE_BITS);
  let slot = (character * <u32>HASH_MULTIPLIER) >> (32 - bits);
  while (true) {
    const key = load<u32>(table + (slot << 3));
    if (key === 0) return character;
    if (key === character) return load<u32>(table + (slot << 3), 4);
    slot = (slot + 1) & ((1 << bits) - 1);
  }
}
