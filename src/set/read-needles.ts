import { viewBytesOrByte } from '../input/bytes.js';
import { classOf, wrongType } from '../input/errors.js';
import { type Encoding, HEX, UTF8, utf8Length } from '../pattern/encodings.js';
import { hexLength } from '../pattern/hex.js';
import { checkLength, MAX_NEEDLE_LENGTH, type Spelling } from '../search/needle.js';
import { nameOf } from '../search/query.js';

export const MAX_NEEDLES = 1_000_000;
/** A million SHA-256 digests in hex fit twice, and the tables still fit a 32-bit memory. */
export const MAX_SET_LENGTH = 128 * 1024 * 1024;

/** Checks a set's needles, and refuses too many of them before it copies any. */
export function readNeedles(needles: unknown, encoding: Encoding): Spelling[] {
  if (
    classOf(needles) === 'String' ||
    typeof (needles as Iterable<unknown>)?.[Symbol.iterator] !== 'function'
  )
    throw wrongType('needles', 'an iterable of needles, such as an array', needles);
  // A generator may give the same bytes again, refilled.
  const copiesAtOnce = !Array.isArray(needles);
  const spellings: Spelling[] = [];
  let total = 0;
  for (const needle of needles as Iterable<unknown>) {
    const index = spellings.length;
    if (index === MAX_NEEDLES)
      throw new RangeError(`a set must have at most ${MAX_NEEDLES} needles, but got more`);
    const spelling = typeof needle === 'string' ? needle : viewBytesOrByte(needle, nameOf(index));
    const isHuge = spelling.length > 4 * MAX_NEEDLE_LENGTH;
    const length = isHuge ? spelling.length : encodedLength(spelling, encoding);
    if (length === 0 && (typeof spelling !== 'string' || spelling.trim() === ''))
      throw new RangeError(`${nameOf(index)} must not be empty`);
    if (length > MAX_NEEDLE_LENGTH) checkLength(length, nameOf(index));
    total += length;
    if (total > MAX_SET_LENGTH) {
      throw new RangeError(
        `a set's needles must be at most 128 MiB (${MAX_SET_LENGTH} bytes) in all, but pass that with ${nameOf(index)}`,
      );
    }
    spellings.push(copiesAtOnce ? privateCopy(spelling) : spelling);
  }
  return copiesAtOnce ? spellings : spellings.map(privateCopy);
}

export function encodedLength(needle: Spelling, encoding: Encoding): number {
  if (typeof needle !== 'string') return needle.length;
  if (encoding === UTF8) return utf8Length(needle);
  return encoding === HEX ? hexLength(needle) : needle.length * encoding.unitSize;
}

function privateCopy(needle: Spelling): Spelling {
  return typeof needle === 'string' ? needle : new Uint8Array(needle);
}
