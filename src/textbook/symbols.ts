// It compiles nothing, so that this entry bundles none of the engine.

import { UTF8 } from '../pattern/encodings.js';
import { checkLength, keptAt, NEEDLE_KEY, notTextForString, viewNeedle } from '../search/needle.js';

/**
 * A needle as the book's P: a string's code units, or bytes. Beside a haystack of bytes, a string
 * is encoded. The book compares symbols exactly, so it cannot stand in for `ignoreCase`.
 */
export function readSymbols(needle: unknown, haystack?: string | Uint8Array): string | Uint8Array {
  const compiled = keptAt(needle, NEEDLE_KEY);
  for (const option of ['ignoreCase', 'ignoreAccents', 'wholeWord'] as const)
    if (compiled?.[option]) throw new RangeError(`needle must be exact here, but has ${option}`);
  const source = compiled?.source ?? viewNeedle(needle);
  const encoding = compiled?.encoding ?? UTF8;
  const isHex = encoding.name === 'hex';
  if (typeof haystack === 'string' && (isHex || typeof source !== 'string'))
    throw notTextForString('needle');
  if (!compiled) checkLength(source.length, 'needle');
  // A trace is lazy, and must not see later changes to the needle.
  if (typeof source !== 'string') return new Uint8Array(source);
  if (isHex && source.includes('?'))
    throw new RangeError('needle must be exact here, but has wildcards');
  return isHex || typeof haystack === 'object' ? encoding.encode(source, 'needle') : source;
}
