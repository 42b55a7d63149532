// Where characters start and end, in UTF-8, UTF-16 and strings.

import { FOLD_UTF8, FOLD_UTF16LE } from '../core/layout.js';
import type { Text } from '../input/text.js';
import type { Encoding } from './encodings.js';

/** The most bytes in a character, and a whole number of code units. */
export const MAX_CHARACTER = 4;
/** The most bytes that one code unit of a string takes in UTF-8. */
export const MAX_UTF8_BYTES_PER_UNIT = 3;
/** Stands for bytes that are not valid text. */
export const NO_CHARACTER = -1;
/** By the length of a UTF-8 sequence. Anything less has a shorter form, and is invalid. */
const MIN_CODE_POINT = [0, 0, 0x80, 0x800, 0x10000];

export type ByteReader = (index: number) => number;

export function readerOf(text: Text): ByteReader {
  return typeof text === 'string'
    ? (index: number): number => (text.charCodeAt(index >>> 1) >> (8 * (index & 1))) & 0xff
    : (index: number): number => text[index];
}

function isHighSurrogate(unit: number): boolean {
  return unit >= 0xd800 && unit < 0xdc00;
}

export function endsInHighSurrogate(text: Text): boolean {
  return (
    typeof text === 'string' && text !== '' && isHighSurrogate(text.charCodeAt(text.length - 1))
  );
}

export function isLowSurrogate(unit: number): boolean {
  return unit >= 0xdc00 && unit < 0xe000;
}

/** How many units at the text's end start a character that is not whole. `origin` is the text's offset. */
export function cutLength(text: Text, { unitSize, foldKind }: Encoding, origin: number): number {
  const { length } = text;
  if (typeof text === 'string') return endsInHighSurrogate(text) ? 1 : 0;
  if (unitSize === 1) return foldKind === FOLD_UTF8 ? cutUtf8Length(text, length) : 0;
  const odd = (origin + length) & 1;
  const highByte = text[length - odd - (foldKind === FOLD_UTF16LE ? 1 : 2)];
  return isHighSurrogate(highByte << 8) ? odd + 2 : odd;
}

/** How many of the bytes before `end` start a character of UTF-8 that is not whole by then. */
export function cutUtf8Length(bytes: Uint8Array, end: number): number {
  let lead = end - 1;
  while (lead > 0 && lead > end - 3 && isContinuation(bytes[lead])) lead--;
  const length = lead < 0 ? 0 : leadingOnes(bytes[lead]);
  return length > 1 && lead + length > end ? end - lead : 0;
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** In UTF-8, the length of the sequence that a lead byte begins. */
export function leadingOnes(byte: number): number {
  return Math.clz32(~(byte << 24));
}

/** Whether a decoder that starts at `from` takes the byte `at` into one character with those before it. */
export function isInsideUtf8(bytes: Uint8Array, from: number, at: number): boolean {
  let start = at;
  while (start > from && start > at - 3 && isContinuation(bytes[start])) start--;
  const lead = bytes[start];
  if (start === at || lead < 0xc2 || lead > 0xf4 || start + leadingOnes(lead) <= at) return false;
  // These ranges leave out overlong forms, surrogates and all past U+10FFFF.
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  return bytes[start + 1] >= lowest && bytes[start + 1] <= highest;
}

/** `read` gives a negative number outside the text, and then so does this. */
export function codePointAt(encoding: Encoding, read: ByteReader, at: number): number {
  if (encoding.unitSize === 2) {
    const unit = unitAt(encoding, read, at);
    if (!isHighSurrogate(unit)) return unit;
    const next = unitAt(encoding, read, at + 2);
    return isLowSurrogate(next) ? pair(unit, next) : Math.min(next, NO_CHARACTER);
  }
  const byte = read(at);
  if (byte < 0x80) return byte;
  const code = encoding.characters?.charCodeAt(byte);
  return code === 0xfffd ? NO_CHARACTER : (code ?? utf8At(read, at));
}

export function codePointBefore(encoding: Encoding, read: ByteReader, at: number): number {
  if (encoding.unitSize === 2) {
    const unit = unitAt(encoding, read, at - 2);
    if (!isLowSurrogate(unit)) return unit;
    const previous = unitAt(encoding, read, at - 4);
    return isHighSurrogate(previous) ? pair(previous, unit) : NO_CHARACTER;
  }
  const byte = read(at - 1);
  if (byte < 0x80) return byte;
  if (encoding.characters) return codePointAt(encoding, read, at - 1);
  let start = at - 1;
  while (start > at - MAX_CHARACTER && isContinuation(read(start))) start--;
  const lead = read(start);
  return lead >= 0xc0 && start + leadingOnes(lead) === at ? utf8At(read, start) : NO_CHARACTER;
}

function utf8At(read: ByteReader, at: number): number {
  const length = leadingOnes(read(at));
  if (length < 2 || length > 4) return NO_CHARACTER;
  let codePoint = read(at) & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    const byte = read(at + index);
    if (!isContinuation(byte)) return Math.min(byte, NO_CHARACTER);
    codePoint = (codePoint << 6) | (byte & 0x3f);
  }
  return codePoint < MIN_CODE_POINT[length] || codePoint > 0x10ffff ? NO_CHARACTER : codePoint;
}

function unitAt({ foldKind }: Encoding, read: ByteReader, at: number): number {
  const first = read(at);
  const second = read(at + 1);
  if (first < 0 || second < 0) return Math.min(first, second);
  return foldKind === FOLD_UTF16LE ? first | (second << 8) : (first << 8) | second;
}

function pair(high: number, low: number): number {
  return 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff);
}
