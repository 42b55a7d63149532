// The comparison at one shift. The twin of assembly/needle/compare.ts.

import type { ByteReader } from '../../pattern/folding.js';
import type { Text } from '../matcher.js';

/** A character reaches at most this far from any of its bytes. */
const CHARACTER_REACH = 3;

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

/**
 * The same for a text that is read by `byteAt`. Folding a byte is slow, and needless well inside a
 * run that equals the needle as it stands: the needle is folded already.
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
  let run = 0;
  while (matched < count) {
    const index = first - direction * matched;
    if (byteAt(shift + index) !== needle[index]) break;
    matched++;
    if (typeof text === 'string') continue;
    run = text[shift + index] === needle[index] ? run + 1 : 0;
    if (run !== CHARACTER_REACH) continue;
    const rest = matchPlain(needle, text, shift, index - direction, count - matched, direction);
    matched += Math.max(rest - CHARACTER_REACH, 0);
  }
  return matched;
}
