// How a file spells its text: the encoding, the byte-order mark and the line ends.

import { readCodePage } from '../pattern/code-pages.js';
import { type Encoding, resolveEncoding } from '../pattern/encodings.js';

export const MAX_MARK_LENGTH = 3;
/** Line ends and encodings are judged from this much text. */
export const SAMPLE_LENGTH = 64 * 1024;

const MARKS: Readonly<Record<string, readonly number[]>> = {
  'utf-8': [0xef, 0xbb, 0xbf],
  'utf-16le': [0xff, 0xfe],
  'utf-16be': [0xfe, 0xff],
};

export interface TextFormat {
  readonly encoding: Encoding;
  /** 0 without a byte-order mark. */
  readonly markLength: number;
  /** Bytes that are not text become U+FFFD. */
  decode(bytes: Uint8Array): string;
}

/** A label wins over the mark, except that plain `utf-16` leaves the byte order to it. */
export function detectFormat(head: Uint8Array, label: string | undefined): TextFormat {
  const marked = Object.keys(MARKS).find((name: string): boolean =>
    MARKS[name].every((byte: number, index: number): boolean => head[index] === byte),
  );
  const markDecides = label === undefined || (/^utf-?16$/i.test(label) && marked !== 'utf-8');
  const encoding = resolveEncoding(markDecides ? (marked ?? label) : label);
  const markLength = marked === encoding.name ? MARKS[marked].length : 0;
  return { encoding, markLength, decode: createDecoder(encoding.name) };
}

/** Whether more bytes must be read before the mark is known. */
export function mayBeginMark(head: Uint8Array): boolean {
  return Object.values(MARKS).some((mark: readonly number[]): boolean => mark[0] === head[0]);
}

/** The needle with its line feeds written as the text's line ends, if those are all of one kind. */
export function matchLineEnds(needle: string, head: Uint8Array, format: TextFormat): string {
  const text = format.decode(head.subarray(0, SAMPLE_LENGTH));
  // The sample's end may cut a CRLF in two.
  const sample = head.length >= SAMPLE_LENGTH ? text.replace(/\r$/, '') : text;
  const kinds = [...new Set(sample.match(/\r\n?|\n/g))];
  return kinds.length === 1 && !sample.includes('\0') ? needle.replaceAll('\n', kinds[0]) : needle;
}

function createDecoder(name: string): TextFormat['decode'] {
  if (name in MARKS) {
    const decoder = new TextDecoder(name, { ignoreBOM: true });
    return (bytes: Uint8Array): string => decoder.decode(bytes);
  }
  const characters = new Array<string>(256).fill('\ufffd');
  for (const [character, byte] of readCodePage(name)) characters[byte] = character;
  return (bytes: Uint8Array): string =>
    Array.from(bytes, (byte: number): string => characters[byte]).join('');
}
