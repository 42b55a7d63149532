// The finder for one needle, and its choice of route. Lengths and shifts are in bytes, 2 for a code
// unit of a string.

import { findFirstMatch, findLastMatch } from '../finder/finder.js';
import type { Matches } from '../finder/matches.js';
import { ANY_SHIFTS, MAX_VIEW, type Route } from '../finder/routes.js';
import { type Text, widthOf } from '../input/bytes.js';
import { max, min } from '../input/numbers.js';
import { coldCost, getHost, type Host, wantsKernel } from '../kernel/host.js';
import { SLICE } from '../kernel/layout.js';
import { isResident } from '../kernel/memory.js';
import { LAP } from './credit.js';
import {
  backByFragment,
  byBuffer,
  byFragment,
  byString,
  MAX_HOST_LENGTH,
  nearByBuffer,
  nearByFragment,
  takesLongFragment,
} from './in-host.js';
import { inKernel, nearInKernel } from './in-kernel.js';
import { byGroups, byScan, inTypeScript, scan } from './in-typescript.js';
import { type NearRoute, Pattern } from './pattern.js';
import { GroupSkip, MIN_LENGTH_FOR_GROUPS } from './skips.js';

/** Up to this many shifts, a naive loop is done before the kernel has been given the needle and called. */
const MAX_SHIFTS_TO_SCAN = 96;
/** The same for a needle that is sought again and again, since the kernel keeps the latest one. */
const MAX_SHIFTS_TO_SCAN_AGAIN = 48;
/** The host has found a match this near before the kernel has its copy. */
const MAX_DISTANCE_FOR_HOST = 200;
/** The host's search cannot be stopped early, and may compare the whole needle at each shift. So the needle must be short. */
const MAX_NEAR_LENGTH = 32;
/** A call of the kernel costs as much as this many of `memchr`. */
const MAX_HITS_FOR_MEMCHR = 5;
/** Below this, the host has searched a string before Node has begun to copy it. */
const MIN_STRING_TO_COPY = 4096;
/** Up to this length, the host's search of a string beats the group skip. */
const MAX_STRING_LENGTH = 254;
/** Up to this length, even a naive search in the host is no slower than the TypeScript loop. */
const MAX_NAIVE_LENGTH = 30;
/** On less text, one copy and call of the kernel cost less than a view and a few calls of the host. */
const MIN_SHIFTS_FOR_FRAGMENT = 512;
/** Building a group table costs about as much as the kernel's search of this many bytes. */
const BYTES_BEFORE_GROUPS = 256 * 1024;
/** On less text than this, setting the group skip up costs more than it can save. */
const MIN_SHIFTS_FOR_GROUPS = 4096;
/** `memchr` needs no copy. Whether that repays its hits is tried for a byte this rare. */
const MAX_SHARE_FOR_MEMCHR = 1 / 1000;
/** The same for a long fragment, whose hits cost less. */
const MAX_SHARE_FOR_LONG_FRAGMENT = 1 / 200;
/** A stream's chunk is in the cache as a rule, where the kernel's copy costs little. So groups need a longer needle to win. */
const MIN_LENGTH_FOR_GROUPS_IN_CHUNK = 64;
/** For a longer needle a skip is well ahead of the kernel, for as long as its credit lasts. */
const MAX_TIMED_LENGTH = 127;
/** Node takes as long to load its clock as to search this much. */
const BYTES_BEFORE_TIMING = 8 * 1024 * 1024;
/** Past these lengths, skipping by groups is as fast as the host's search, and steadier. */
const MAX_LENGTH_FOR_FRAGMENT = { none: 0, memchr: 383, memmem: 63 } as const;
/** `Buffer#indexOf` is wrong past this offset. */
const MAX_HOST_OFFSET = 2 ** 31 - 1;

/** The latest finder whose text lay between the two limits for a scan. If it comes again, the kernel is likely to keep its needle. */
let latestBetweenLimits: NeedleFinder | undefined;

export class NeedleFinder extends Pattern {
  private readonly host: Host = getHost();
  /** Whether it is short and exact, and the caller has left the engine open. */
  private readonly isSimple: boolean =
    this.engine === 'auto' &&
    !this.folding &&
    this.unitSize === 1 &&
    this.maxLength <= MAX_HOST_LENGTH;
  /** Whether the host's methods for strings take linear time on it. */
  private readonly suitsString: boolean =
    this.source !== undefined && suitsString(this, this.source);
  readonly hostNeedle: string | undefined =
    this.suitsString && !this.folding ? this.source : undefined;
  /** Up to this many shifts of a string go to the host. */
  private readonly stringShifts: number = this.suitsString ? maxShiftsForString(this) : -1;
  /** Present once a skip is timed. */
  private clock: { now(): number } | undefined = undefined;
  /** The kernel's least time for a byte since it was last let in. */
  private kernelPace: number = Infinity;

