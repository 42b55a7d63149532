// The comparison at one shift. The twin of assembly/needle/compare.ts.

import type { ByteReader } from '../../pattern/folding.js';
import type { Text } from '../pass.js';

/** The most bytes in a character, and a whole number of code units. */
const MAX_CHARACTER = 4;

/** How many of `count` bytes match, from the needle's byte `first` against the direction. */
export function matchPlain(
  needle: Uint8Array,
  text: Uint8Array,
  shift: number,
  first: number,
  count: number,
  direction: number,
): number {
  let matched = 0;
  for (
    let index = first;
    matched < count && text[shift + index] === needle[index];
    index -= direction
  )
    matched++;
  return matched;
}

/** The same in whole code units, so it may be a byte short. */
function matchUnits(
  needle: Uint8Array,
  text: string,
  shift: number,
  first: number,
  count: number,
  direction: number,
): number {
  let matched = 0;
  for (let index = first & -2; matched < count; index -= 2 * direction) {
    if (text.charCodeAt((shift + index) >> 1) !== (needle[index] | (needle[index + 1] << 8))) break;
    matched += 2;
  }
  return matched;
}

/**
 * The same for a text that is read by `byteAt`. That is slow, and needless well inside a run that
 * equals the needle as it stands: the needle is folded already.
 */
export function matchRead(
  needle: Uint8Array,
  text: Text,
  byteAt: ByteReader,
  shift: number,
  first: number,
  count: number,
  direction: number,
): number {
  let matched = 0;
  while (matched < count) {
    const index = first - direction * matched;
    if (byteAt(shift + index) !== needle[index]) break;
    if (++matched % MAX_CHARACTER !== 0) continue;
    const runStart = index + direction * (MAX_CHARACTER - 1);
    const most = count - matched + MAX_CHARACTER;
    const run =
      typeof text === 'string'
        ? matchUnits(needle, text, shift, runStart, most, direction)
        : matchPlain(needle, text, shift, runStart, most, direction);
    matched += Math.max(run - 2 * MAX_CHARACTER, 0);
  }
  return matched;
}
