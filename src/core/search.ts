// The search for a pattern, and its choice of route. A shift is a place in the text at which the needle is tried.
// Every route tries the shifts from `first` to `last`, adds its matches to `found`, and gives the next shift to try.

import { inTypeScript } from './boyer-moore.js';
import { viewRange } from './bytes.js';
import { ByteGroupSkip, type GroupSkip } from './groups.js';
import { inKernel, suitsKernel } from './in-kernel.js';
import { SLICE } from './layout.js';
import { max, min } from './numbers.js';
import type { Offsets } from './offsets.js';
import type { Pattern } from './pattern.js';
import { sharedWorkspace } from './workspace.js';

/** A search that may end early takes this many shifts first. They are copied in the time that a few calls take. */
const FIRST_SLICE = 1024;
/** From this length, reading one group for each needle's length of text beats copying all of it. */
export const MIN_LENGTH_FOR_GROUPS = 48;
/** The host reads all of the text. Past a cache line of needle, groups read less. */
const MAX_LENGTH_FOR_HOST = 64;
/** On less text than this, building the table of groups costs more than it can save. */
const MIN_SHIFTS_FOR_GROUPS = 16 * 1024;
/** Each time that a skip stops, at a hit, it breaks the processor's pipeline for the time that the kernel takes on this many bytes. */
const HIT_COST = 768;
/** Hits come in clusters, so this many are allowed before the groups must have paid for them. */
const FREE_HITS = 16;
/** Setting the search of a slice up takes as long as this many hits. */
const HITS_PER_SLICE = 2;

/** How a kind of text is read. The layer for strings hands in its own. */
export interface Reader<Text> {
  /** The route for a slice. */
  searchSlice(pattern: Pattern, text: Text, first: number, last: number, found: Offsets): number;
  /** The skip by groups, if the needle is long enough for it. */
  skipGroups(pattern: Pattern, text: Text): GroupSkip | undefined;
}

export const BYTE_READER: Reader<Uint8Array> = {
  searchSlice(pattern, text, first, last, found): number {
    const workspace = suitsKernel(pattern, last - first) && sharedWorkspace();
    if (!workspace) return inTypeScript(pattern, text, first, last, found);
    const address = workspace.place(text, first, last + pattern.length);
    return inKernel(pattern, workspace, address, first, last, found);
  },
  skipGroups: (pattern, text) =>
    pattern.length < MIN_LENGTH_FOR_GROUPS ? undefined : new ByteGroupSkip(pattern, text),
};

/** Adds the matches at the shifts from `first` to `last`, up to the limit. */
export function search<Text>(
  pattern: Pattern,
  text: Text,
  first: number,
  last: number,
  found: Offsets,
  reader: Reader<Text>,
): void {
  if (last < first || found.count >= found.limit) return;
  if (pattern.length === 0) {
    // The empty needle matches at every shift.
    for (let shift = first; shift <= last && found.count < found.limit; shift += pattern.unitSize)
      found.addShift(shift);
  } else if (last - first <= FIRST_SLICE) reader.searchSlice(pattern, text, first, last, found);
  else bySlices(pattern, text, first, last, found, reader);
}

function bySlices<Text>(
  pattern: Pattern,
  text: Text,
  first: number,
  last: number,
  found: Offsets,
  reader: Reader<Text>,
): void {
  for (let shift = first; shift <= last && found.count < found.limit; ) {
    // A search that may end early goes further each time, so that it copies little in vain.
    const reach = found.limit < Infinity ? FIRST_SLICE + 2 * (shift - first) : last - shift;
    if (pattern.length <= MAX_LENGTH_FOR_HOST) shift = byHost(pattern, text, shift, last, found);
    if (min(reach, last - shift) >= MIN_SHIFTS_FOR_GROUPS)
      shift = byGroups(pattern, text, shift, last, found, reader);
    if (shift > last || found.count >= found.limit) break;
    // Each slice reads a needle's length of the next one, so it must be longer than that to keep the time linear.
    const size = max(min(reach, SLICE), pattern.length);
    shift = reader.searchSlice(pattern, text, shift, min(shift + size, last), found);
  }
}

/** Skips by groups, and searches only the places that pass. It stops early where that does not pay. */
function byGroups<Text>(
  pattern: Pattern,
  text: Text,
  first: number,
  last: number,
  found: Offsets,
  reader: Reader<Text>,
): number {
  const skip = reader.skipGroups(pattern, text);
  if (skip === undefined) return first;
  let shift = first;
  while (shift <= last && found.count < found.limit) {
    const maxHits = FREE_HITS + (shift - first) / HIT_COST;
    if (skip.hits > maxHits) break;
    shift = skip.next(shift, last, maxHits);
    if (shift > last || skip.hits > maxHits) continue;
    shift = reader.searchSlice(pattern, text, shift, min(shift + pattern.length, last), found);
    skip.hits += HITS_PER_SLICE + pattern.length / HIT_COST;
  }
  found.work += skip.hits + (shift - first) / skip.table.stride;
  return shift;
}

/** Has a `Buffer` seek an exact needle's first byte, which needs no copy. It stops at a hit that was too near to pay. */
function byHost(
  pattern: Pattern,
  text: unknown,
  first: number,
  last: number,
  found: Offsets,
): number {
  // From the prototype, since a user may have replaced the text's own methods.
  const { indexOf, ucs2Write }: Uint8Array & { ucs2Write?: unknown } = Object.getPrototypeOf(text);
  // Only a real `Buffer` has `ucs2Write`. Deno's searches in JavaScript. Node's is wrong past 2 GiB, so stay well below.
  const isNative = ucs2Write && !('Deno' in globalThis) && last < 2 ** 30;
  if (!isNative || pattern.ignoredBits || pattern.unitSize > 1 || pattern.engine !== 'auto')
    return first;
  const range = viewRange(text as Uint8Array, 0, last + pattern.length);
  for (let shift = first; ; ) {
    const hit = indexOf.call(range, pattern.bytes[0], shift);
    if (hit < 0 || hit > last) return last + 1;
    const next = inTypeScript(pattern, range, hit, hit, found);
    if (hit - shift < HIT_COST || found.count >= found.limit) return next;
    shift = next;
  }
}

/**
 * The offset of the last match that starts from `start` on and before `stop`, or -1. The Boyer–Moore loop only goes
 * forward, so this tries ranges that double, each before the last. `lastIn` gives the last match that starts in one.
 */
export function searchBackward(
  start: number,
  stop: number,
  lastIn: (from: number, to: number) => number,
): number {
  let last = -1;
  // A range is searched to its end, and so costs more than a first slice.
  for (let to = stop, size = FIRST_SLICE / 2; to > start && last < 0; to -= size, size *= 2)
    last = lastIn(max(to - size, start), to);
  return last;
}