  routeFor(text: Text, shifts: number): Route<Pattern> {
    const { host } = this;
    const isString = typeof text === 'string';
    if (isString && shifts <= this.stringShifts) return byString;
    if (shifts <= MAX_SHIFTS_TO_SCAN && this.isSimple) {
      if (shifts <= MAX_SHIFTS_TO_SCAN_AGAIN) return byScan;
      const isAgain = latestBetweenLimits === this;
      latestBetweenLimits = this;
      if (!isAgain) return byScan;
    }
    // Without a native copy, a string reaches the kernel no sooner than TypeScript has searched it.
    if (isString && !host.copyString && !this.folding) return inTypeScript;
    const cold =
      host.kernel === 'loaded' && this.engine !== 'js'
        ? undefined
        : this.coldRoute(isString, shifts);
    return cold ?? (shifts < MIN_SHIFTS_FOR_FRAGMENT ? inKernel : this.longRoute(text, shifts));
  }

  /** `indexOf` is often called in a loop, where a match is near and any set-up costs more than the search. */
  findFirst(text: Text, from: number, end: number): number {
    const width = widthOf(text);
    const last = min(end, text.length) - (this.maxLength >> (width - 1));
    if (last < from) return -1;
    let next = from;
    if (typeof text === 'string') {
      const isNear = min(this.firstShifts, 2 * (last - from)) < MIN_STRING_TO_COPY;
      if (this.hostNeedle !== undefined && end === text.length && isNear)
        return this.learn(from, text.indexOf(this.hostNeedle, from), width);
    } else if (this.isSimple) {
      if (last - from <= MAX_SHIFTS_TO_SCAN) return scan(this.bytes, text, from, last);
      const isOpenEnded = end === text.length && end <= MAX_HOST_OFFSET;
      const found =
        (isOpenEnded ? this.nearRouteFor(last - from)?.(this, text, from) : undefined) ?? ~from;
      if (found >= 0) return this.learn(from, found, width);
      if ((next = ~found) > last) return -1;
    }
    return this.learn(from, findFirstMatch(this, text, next, end), width);
  }

  findLast(text: Text, from: number, stop: number, end: number): number {
    const width = widthOf(text);
    const usualDistance = Math.floor(this.firstShifts / (2 * width));
    const found = findLastMatch(this, text, from, stop, end, usualDistance);
    if (found >= 0) this.learnDistance(width * (stop - found));
    return found;
  }

  skipBack(text: Text, from: number, stop: number, end: number, matches: Matches): number {
    const width = widthOf(text);
    const { maxLength, unitSize } = this;
    // The skips count in int32s.
    if (stop > MAX_VIEW) return stop;
    // In bytes of UTF-16, a match starts at an even offset.
    const first = (width * from + unitSize - 1) & -unitSize;
    const last = min(width * (stop - 1), width * min(end, text.length) - maxLength) & -unitSize;
    if (last < first) return stop;
    const route = this.isWarm ? this.longRoute(text, last - first) : undefined;
    const suitsHost = route === byFragment || (this.isSimple && maxLength === 1);
    // The host cannot be told where to stop, so the range must reach the text's start.
    if (suitsHost && from === 0 && this.host.byteSearch === 'memchr')
      return backByFragment(this, text as Uint8Array, last, matches);
    if (route !== byGroups) return stop;
    const skip = new GroupSkip(this, text, last, this.groupCredit);
    const shift = skip.previous(first);
    matches.work += skip.work;
    // As in a forward search, this brings the next sample nearer, and the end of the fragment's rest.
    this.searched += last - shift;
    this.fragmentCredit.pass(last - shift);
    return (shift >> (width - 1)) + 1;
  }

  nearRouteFor(shifts: number): NearRoute | undefined {
    const { byteSearch, kernel } = this.host;
    if (byteSearch !== 'none') {
      if (this.maxLength === 1) return nearByBuffer;
      const distance = min(this.firstShifts >> 1, shifts);
      const isNear =
        distance <= MAX_DISTANCE_FOR_HOST || (byteSearch === 'memmem' && this.isSparse);
      const suitsWhole = isNear && this.maxLength <= MAX_NEAR_LENGTH;
      const isRare = this.rarestShare * distance <= (suitsWhole ? 1 : MAX_HITS_FOR_MEMCHR);
      if (byteSearch === 'memchr' && isRare && !this.fragmentCredit.isResting)
        return nearByFragment;
      if (suitsWhole) return nearByBuffer;
    }
    return kernel === 'loaded' ? nearInKernel : undefined;
  }

