// A list of needles as people save one.

import { isUtf8 } from 'node:buffer';
import { detectFormat } from '../lines/text-format.js';
import { describeError } from './errors.js';

/**
 * What `read` makes of each line that is not blank. The list is UTF-8, or UTF-16 by its byte-order
 * mark. If it is neither, it may be in the encoding that `label` names for the files.
 */
export function decodeList<Needle>(
  bytes: Uint8Array,
  label: string | undefined,
  read: (line: string) => Needle,
): Needle[] {
  let format = detectFormat(bytes, undefined);
  if (format.markLength === 0 && (!isUtf8(bytes) || bytes.includes(0)))
    format = detectFormat(bytes, label);
  const { name, unitSize } = format.encoding;
  const text = format.decode(bytes.subarray(format.markLength));
  // U+FFFD stands for bad bytes, unless the list really holds it.
  const isValid =
    !text.includes('\ufffd') ||
    (unitSize === 1 ? name === 'utf-8' && isUtf8(bytes) : isUtf16(bytes, name));
  return text.split(/\r\n?|\n/).flatMap((line: string, place: number): Needle[] => {
    try {
      if (line.includes('\0'))
        throw new Error(
          'it has NUL characters, as UTF-16 without a byte-order mark, UTF-32 and binary files do; save the list as UTF-8',
        );
      if (!isValid && line.includes('\ufffd'))
        throw new Error(`it is not valid ${name.toUpperCase()}; save the list as UTF-8`);
      // Lists that were joined together have a mark at the start of each.
      return line.trim() === '' ? [] : [read(line.replace(/^\ufeff+/, ''))];
    } catch (error) {
      throw new Error(`line ${place + 1}: ${describeError(error)}`);
    }
  });
}

function isUtf16(bytes: Uint8Array, name: string): boolean {
  try {
    new TextDecoder(name, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
