// Whether a match stands alone: the characters on either side of it are no word characters.

import type { Encoding } from '../pattern/encodings.js';
import { FOLD_UTF16LE } from '../pattern/fold-format.js';
import { type ByteReader, isContinuation, leadingOnes } from '../pattern/folding.js';

/** The longest character, which is how far beside a match the test reads. */
export const NEIGHBOUR_LENGTH = 4;
/** What a reader gives outside the text, and the code point of bytes that are no character. */
export const NOTHING = -1;
/** What a reader gives for a byte of a stream that has not come yet. */
export const NOT_YET = -2;

const WORD_CHARACTER = /[\p{L}\p{M}\p{N}_]/u;
/** By the length of a UTF-8 sequence. Anything less has a shorter form, and is invalid. */
const MIN_CODE_POINT = [0, 0, 0x80, 0x800, 0x10000];
const UNKNOWN = 0;
const WORD = 1;
const OTHER = 2;
let basicPlane: Uint8Array | undefined;

/** For the match from the byte `start` to `end`. `undefined` means that later bytes must decide. */
export function isWholeWord(
  encoding: Encoding,
  read: ByteReader,
  start: number,
  end: number,
): boolean | undefined {
  if (isWordCharacter(codePointBefore(encoding, read, start))) return false;
  const after = codePointAt(encoding, read, end);
  return after === NOT_YET ? undefined : !isWordCharacter(after);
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