  /**
   * For a needle that is not very long, the processor decides whether a skip beats the kernel. So the skip goes a lap at a
   * time, lets the kernel in for each sample, and both are timed. Browsers' clocks are too coarse for that.
   */
  protected override runLong(
    route: Route<this>,
    text: Text,
    shift: number,
    lastShift: number,
    matches: Matches,
    end: number,
  ): number {
    const isCloseRace = this.host.buffer && this.isSparse && this.maxLength <= MAX_TIMED_LENGTH;
    const isLap = isCloseRace && (route === byFragment || route === byGroups);
    const last = isLap ? min(lastShift, shift + LAP) : lastShift;
    if (isLap && this.searched >= BYTES_BEFORE_TIMING) this.clock = globalThis.performance;
    // Without a clock the pace is `NaN`, which is neither faster nor slower than any other.
    const startedAt = this.clock?.now() ?? NaN;
    const next = route(this, text, shift, last, matches, end);
    const pace = ((this.clock?.now() ?? NaN) - startedAt) / (next - shift);
    if (route === inKernel && pace < this.kernelPace) this.kernelPace = pace;
    if (!isLap) return next;
    const credit = route === byGroups ? this.groupCredit : this.fragmentCredit;
    const isSampleDue = this.searched >= this.nextSampleAt;
    if (credit.restsAfterLap(next - shift, pace > this.kernelPace, isSampleDue))
      this.kernelPace = Infinity;
    return next;
  }

  protected override skipsInPlace(text: Text, shifts: number): boolean {
    return this.isWarm && this.longRoute(text, shifts) !== inKernel;
  }

  /** Whether a search that may end early can skip. Before that, it would load the kernel or build a table for a match that may be near. */
  private get isWarm(): boolean {
    return this.host.kernel === 'loaded' && this.searched >= BYTES_BEFORE_GROUPS;
  }

  /** Gives `found` back. */
  private learn(from: number, found: number, width: number): number {
    if (found >= 0) this.learnDistance(width * (found - from));
    return found;
  }

  /** The route that does without the kernel, unless it is time to load that. */
  private coldRoute(isString: boolean, shifts: number): Route<Pattern> | undefined {
    const { buffer, kernel } = this.host;
    let inHost: Route<Pattern> | undefined;
    if (isString && this.suitsString) inHost = byString;
    else if (this.isSimple && buffer && kernel === 'unloaded') inHost = byBuffer;
    // TypeScript skips for a long needle, and so keeps up with the host.
    const isQuick = inHost !== undefined || (this.maxLength > MAX_HOST_LENGTH && !this.isMasked);
    if (wantsKernel(this.engine, isQuick ? shifts : coldCost(shifts))) return undefined;
    return inHost ?? inTypeScript;
  }

  /** The kernel reads every byte, and copies it first. On a long text, another route may do with less. */
  private longRoute(text: Text, shifts: number): Route<Pattern> {
    if (this.isMasked) return inKernel;
    const { byteSearch } = this.host;
    const { maxLength, rarestShare, isSparse, searched } = this;
    const kind = typeof text === 'string' ? 'string' : isResident(text) ? 'resident' : 'bytes';
    const isExact = !this.folding && this.unitSize === 1;
    const hasFragment = isExact && rarestShare < 1 && !this.fragmentCredit.isResting;
    if (hasFragment && maxLength <= MAX_LENGTH_FOR_FRAGMENT[byteSearch]) {
      const maxShare = takesLongFragment(this, shifts)
        ? MAX_SHARE_FOR_LONG_FRAGMENT
        : MAX_SHARE_FOR_MEMCHR;
      const isRare = kind === 'bytes' && rarestShare <= maxShare;
      if (byteSearch === 'memmem' ? isSparse : isRare) return byFragment;
    }
    if (this.groupCredit.isResting) return inKernel;
    const suitsKernel = shifts <= SLICE && maxLength < MIN_LENGTH_FOR_GROUPS_IN_CHUNK;
    // A new sample may show the resting fragment a rarer byte, and only the kernel takes samples.
    if (this.fragmentCredit.isResting && (suitsKernel || searched >= this.nextSampleAt))
      return inKernel;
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
    const all = Math.floor((min(stop - 1, min(end, text.length)) - from) / step) + 1;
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
  return length <= MAX_STRING_LENGTH && pattern.prefixFunction()[length] <= length / 2;
}

/** Up to how many shifts a string is left to the host, and not copied to the kernel. */
function maxShiftsForString({ folding, engine }: Pattern): number {
  if (folding && engine === 'wasm') return -1;
  return getHost().copyString ? MIN_STRING_TO_COPY - 1 : ANY_SHIFTS;
}
