// `replaceAll` in memory. It holds one batch of matches at a time.

import { concatBytes, type Text, viewRange } from '../input/bytes.js';
import { readRange } from '../input/range.js';
import type { Splice } from '../kernel/splice.js';
import type { Search } from '../results/block-search.js';
import { roomForObjects, tooLarge } from '../results/heap.js';
import { readReplacements, requireString } from '../results/replacements.js';
import {
  isDenseSplice,
  PieceReplacer,
  type Splicer,
  spliceStrings,
  splicingBytes,
} from '../results/replacer.js';
import { StringBuilder } from '../results/string-builder.js';
import { type Block, WholeBlock } from '../stream/buffer.js';
import type { ChoiceOptions } from '../types.js';
import { findBatches, hostNeedleFor, searchAll } from './in-memory.js';
import { tallyOfReplaced } from './options.js';
import type { Query } from './query.js';

/** Heap bytes that a rope takes for each match. */
const ROPE_SIZE = 100;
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
  options: ChoiceOptions,
  merges: boolean,
): Uint8Array {
  const search = searchOf(query, bytes, options, merges);
  const encode = query.encodeReplacement.bind(query);
  const replacements = readReplacements(replacement, query.needleCount, encode, {
    kind: search.matcher,
    length: bytes.length,
  });
  const replaceWith = (splice: Splicer<Uint8Array>['splice']): void => {
    const replacer = new PieceReplacer(
      search,
      new WholeBlock(bytes),
      replacements,
      inMemory(splice),
    );
    while (!replacer.isDone) replacer.next();
  };
  let length = 0;
  if (replacements.byIndex) {
    const result = allocate(
      resultLength(searchOf(query, bytes, options, merges), bytes, replacements.byIndex),
    );
    replaceWith(
      splicingBytes(query.engine, (size: number) => viewRange(result, length, (length += size))),
    );
    return result;
  }
  // Only the function can tell how long the result is, so its pieces are kept until it has.
  const pieces: Uint8Array[] = [];
  const spliceAnew = splicingBytes(query.engine, allocate);
  replaceWith((block: Block<Uint8Array>, splice: Splice<Uint8Array>): Uint8Array => {
    length += splice.length;
    if (length > bytes.length + MAX_COMPUTED_GROWTH)
      throw tooLarge(`${length} bytes or more`, '2 GiB more than the haystack', LAZY_WAY);
    const piece =
      splice.count > 0 ? spliceAnew(block, splice) : block.slice(splice.start, splice.end);
    pieces.push(piece);
    return piece;
  });
  return concatBytes(pieces, allocate);
}

export function replaceInString(
  query: Query,
  text: string,
  replacement: unknown,
  options: ChoiceOptions,
  merges: boolean,
): string {
  const search = searchOf(query, text, options, merges);
  const replacements = readReplacements(replacement, query.needleCount, requireString, {
    kind: search.matcher,
    length: text.length,
  });
  const hostNeedle = hostNeedleFor(search, text);
  const { only } = replacements;
  if (hostNeedle !== undefined && only !== undefined && fitsHost(text, hostNeedle, only))
    return text.replaceAll(hostNeedle, only.replaceAll('$', '$$$$'));

  let length = 0;
  let checkedLength = UNCHECKED_LENGTH;
  /** Whether the latest piece links to the haystack, and is no copy of it. */
  let isShared = false;
  const splicer = inMemory((block: Block<string>, splice: Splice<string>): string => {
    if ((length += splice.length) > checkedLength)
      checkedLength = length + checkString(length, splice.count > 0 ? splice.length : 0);
    isShared = !isDenseSplice(splice);
    return spliceStrings(block, splice);
  });
  const replacer = new PieceReplacer(search, new WholeBlock(text), replacements, splicer);
  const first = replacer.next() as string;
  if (replacer.isDone) return first;
  const result = new StringBuilder();
  result.append(first, isShared);
  while (!replacer.isDone) {
    const piece = replacer.next() as string;
    result.append(piece, isShared);
    if (result.isFull) throw tooLarge(`${length} code units or more`, 'the memory left', LAZY_WAY);
  }
  return result.toString();
}

function searchOf(query: Query, text: Text, options: ChoiceOptions, merges: boolean): Search {
  return {
    matcher: query.matcherFor(text),
    range: readRange(text, options),
    tally: tallyOfReplaced(options, merges),
  };
}

/** A function is shown the match where it lies, however long. */
function inMemory<Piece extends Text>(splice: Splicer<Piece>['splice']): Splicer<Piece> {
  return { splice, show: (match: Piece): Piece => match, maxShown: Infinity };
}

function allocate(length: number): Uint8Array {
  try {
    return new Uint8Array(length);
  } catch {
    throw tooLarge(`${length} bytes`, 'the largest array that this host can allocate', LAZY_WAY);
  }
}

/** By a search of its own, which takes less time than holding all matches would take memory. */
function resultLength(search: Search, text: Text, byIndex: (index: number) => Text): number {
  const { matcher, range, tally } = search;
  let { length } = text;
  if (matcher.isUniform && !tally.merges) {
    const growth = byIndex(0).length - matcher.maxLength;
    return length + (growth && growth * searchAll(matcher, text, range, tally).count);
  }
  for (const matches of findBatches(search, text)) {
    for (let place = 0; place < matches.length; place++)
      length += byIndex(matches.indexAt(place)).length - matches.lengthAt(place);
  }
  return length;
}

/** Whether the host's own `replaceAll`, which makes a rope, would fit even if all of the text matched. */
function fitsHost(text: string, needle: string, replacement: string): boolean {
  const matches = text.length / needle.length;
  if (text.length + matches * replacement.length > SAFE_LENGTH) return false;
  return matches * ROPE_SIZE <= UNCHECKED_LENGTH || matches * ROPE_SIZE <= roomForObjects();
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
  // A code unit may take two bytes.
  const spare = roomForObjects() / 2 - growth;
  if (spare < 0) throw tooLarge(size, 'the memory left', LAZY_WAY);
  return Math.min(spare, longest - length);
}
