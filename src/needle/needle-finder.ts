// The finder for one needle, and its choice of route. Lengths and shifts are in bytes, 2 for a code
// unit of a string.

import { type BasicFinder, findFirstMatch } from '../finder/finder.js';
import type { Matches } from '../finder/matches.js';
import {
  ANY_SHIFTS,
  followRoutes,
  learnDistance,
  type Route,
  type Routed,
} from '../finder/routes.js';
import { type Text, widthOf } from '../input/bytes.js';
import { max, min } from '../input/numbers.js';
import { coldCost, getHost, type Host, wantsKernel } from '../kernel/host.js';
import { isResident } from '../kernel/memory.js';
import { findNear } from './first-match.js';
import { byBuffer, byRarePiece, byString, MAX_HOST_PIECE } from './in-host.js';
import { inKernel } from './in-kernel.js';
import { byGroups, inTypeScript, scan } from './in-typescript.js';
import { Pattern } from './pattern.js';

/** Up to this many shifts, a naive loop is done before a route has been chosen and has started. */
const MAX_SHIFTS_TO_SCAN = 48;
/** The same where it may stop at the first match. */
const MAX_SHIFTS_TO_SCAN_FIRST = 96;
/** Below this, the host has searched a string before Node has begun to copy it. */
const MIN_STRING_TO_COPY = 4096;
/** From four code units a `RegExp` can skip, and on a rare word that beats copying the string. */
const MIN_LENGTH_FOR_REGEXP = 8;
/** Up to this length, the host's search of a string beats the group skip. */
const MAX_HOST_LENGTH = 254;
/** Up to this length, even a naive search in the host is no slower than the TypeScript loop. */
const MAX_NAIVE_LENGTH = 30;
/** On less text, one copy and call of the kernel cost less than a view and a few calls of the host. */
const MIN_SHIFTS_FOR_PIECE = 512;
/** Building a group table costs about as much as the kernel's search of this many bytes. */
const BYTES_BEFORE_GROUPS = 256 * 1024;
/** On less text than this, setting the group skip up costs more than it can save. */
const MIN_SHIFTS_FOR_GROUPS = 4096;
/** From these lengths, reading one group a stride beats the SIMD loop. `resident` bytes need no copy. */
export const MIN_LENGTH_FOR_GROUPS = { bytes: 48, resident: 192, string: 96 } as const;
/** `memchr` needs no copy. Whether that repays a call for each hit is tried for a byte this rare. */
const MAX_SHARE_FOR_MEMCHR = 1 / 400;
/** Past these lengths, skipping by groups is as fast as the host's search, and steadier. */
const MAX_LENGTH_FOR_PIECE = { none: 0, memchr: 511, memmem: 63 } as const;
/** `Buffer#indexOf` is wrong past this offset. */
const MAX_HOST_OFFSET = 2 ** 31 - 1;

export class NeedleFinder extends Pattern implements BasicFinder, Routed<Pattern> {
  readonly minLength: number = this.bytes.length;
  readonly maxLength: number = this.bytes.length;
  readonly isSet: boolean = false;
  readonly isUniform: boolean = true;
  readonly margin: number = 0;
  readonly isMasked: boolean = this.wildBits !== undefined;
  readonly nesting: undefined = undefined;
  /** Whether it is short and exact, and the caller has left the engine open. */
  private readonly isSimple: boolean =
    this.engine === 'auto' &&
    !this.folding &&
    this.unitSize === 1 &&
    this.maxLength <= MAX_HOST_PIECE;
  /** Whether the host's methods for strings take linear time on it. */
  private readonly suitsString: boolean =
    this.source !== undefined && suitsString(this, this.source);
  readonly hostNeedle: string | undefined =
    this.suitsString && !this.folding ? this.source : undefined;
  /** Up to this many bytes are scanned, and up to this many shifts of a string go to the host. */
  private readonly maxScanned: number = this.isSimple ? MAX_SHIFTS_TO_SCAN + this.maxLength : -1;
  private readonly stringShifts: number = this.suitsString ? maxShiftsForString(this) : -1;

  find(text: Text, from: number, stop: number, end: number, matches: Matches): number {
    if (typeof text === 'string' || stop - from > this.maxScanned)
      return followRoutes(this, text, from, stop, end, matches);
    const { bytes, maxLength } = this;
    const last = min(stop - 1, min(end, text.length) - maxLength);
    const advance = matches.request.overlapping ? 1 : maxLength;
    for (let at = from; at <= last && !matches.isFull; at += advance) {
      if ((at = scan(bytes, text, at, last)) < 0) break;
      matches.add(matches.origin + at, maxLength, 0);
    }
    matches.work += stop - from;
    return stop;
  }

