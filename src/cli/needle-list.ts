// The lines of a file that lists needles.

import { isUtf8 } from 'node:buffer';
import { MAX_NEEDLE_LENGTH } from '../core/needle.js';
import { MAX_NEEDLES, MAX_SET_LENGTH } from '../set/compile.js';
import { ChunkDecoder, detectFormat, type TextFormat } from '../text/decoding.js';
import { describeError } from './errors.js';
import { hasOnlyReturns } from './line-ends.js';

export const LIST_TOO_LONG = 'needles must be at most 128 MiB in all';
export const NEEDLE_TOO_LONG = 'a needle must be at most 16 MiB';

/** A list is decoded this much at a time, so that counting its lines takes little memory. */
const PIECE_LENGTH = 256 * 1024;
/** The longest needle, in hex with white space. A file that is no list may be one far longer line. */
const MAX_LINE_LENGTH = 4 * MAX_NEEDLE_LENGTH;

interface ListKind {
  readonly isHex: boolean;
  /** Whether blank lines are read, or skipped. */
  readonly takesBlanks: boolean;
}

/**
 * Calls `read` with each line and its number. The list is UTF-8, or UTF-16 by its
 * byte-order mark. If it is neither, it may be in the encoding that `label` names for the files.
 */
export function readList(
  bytes: Uint8Array,
  label: string | undefined,
  kind: ListKind,
  read: (line: string, number: number) => void,
): void {
  let format = detectFormat(bytes, undefined);
  if (format.markLength === 0 && (!isUtf8(bytes) || bytes.includes(0)))
    format = detectFormat(bytes, label);
  if (bytes.length > 2 * MAX_NEEDLES) refuseTooMany(bytes, format, kind);
  const { name } = format.encoding;
  let isValid: boolean | undefined;
  forEachLine(bytes, format, kind, (line: string, number: number): void => {
    try {
      if (line.includes('\0'))
        throw new Error(
          'it has NUL characters, as UTF-16 without a byte-order mark, UTF-32 and binary files do; save the list as UTF-8',
        );
      // U+FFFD stands for bad bytes, unless the list really holds it.
      if (line.includes('\ufffd') && !(isValid ??= isUnicode(bytes, name)))
        throw new Error(`it is not valid ${name.toUpperCase()}; save the list as UTF-8`);
      // Lists that were joined together have a mark at the start of each.
      read(line[0] === '\ufeff' ? line.replace(/^\ufeff+/, '') : line, number);
    } catch (error) {
      throw new Error(`line ${number}: ${describeError(error)}`);
    }
  });
}

/** Before any needle is kept. A code unit is at least a byte, and a byte in hex at most three. */
function refuseTooMany(bytes: Uint8Array, format: TextFormat, kind: ListKind): void {
  let [count, length] = [0, 0];
  forEachLine(bytes, format, kind, (line: string): void => {
    if (line !== '' && ++count > MAX_NEEDLES)
      throw new Error(`a list must have at most ${MAX_NEEDLES} needles, but has more`);
    length += kind.isHex ? line.trim().length / 3 : line.length;
    if (length > MAX_SET_LENGTH) throw new Error(LIST_TOO_LONG);
  });
}

function forEachLine(
  bytes: Uint8Array,
  format: TextFormat,
  { takesBlanks, isHex }: ListKind,
  visit: (line: string, number: number) => void,
): void {
  const decoder = new ChunkDecoder(format.encoding);
  const lineEnd = hasOnlyReturns(bytes, format) ? /\r\n?|\n/ : /\r?\n/;
  // Other white space, such as a no-break space, is seldom there by accident.
  const blank = isHex ? /^\s*$/ : /^[ \t\r\ufeff]*$/;
  let [rest, heldReturn, number] = ['', '', 0];
  for (let start = 0; start <= bytes.length; start += PIECE_LENGTH) {
    const isLast = start + PIECE_LENGTH > bytes.length;
    const piece = decoder.push(bytes.subarray(start, start + PIECE_LENGTH));
    const text = heldReturn + piece + (isLast ? decoder.end() : '');
    // The piece's end may cut a CRLF in two.
    heldReturn = !isLast && text.endsWith('\r') ? '\r' : '';
    const lines = text.slice(0, text.length - heldReturn.length).split(lineEnd);
    lines[0] = rest + lines[0];
    // What follows the last line end is a line only if it has text.
    rest = isLast && lines.at(-1) !== '' ? '' : (lines.pop() as string);
    if (rest.length > MAX_LINE_LENGTH)
      throw new Error(`line ${number + lines.length + 1}: ${NEEDLE_TOO_LONG}`);
    for (const line of lines)
      if (++number && (takesBlanks || !blank.test(line))) visit(line, number);
  }
}

function isUnicode(bytes: Uint8Array, name: string): boolean {
  if (!name.startsWith('utf-16')) return name === 'utf-8' && isUtf8(bytes);
  try {
    new TextDecoder(name, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
