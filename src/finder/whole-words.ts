// Whether a match stands alone: the characters on either side of it are no word characters.

import type { Encoding } from '../text/encodings.js';
import { type ByteReader, createReader, isContinuation, leadingOnes } from '../text/folding.js';
import { FOLD_UTF16LE } from '../text/format.js';
import type { TextAtHand } from './cursor.js';

/** The longest character, which is how far beside a match the test reads. */
export const NEIGHBOUR_LENGTH = 4;
/** What a reader gives outside the text, and the code point of bytes that are no character. */
const NOTHING = -1;
/** What a reader gives for a byte of a stream that has not come yet. */
const NOT_YET = -2;

/** Variation selectors and the keycap are marks too, but follow emoji. */
const WORD_CHARACTER = /(?![\ufe00-\ufe0f]|\u20e3)[\p{L}\p{M}\p{N}_]/u;
/** By the length of a UTF-8 sequence. Anything less has a shorter form, and is invalid. */
const MIN_CODE_POINT = [0, 0, 0x80, 0x800, 0x10000];
const UNKNOWN = 0;
const WORD = 1;
const OTHER = 2;
let basicPlane: Uint8Array | undefined;

export function isWordBefore(encoding: Encoding, block: TextAtHand, offset: number): boolean {
  const at = offset - block.start;
  const unit = at > 0 ? plainUnit(encoding, block, at - 1) : NOTHING;
  if (unit < 0x80) return isWordCharacter(unit);
  return isWordCharacter(codePointBefore(encoding, readerOf(block), bytePosition(block, at)));
}

/** `undefined` means that a later block must decide. */
export function isWordAt(
  encoding: Encoding,
  block: TextAtHand,
  offset: number,
): boolean | undefined {
  const at = offset - block.start;
  const unit = offset < block.end ? plainUnit(encoding, block, at) : 0x80;
  const after =
    unit < 0x80 ? unit : codePointAt(encoding, readerOf(block), bytePosition(block, at));
  return after === NOT_YET ? undefined : isWordCharacter(after);
}

/** The unit at an index if it may be ASCII, which most neighbours are and which needs no decoding. */
function plainUnit({ unitSize }: Encoding, { text }: TextAtHand, at: number): number {
  if (typeof text === 'string') return text.charCodeAt(at);
  return unitSize === 1 ? text[at] : 0x80;
}

function bytePosition({ text }: TextAtHand, at: number): number {
  return typeof text === 'string' ? 2 * at : at;
}

function readerOf(block: TextAtHand): ByteReader {
  const read = createReader(undefined, block.text, 0);
  const size = bytePosition(block, block.text.length);
  const beyond = block.isFinal ? NOTHING : NOT_YET;
  return (index: number): number => (index < 0 ? NOTHING : index < size ? read(index) : beyond);
}

function isWordCharacter(codePoint: number): boolean {
  if (codePoint < 0) return false;
  if (codePoint > 0xffff) return WORD_CHARACTER.test(String.fromCodePoint(codePoint));
  basicPlane ??= new Uint8Array(0x10000);
  if (basicPlane[codePoint] === UNKNOWN)
    basicPlane[codePoint] = WORD_CHARACTER.test(String.fromCharCode(codePoint)) ? WORD : OTHER;
  return basicPlane[codePoint] === WORD;
}

function codePointAt(encoding: Encoding, read: ByteReader, at: number): number {
  if (encoding.unitSize === 2) {
    const unit = unitAt(encoding, read, at);
    if (!isSurrogate(unit, 0xd800)) return unit;
    const next = unitAt(encoding, read, at + 2);
    return isSurrogate(next, 0xdc00) ? pair(unit, next) : Math.min(next, NOTHING);
  }
  const byte = read(at);
  if (byte < 0x80) return byte;
  return encoding.characters
    ? (encoding.characters[byte]?.charCodeAt(0) ?? NOTHING)
    : utf8At(read, at);
}

function codePointBefore(encoding: Encoding, read: ByteReader, at: number): number {
  if (encoding.unitSize === 2) {
    const unit = unitAt(encoding, read, at - 2);
    if (!isSurrogate(unit, 0xdc00)) return unit;
    const previous = unitAt(encoding, read, at - 4);
    return isSurrogate(previous, 0xd800) ? pair(previous, unit) : NOTHING;
  }
  const byte = read(at - 1);
  if (byte < 0x80) return byte;
  if (encoding.characters) return codePointAt(encoding, read, at - 1);
  let start = at - 1;
  while (start > at - NEIGHBOUR_LENGTH && isContinuation(read(start))) start--;
  const lead = read(start);
  return lead >= 0xc0 && start + leadingOnes(lead) === at ? utf8At(read, start) : NOTHING;
}

function utf8At(read: ByteReader, at: number): number {
  const length = leadingOnes(read(at));
  if (length < 2 || length > 4) return NOTHING;
  let codePoint = read(at) & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    const byte = read(at + index);
    if (!isContinuation(byte)) return Math.min(byte, NOTHING);
    codePoint = (codePoint << 6) | (byte & 0x3f);
  }
  return codePoint < MIN_CODE_POINT[length] || codePoint > 0x10ffff ? NOTHING : codePoint;
}

function unitAt({ foldKind }: Encoding, read: ByteReader, at: number): number {
  const first = read(at);
  const second = read(at + 1);
  if (first < 0 || second < 0) return Math.min(first, second);
  return foldKind === FOLD_UTF16LE ? first | (second << 8) : (first << 8) | second;
}

function isSurrogate(unit: number, first: number): boolean {
  return unit >= first && unit < first + 0x400;
}

function pair(high: number, low: number): number {
  return 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff);
}
