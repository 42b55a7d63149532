// Boyer–Moore in TypeScript, behind the skip loop that suits the needle. The twin of assembly/needle/.

import type { Matches } from '../finder/matches.js';
import type { Text } from '../input/bytes.js';
import { WORK_ALLOWANCE, WORK_PER_SHIFT } from '../kernel/layout.js';
import { type ByteReader, MAX_CHARACTER } from '../text/characters.js';
import { createReader } from '../text/folding.js';
import { GroupSkip } from './group-skip.js';
import type { Credit, Pattern } from './pattern.js';
import { MIN_GROUPED_LENGTH } from './tables.js';
import { byMask } from './wildcards.js';
import { type Skip, WordSkip } from './word-skip.js';

/** On fewer shifts than this, setting a skip up costs more than it can save. */
const MIN_SPAN_TO_SKIP = 64;
/** Building a group table costs about as much as the word skip does on this many bytes. */
const BYTES_BEFORE_GROUPS = 4096;

/** What comparing a byte here costs, in bytes that the kernel would search in that time. */
const COMPARISON_COST = 8;

/** The route where there is no kernel. */
export function inTypeScript(
  pattern: Pattern,
  text: Text,
  shift: number,
  finalShift: number,
  matches: Matches,
): number {
  if (pattern.wildBits) return byMask(pattern, text as Uint8Array, shift, finalShift, matches);
  const { direction } = matches.request;
  const span = Math.abs(finalShift - shift);
  let skip: Skip | undefined;
  if (span >= MIN_SPAN_TO_SKIP) {
    if (
      pattern.bytes.length >= MIN_GROUPED_LENGTH &&
      pattern.searched + span >= BYTES_BEFORE_GROUPS
    )
      skip = new GroupSkip(pattern, text, finalShift, direction, undefined);
    else if (typeof text !== 'string')
      skip = new WordSkip(pattern, text, shift, finalShift, direction);
  }
  return compareAndShift(pattern, text, shift, finalShift, matches, skip, undefined);
}

/** The route for a long needle, which skips most of the text. It gives way to the kernel when that stops paying. */
export function byGroups(
  pattern: Pattern,
  text: Text,
  shift: number,
  finalShift: number,
  matches: Matches,
): number {
  const skip = new GroupSkip(pattern, text, finalShift, matches.request.direction, pattern.credit);
  return compareAndShift(pattern, text, shift, finalShift, matches, skip, pattern.credit);
}

function compareAndShift(
  pattern: Pattern,
  text: Text,
  firstShift: number,
  finalShift: number,
  matches: Matches,
  skip: Skip | undefined,
  credit: Credit | undefined,
): number {
  const { bytes, unitSize, folding } = pattern;
  const { length } = bytes;
  const { direction, overlapping } = matches.request;
  const { badCharacter, goodSuffix } = pattern.shiftTables(direction);
  const byteAt = createReader(folding, text, Math.min(firstShift, finalShift));
  const firstCompared = direction > 0 ? length - 1 : 0;
  let shift = firstShift;
  let known = 0; // Galil rule: the bytes that the last match has already vouched for.
  let work = 0;

  while (direction * (finalShift - shift) >= 0 && !matches.isFull && !credit?.isResting) {
    const progress = direction * (shift - firstShift);
    if (skip && known === 0 && work <= WORK_PER_SHIFT * progress + WORK_ALLOWANCE + 2 * length) {
      shift = skip.next(shift);
      if (direction * (finalShift - shift) < 0) break;
    }

    const matched =
      folding === undefined && typeof text !== 'string'
        ? matchPlain(bytes, text, shift, firstCompared, length - known, direction)
        : matchRead(bytes, text, byteAt, shift, firstCompared, length - known, direction);
    work += matched + 1;
    credit?.settle(0, COMPARISON_COST * (matched + 1));

    let advance: number;
    if (matched < length - known) {
      const byte = byteAt(shift + firstCompared - direction * matched);
      const badCharacterShift = (badCharacter[byte] - matched + unitSize - 1) & -unitSize;
      const goodSuffixShift = goodSuffix[matched >> (unitSize - 1)];
      advance = Math.max(badCharacterShift, goodSuffixShift);
      known = 0;
    } else {
      matches.addAt(shift, length);
      advance = overlapping ? goodSuffix[goodSuffix.length - 1] : length;
      known = length - advance;
    }
    shift += direction * advance;
  }
  matches.work += work + (skip?.work ?? 0);
  return shift;
}

/** How many of `count` bytes match, from the needle's byte `first` against the direction. */
function matchPlain(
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
function matchRead(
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
