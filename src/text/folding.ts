import { FOLD_BYTES, FOLD_UTF8, FOLD_UTF16LE } from '../core/layout.js';
import type { Text } from '../input/text.js';
import { type ByteReader, isContinuation, leadingOnes, readerOf } from './characters.js';

/**
 * Maps each case of the needle's letters to one of them, of the same length. A search that
 * ignores case is then an exact search of the text as read through this map.
 */
export interface FoldMap {
  /** One of the `FOLD_` constants: how to find the edges of a character. */
  readonly kind: number;
  /** The map for characters of one byte. */
  readonly byteFolds: Uint8Array;
  /** The map for longer ones, each packed into an int32 with its first byte lowest. */
  readonly characterFolds: ReadonlyMap<number, number>;
}

/** The map for one needle, with what the skip loops need to know of it. */
export interface Folding extends FoldMap {
  /** For each byte of the needle, the bits in which its cases differ. Skip loops ignore those. */
  readonly ignoredBits: Uint8Array;
  /** Whether any bytes that differ from the needle only in ignored bits are a match. */
  readonly ignoredBitsDecide: boolean;
}

/**
 * The byte at `index` of the folded text, which begins at `from`. It may read up to 3 bytes
 * past the text's end; they change only a cut character, which no match can hold.
 */
function foldedByte(folding: FoldMap, byteAt: ByteReader, from: number, index: number): number {
  const { kind } = folding;
  const byte = byteAt(index);
  if (kind === FOLD_BYTES || (kind === FOLD_UTF8 && byte < 0x80)) return folding.byteFolds[byte];
  let start = index;
  let length = 2;
  if (kind === FOLD_UTF8) {
    const earliest = Math.max(index - 3, from);
    while (start > earliest && isContinuation(byteAt(start))) start--;
    length = leadingOnes(byteAt(start));
    if (length < 2 || length > 4 || start + length <= index) return byte;
  } else {
    start -= (index - from) & 1;
    const highByte = byteAt(kind === FOLD_UTF16LE ? start + 1 : start);
    if (start > from && (highByte & 0xfc) === 0xdc) {
      start -= 2;
      length = 4;
    }
  }
  const character = packCharacter(byteAt, start, length);
  return ((folding.characterFolds.get(character) ?? character) >> (8 * (index - start))) & 0xff;
}

export function packCharacter(byteAt: ByteReader, start: number, length: number): number {
  let character = 0;
  for (let index = 0; index < length; index++) character |= byteAt(start + index) << (8 * index);
  return character;
}

export function pack(character: Uint8Array): number {
  return packCharacter((index: number): number => character[index], 0, character.length);
}

let identity: Uint8Array | undefined;

/** The `byteFolds` that changes nothing. */
export function unfoldedBytes(): Uint8Array {
  return (identity ??= new Uint8Array(256).map((_: number, byte: number): number => byte));
}

/** Reads the text's bytes as a needle is compared with them. A character starts at `from`. */
export function createReader(folding: FoldMap | undefined, text: Text, from: number): ByteReader {
  if (folding?.kind === FOLD_BYTES && typeof text !== 'string')
    return (index: number): number => folding.byteFolds[text[index]];
  const read = readerOf(text);
  return folding ? (index: number): number => foldedByte(folding, read, from, index) : read;
}