  /** `indexOf` is often called in a loop, where a match is near and any set-up costs more than the search. */
  findFirst(text: Text, from: number, end: number): number {
    const last =
      min(end, text.length) - (typeof text === 'string' ? this.maxLength >> 1 : this.maxLength);
    let next = from;
    if (last < from) return -1;
    if (typeof text === 'string') {
      const isNear = min(this.firstShifts, 2 * (last - from)) < MIN_STRING_TO_COPY;
      if (this.hostNeedle !== undefined && end === text.length && isNear)
        return this.learn(from, text.indexOf(this.hostNeedle, from), 2);
    } else if (this.isSimple) {
      if (last - from <= MAX_SHIFTS_TO_SCAN_FIRST) return scan(this.bytes, text, from, last);
      if (end === text.length && end <= MAX_HOST_OFFSET) {
        const found = findNear(this, text, from);
        if (found >= 0) return this.learn(from, found, 1);
        if ((next = ~found) > last) return -1;
      }
    }
    return this.learn(from, findFirstMatch(this, text, next, end), widthOf(text));
  }

  routeFor(text: Text, shifts: number): Route<Pattern> {
    const isString = typeof text === 'string';
    if (isString && shifts <= this.stringShifts) return byString;
    const { maxLength } = this;
    const host = getHost();
    let inHost: Route<Pattern> | undefined;
    if (isString && this.suitsString) inHost = byString;
    else if (isString && !this.folding && !host.buffer) return inTypeScript;
    else if (this.isSimple && host.buffer && host.kernel === 'unloaded') inHost = byBuffer;
    // TypeScript skips for a long needle, and so keeps up with the host.
    const isQuick = inHost !== undefined || (maxLength > MAX_HOST_PIECE && !this.wildBits);
    if (!wantsKernel(this.engine, isQuick ? shifts : coldCost(shifts)))
      return inHost ?? inTypeScript;
    if (shifts < MIN_SHIFTS_FOR_PIECE || this.credit.isResting || this.wildBits) return inKernel;
    return this.longRoute(text, shifts, host);
  }

  /** Gives `found` back. */
  private learn(from: number, found: number, width: number): number {
    if (found >= 0) learnDistance(this, width * (found - from));
    return found;
  }

  /** The kernel reads every byte, and copies it first. On a long text, another route may do with less. */
  private longRoute(text: Text, shifts: number, { byteSearch }: Host): Route<Pattern> {
    const { maxLength, rarestShare, isSparse, searched } = this;
    const kind = typeof text === 'string' ? 'string' : isResident(text) ? 'resident' : 'bytes';
    const isExact = !this.folding && this.unitSize === 1;
    if (isExact && rarestShare < 1 && maxLength <= MAX_LENGTH_FOR_PIECE[byteSearch]) {
      const isRare = kind === 'bytes' && rarestShare <= MAX_SHARE_FOR_MEMCHR;
      if (byteSearch === 'memmem' ? isSparse : isRare) return byRarePiece;
    }
    // Where no byte is rare, as in DNA, the SIMD loop needs many probes, and groups win sooner.
    const minLength = MIN_LENGTH_FOR_GROUPS[kind === 'resident' && !isSparse ? 'bytes' : kind];
    const isWorthTable = searched > 0 && searched + shifts >= BYTES_BEFORE_GROUPS;
    return maxLength >= minLength && shifts >= MIN_SHIFTS_FOR_GROUPS && isWorthTable
      ? byGroups
      : inKernel;
  }
}

/** The empty needle matches at every step, so it needs no route. */
export class EmptyFinder extends NeedleFinder {
  override find(text: Text, first: number, stop: number, end: number, matches: Matches): number {
    const step = this.unitSize / widthOf(text);
    const from = first + (first & (step - 1));
    const all = Math.floor((min(stop - 1, end) - from) / step) + 1;
    const count = min(all, matches.request.limit - matches.count);
    // To count them, only the last need be added.
    const skipped = matches.isListing ? 0 : max(count - 1, 0);
    matches.count += skipped;
    for (let index = skipped; index < count; index++) matches.add(from + index * step, 0, 0);
    return stop;
  }

  override findFirst(text: Text, from: number, end: number): number {
    return findFirstMatch(this, text, from, end);
  }
}

/** Hosts may take m steps a shift, and compare each match in full however much it overlaps. */
function suitsString(pattern: Pattern, source: string): boolean {
  const { length } = pattern.bytes;
  // With the `u` flag, half of a surrogate pair is never a match.
  // WebKit's `RegExp` can take the code units from U+F800 on for surrogates too.
  if (pattern.folding !== undefined && /[\p{Surrogate}\uf800-\uffff]/u.test(source)) return false;
  if (length <= MAX_NAIVE_LENGTH) return true;
  return length <= MAX_HOST_LENGTH && pattern.prefixFunction()[length] <= length / 2;
}

/** Up to how many shifts a string is left to the host, and not copied to the kernel. */
function maxShiftsForString({ bytes, folding, engine }: Pattern): number {
  if (folding && engine === 'wasm') return -1;
  const maySkip = folding !== undefined && bytes.length >= MIN_LENGTH_FOR_REGEXP;
  return maySkip || !getHost().buffer ? ANY_SHIFTS : MIN_STRING_TO_COPY - 1;
}
