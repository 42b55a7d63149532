// `replaceAll` in memory. It holds one batch of matches at a time.

import type { Matcher, Text } from '../engine/matcher.js';
import { copyBytes, subarray } from '../input/bytes.js';
import { wrongType } from '../input/errors.js';
import { readRange } from '../input/range.js';
import type { ReplaceOptions } from '../types.js';
import { coversAll, tallyApart } from './cutter.js';
import { Mender, type Replacements, readReplacements } from './mender.js';
import type { Query } from './query.js';
import { heapRoom, tooLarge } from './room.js';
import { findBatches, searchRange } from './stretches.js';

/** Heap bytes that a rope takes for each match. */
const ROPE_SIZE = 100;
/** Matches closer than this are joined instead, so that memory stays near the result's size. */
const MIN_ROPE_SPACING = 64;
/** A string this long fits any heap, so only a longer one is checked for room. */
const UNCHECKED_LENGTH = 2 ** 24;
/** Every host allows a string this long. */
const SAFE_LENGTH = 2 ** 27;
/** What a function puts into bytes is held until its total is known. This is twice the longest string. */
const MAX_COMPUTED_GROWTH = 2 ** 31;
const LAZY_WAY = 'matches or ReplaceStream';

export function replaceInBytes(
  query: Query,
  bytes: Uint8Array,
  replacement: unknown,
  options: ReplaceOptions,
): Uint8Array {
  const matcher = query.matcherForBytes();
  const replacements = readReplacements(
    query,
    replacement,
    (value: unknown, name: string): Uint8Array => query.encodeReplacement(value, name),
    (start: number, end: number): Uint8Array => subarray(bytes, start, end),
  );
  const pieces = mendBytes(matcher, bytes, replacements, options);
  const { fixed } = replacements;
  if (fixed) return join(pieces, resultLength(matcher, bytes, fixed, options));
  // Only the function can tell how long the result is, so its pieces are kept until it has.
  const kept: Uint8Array[] = [];
  let length = 0;
  for (const piece of pieces) {
    length += piece.length;
    if (length > bytes.length + MAX_COMPUTED_GROWTH)
      throw tooLarge(`${length} bytes or more`, '2 GiB more than the haystack', LAZY_WAY);
    kept.push(piece.buffer === bytes.buffer ? piece : join([piece], piece.length));
  }
  return join(kept, length);
}

function* mendBytes(
  matcher: Matcher,
  bytes: Uint8Array,
  replacements: Replacements<Uint8Array>,
  options: ReplaceOptions,
): Generator<Uint8Array> {
  const mender = new Mender(matcher, replacements, copyBytes.bind(undefined, bytes));
  for (const matches of findBatches(
    matcher,
    bytes,
    readRange(bytes, options),
    tallyApart(options),
  )) {
    yield subarray(bytes, mender.position, (mender.position = matches.offsets[0]));
    yield* mender.mend(matches, 0);
  }
  yield subarray(bytes, mender.position, bytes.length);
}

function join(pieces: Iterable<Uint8Array>, length: number): Uint8Array {
  let result: Uint8Array;
  try {
    result = new Uint8Array(length);
  } catch {
    throw tooLarge(`${length} bytes`, 'the largest array that this host can allocate', LAZY_WAY);
  }
  let filled = 0;
  for (const piece of pieces) filled = copyBytes(piece, 0, piece.length, result, filled);
  return result;
}

/** By a search of its own, which takes less time than holding all matches would take memory. */
function resultLength(
  matcher: Matcher,
  text: Text,
  fixed: (index: number) => Text,
  options: ReplaceOptions,
): number {
  const growth = (index: number): number => fixed(index).length - matcher.lengthOf(index);
  const range = readRange(text, options);
  const tally = tallyApart(options);
  if (!matcher.isSet)
    return text.length + (growth(0) && growth(0) * searchRange(matcher, text, range, tally).count);
  let { length } = text;
  for (const matches of findBatches(matcher, text, range, tally))
    for (let place = 0; place < matches.length; place++) length += growth(matches.indexAt(place));
  return length;
}

export function replaceInString(
  query: Query,
  text: string,
  replacement: unknown,
  options: ReplaceOptions,
): string {
  const replacements = readReplacements(query, replacement, requireString, text.slice.bind(text));
  const matcher = query.matcherFor(text);
  const range = readRange(text, options);
  const tally = tallyApart(options);
  const { hostNeedle } = matcher;
  const { only } = replacements;
  if (
    hostNeedle !== undefined &&
    only !== undefined &&
    coversAll(text, range, tally) &&
    fitsHost(text, hostNeedle, only)
  )
    return text.replaceAll(hostNeedle, only.replaceAll('$', '$$$$'));

  let result = '';
  let position = 0;
  let checkedLength = UNCHECKED_LENGTH;
  for (const matches of findBatches(matcher, text, range, tally)) {
    const isDense =
      matches.offsets[matches.length - 1] - position < MIN_ROPE_SPACING * matches.length;
    const pieces: string[] = [];
    let { length } = result;
    for (let place = 0; place < matches.length; place++) {
      const offset = matches.offsets[place] | 0;
      const index = matches.indexAt(place);
      const insert = replacements.at(offset, matcher.lengthOf(index), index);
      length += offset - position + insert.length;
      if (length > checkedLength)
        checkedLength = length + checkString(length, length - result.length);
      if (isDense) pieces.push(text.slice(position, offset), insert);
      else result += text.slice(position, offset) + insert;
      position = offset + matcher.lengthOf(index);
    }
    if (isDense) result += pieces.join('');
  }
  if (result.length + text.length > UNCHECKED_LENGTH)
    checkString(result.length + text.length - position, 0);
  return result + text.slice(position);
}

/** Whether the host's own `replaceAll`, which makes a rope, would fit even if all of the text matched. */
function fitsHost(text: string, needle: string, replacement: string): boolean {
  const matches = text.length / needle.length;
  if (text.length + matches * replacement.length > SAFE_LENGTH) return false;
  return matches * ROPE_SIZE <= UNCHECKED_LENGTH || matches * ROPE_SIZE <= heapRoom();
}

/** Throws unless the result can grow by `growth` to `length`. Gives how much more is surely safe. */
function checkString(length: number, growth: number): number {
  const size = `${length} code units or more`;
  let longest = length + UNCHECKED_LENGTH;
  // Hosts repeat a string without writing it out, so this only asks whether it may be so long.
  const isAllowed = (count: number): boolean => {
    try {
      return ' '.repeat(count).length === count;
    } catch {
      return false;
    }
  };
  if (!isAllowed(length)) throw tooLarge(size, "this host's longest string", LAZY_WAY);
  if (!isAllowed(longest)) longest = length;
  const spare = heapRoom() / 2 - growth;
  if (spare < 0) throw tooLarge(size, 'the memory left', LAZY_WAY);
  return Math.min(spare, longest - length);
}

function requireString(value: unknown, name: string): string {
  if (typeof value === 'string') return value;
  throw wrongType(name, 'a string when the haystack is a string', value);
}
