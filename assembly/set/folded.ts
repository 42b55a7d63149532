// A folded copy of the window, made only where candidates lie.

import {
  BYTE_FOLDS,
  FOLD_KIND,
  FOLDED,
  SET_FOLDING,
  SET_FOLDS_ONLY_ASCII,
} from '../../src/kernel/layout';
import { FOLD_BYTES, FOLD_UTF8, FOLD_UTF16LE } from '../../src/text/format';
import { scratch, text } from '../call';
import { foldCharacter, notAsciiBits } from '../fold';

/** Folds from `start` to `end` or a little further, and gives how far. It spoils no byte past that. */
export function foldRange(set: usize, start: i32, end: i32): i32 {
  const folding = set + load<i32>(set, SET_FOLDING);
  const kind = load<i32>(folding, FOLD_KIND);
  const notAscii = load<i32>(set, SET_FOLDS_ONLY_ASCII) ? i8x16.splat(0) : notAsciiBits(kind);
  const folded = scratch + FOLDED;
  let index = start;
  while (index < end) {
    const bytes = v128.load(text + index);
    if (!v128.any_true(v128.and(bytes, notAscii))) {
      // This folds letters that no needle has too, which changes no comparison.
      const isUpper = i8x16.lt_s(i8x16.add(bytes, i8x16.splat(0x3f)), i8x16.splat(-102));
      v128.store(folded + index, v128.or(bytes, v128.and(isUpper, i8x16.splat(0x20))));
      index += 16;
    } else index = foldCharacters(folding, kind, index, min(index + 16, end));
  }
  return index;
}

/** Where folding can start, no earlier than the character at `earliest`, to reach the byte at `index`. */
export function foldingStart(set: usize, earliest: i32, index: i32): i32 {
  if (load<i32>(set + load<i32>(set, SET_FOLDING), FOLD_KIND) !== FOLD_UTF8) return earliest;
  let start = index;
  while (start > earliest && (load<u8>(text + start) & 0xc0) === 0x80) start--;
  return start;
}

function foldCharacters(folding: usize, kind: i32, start: i32, end: i32): i32 {
  const folded = scratch + FOLDED;
  let index = start;
  while (index < end) {
    const word = load<u32>(text + index);
    const byte = word & 0xff;
    if (kind === FOLD_BYTES || (kind === FOLD_UTF8 && byte < 0xc0)) {
      store<u8>(folded + index++, load<u8>(folding + byte, BYTE_FOLDS));
      continue;
    }
    const highByte = kind === FOLD_UTF16LE ? word >> 8 : word;
    let length =
      kind === FOLD_UTF8 ? min(clz(~(word << 24)), 4) : (highByte & 0xfc) === 0xd8 ? 4 : 2;
    const character = foldCharacter(folding, text + index, length);
    // What does not fold may be no character, and then the next unit may start one.
    const isPair = kind === FOLD_UTF8 && length === 2 && (word & 0xc000) === 0x8000;
    if (!isPair && (character ^ word) << (32 - 8 * length) === 0)
      length = kind === FOLD_UTF8 ? 1 : 2;
    if (length & 1) store<u8>(folded + index + length - 1, character >> (8 * length - 8));
    if (length > 1) store<u16>(folded + index, character);
    if (length === 4) store<u32>(folded + index, character);
    index += length;
  }
  return index;
}
