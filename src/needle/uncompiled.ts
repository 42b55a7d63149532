// A one-shot search of a short haystack, which is over before its needle could be compiled.

import { getHost } from '../kernel/host.js';
import { MAX_HOST_LENGTH } from './in-host.js';
import { scan } from './in-typescript.js';

/** Up to this many bytes, the host has searched them in the time that compiling takes. */
const MAX_SHORT_HAYSTACK = 1024;
/** The same for a naive loop. */
const MAX_SCANNED_HAYSTACK = 256;

/** One for each length, so that a string needs no new array. */
const asciiNeedles: Uint8Array[] = [];

/** The first offset, or -1; or nothing if the arguments need the usual way. */
export function indexOfUncompiled(haystack: unknown, needle: unknown): number | undefined {
  if (!(haystack instanceof Uint8Array) || haystack.length > MAX_SHORT_HAYSTACK) return undefined;
  const bytes = typeof needle === 'string' ? encodeAscii(needle) : needle;
  if (!(bytes instanceof Uint8Array) || bytes.length === 0 || bytes.length > MAX_HOST_LENGTH)
    return undefined;
  const { buffer } = getHost();
  if (buffer) return buffer.indexOf.call(haystack, bytes, 0);
  if (haystack.length > MAX_SCANNED_HAYSTACK) return undefined;
  return scan(bytes, haystack, 0, haystack.length - bytes.length);
}

function encodeAscii(text: string): Uint8Array | undefined {
  if (text.length > MAX_HOST_LENGTH) return undefined;
  const bytes = (asciiNeedles[text.length] ??= new Uint8Array(new ArrayBuffer(text.length)));
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) return undefined;
    bytes[index] = code;
  }
  return bytes;
}
