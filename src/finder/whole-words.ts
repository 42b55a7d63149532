// What a whole word is: a match with no word character on either side.

import { type Text, widthOf } from '../input/bytes.js';
import {
  type ByteReader,
  codePointAt,
  codePointBefore,
  NO_CHARACTER,
  readerOf,
} from '../text/characters.js';
import type { Encoding } from '../text/encodings.js';

/** What a reader gives for a byte of a stream that has not come yet. */
const NOT_YET = -2;
/** Stands for a neighbour that must be decoded. */
const BEYOND_ASCII = 0x80;

/** Variation selectors and the keycap are marks too, but follow emoji. */
const WORD_CHARACTER = /(?![\ufe00-\ufe0f]|\u20e3)[\p{L}\p{M}\p{N}_]/u;
const [WORD, OTHER] = [1, 2];
/** What `WORD_CHARACTER` has said of each character up to U+FFFF, or 0 if it has not been asked. */
let verdicts: Uint8Array | undefined;

/** Tells whether a word goes on past the edge of a match, which is an index into the text. */
export class WordRule {
  constructor(private readonly encoding: Encoding) {}

  joinsBefore(text: Text, at: number): boolean {
    let before = at > 0 ? this.asciiAt(text, at - 1) : NO_CHARACTER;
    if (before >= BEYOND_ASCII)
      before = codePointBefore(this.encoding, boundedReader(text, true), widthOf(text) * at);
    return isWordCharacter(before);
  }

  /** `undefined` means that the next chunk must decide. */
  joinsAfter(text: Text, at: number, isFinal: boolean): boolean | undefined {
    if (at >= text.length) return isFinal ? false : undefined;
    let after = this.asciiAt(text, at);
    if (after >= BEYOND_ASCII)
      after = codePointAt(this.encoding, boundedReader(text, isFinal), widthOf(text) * at);
    return after === NOT_YET ? undefined : isWordCharacter(after);
  }

  /** Most neighbours are ASCII, which needs no decoding. */
  private asciiAt(text: Text, at: number): number {
    if (typeof text === 'string') return text.charCodeAt(at);
    return this.encoding.unitSize === 1 ? text[at] : BEYOND_ASCII;
  }
}

function boundedReader(text: Text, isFinal: boolean): ByteReader {
  const read = readerOf(text);
  const size = widthOf(text) * text.length;
  const beyond = isFinal ? NO_CHARACTER : NOT_YET;
  return (index: number): number =>
    index < 0 ? NO_CHARACTER : index < size ? read(index) : beyond;
}

function isWordCharacter(code: number): boolean {
  if (code >= BEYOND_ASCII) return isOtherWordCharacter(code);
  const lower = code | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || (code >= 0x30 && code <= 0x39) || code === 0x5f;
}

function isOtherWordCharacter(code: number): boolean {
  if (code > 0xffff) return WORD_CHARACTER.test(String.fromCodePoint(code));
  verdicts ??= new Uint8Array(0x10000);
  return (
    (verdicts[code] ||= WORD_CHARACTER.test(String.fromCharCode(code)) ? WORD : OTHER) === WORD
  );
}
