// What a sample of a file looks like.

import { isUtf8 } from 'node:buffer';
import { compileSet } from '../../set/needle-set.js';
import { SAMPLE_LENGTH } from './head.js';

/** Below the tab: text has no such bytes, but in UTF-16 they are the high half of many letters. */
const MAX_HIGH_HALF = 8;
const NOT_TEXT = /(?![\t\n\f\r])[\p{Cc}\p{Co}\p{Cn}\ufffd]/u;
const COMPRESSIONS = [
  { name: 'gzip', magic: '1f8b08', tool: 'gzip -dc' },
  { name: 'zip', magic: '504b0304', tool: 'unzip -p' },
  { name: 'zstd', magic: '28b52ffd', tool: 'zstd -dc' },
  { name: 'xz', magic: 'fd377a585a00', tool: 'xz -dc' },
];

export function compressionOf(head: Uint8Array): { name: string; tool: string } | undefined {
  const start = Buffer.from(head.subarray(0, 8)).toString('hex');
  return COMPRESSIONS.find(({ magic }): boolean => start.startsWith(magic));
}

export function looksLikeUtf16(
  head: Uint8Array,
  encoding: string,
  needles: readonly string[],
  ignoreCase: boolean,
): boolean {
  if (NOT_TEXT.test(new TextDecoder(encoding).decode(head, { stream: true }))) return false;
  const highHalves = [0, 0];
  for (let index = 0; index < head.length; index++)
    if (head[index] <= MAX_HIGH_HALF) highHalves[index & 1]++;
  const [high, low] = encoding === 'utf-16be' ? highHalves : highHalves.reverse();
  // Chinese has few such halves, but then the needle itself can tell.
  return (
    high > 2 * low ||
    (!isValidUtf8(head) && compileSet(needles, { encoding, ignoreCase }).includes(head))
  );
}

export function looksLikeCodePage(sample: Uint8Array): boolean {
  return !isValidUtf8(sample) && sample.every((byte: number): boolean => byte > MAX_HIGH_HALF);
}

/** The end of a sample may cut a character. */
function isValidUtf8(sample: Uint8Array): boolean {
  if (sample.length < SAMPLE_LENGTH) return isUtf8(sample);
  return [0, 1, 2, 3].some((cut: number): boolean =>
    isUtf8(sample.subarray(0, sample.length - cut)),
  );
}
