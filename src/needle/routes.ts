// From the facts of a search to the route that it takes next. No route changes a result.

import type { EngineChoice } from '../types.js';
import type { Direction } from './shift-tables.js';

export type Route =
  /** A naive loop in TypeScript, which has nothing to set up. */
  | 'scan'
  /** `Buffer#indexOf` for the whole needle. */
  | 'host-bytes'
  /** `Buffer#indexOf` for the needle's rarest piece, while that pays. */
  | 'host-piece'
  /** `String#indexOf`, or a `RegExp` to ignore case. */
  | 'host-string'
  /** The bad-character rule on pairs of bytes, which has little to set up, while that pays. */
  | 'pairs'
  /** The TypeScript engine's group skip, while that pays. */
  | 'groups'
  | 'js'
  | 'wasm';

/** `resident` bytes lie in WebAssembly memory already. */
export type TextKind = 'bytes' | 'resident' | 'string';

/** Lengths and sizes are in bytes, 2 for a code unit of a string. A `Plan` has these. */
export interface NeedleFacts {
  readonly engine: EngineChoice;
  readonly maxLength: number;
  readonly unitSize: number;
  readonly isFolded: boolean;
  readonly isMasked: boolean;
  readonly suitsHost: boolean;
  readonly suitsHostBackward: boolean;
  readonly searched: number;
  readonly rarestShare: number;
  readonly isSparse: boolean;
  readonly isResting: boolean;
  readonly firstSpan: number;
}

export interface HostFacts {
  /** What `Buffer#indexOf` does in native vectors: one byte (Node), or any needle (Bun). */
  readonly byteSearch: 'none' | 'memchr' | 'memmem';
  /** Whether it can copy a string into WebAssembly memory natively. */
  readonly copiesStrings: boolean;
  readonly kernel: 'unloaded' | 'loaded' | 'failed';
  /** How much searching has been done for want of the kernel, in bytes at the host's speed. */
  readonly coldWork: number;
}

/** Loading the kernel takes about as long as the host takes to search this much. */
export const KERNEL_LOAD_COST = 6 * 1024 * 1024;
/** A cold TypeScript engine is this many times slower than the host, until groups help it. */
export const COLD_JS_SLOWDOWN = 32;
/** Up to this many shifts, a naive loop is done before any other route has started. */
const MAX_SPAN_TO_SCAN = 96;
/** Bounds what the host's search of bytes can cost at one shift. */
export const MAX_HOST_PIECE = 64;
/** Below this many bytes, the host has searched a string before Node has begun to copy it. */
export const MIN_STRING_TO_COPY = 4096;
/** From four code units a `RegExp` can skip, and on a rare word that beats copying the string. */
const MIN_LENGTH_FOR_REGEXP = 8;
/** Building a group table costs about as much as the kernel's search of this many bytes. */
const BYTES_BEFORE_GROUPS = 256 * 1024;
/** On less text than this, setting the group skip up costs more than it can save. */
const MIN_SPAN_FOR_GROUPS = 4096;
/** From these needle lengths, reading one group a stride beats the SIMD loop. */
const MIN_LENGTH_FOR_GROUPS: Readonly<Record<TextKind, number>> = {
  bytes: 48,
  resident: 192,
  string: 96,
};
/** Where no byte is rare, as in DNA, the SIMD loop needs many probes, and groups win sooner. */
const MIN_LENGTH_FOR_GROUPS_IF_DENSE = 48;
/** `memchr` needs no copy. Whether that repays a call for each hit is tried for a byte this rare. */
const MAX_SHARE_FOR_MEMCHR = 1 / 400;
/** Up to this span, the kernel's copy and call take longer than reading a pair in each stride. */
const MAX_SPAN_FOR_PAIRS = 2048;
const MIN_LENGTH_FOR_PAIRS = 24;
/** A call of the kernel costs as much as this many of `memchr`. */
const MAX_HITS_FOR_MEMCHR = 5;
/** The host has found a match this near before the kernel has its copy. */
const MAX_DISTANCE_FOR_HOST = 200;
/** The host is then shown all the rest of the text, so what it may spend at a shift is kept low. */
const MAX_LENGTH_FOR_NEAR_HOST = 32;
/** Past these lengths, skipping by groups is as fast as the host's search, and steadier. */
const MAX_LENGTH_FOR_PIECE = { none: 0, memchr: 511, memmem: 63 } as const;

/** `span` is the number of shifts after the next one. */
export function chooseRoute(
  needle: NeedleFacts,
  kind: TextKind,
  span: number,
  direction: Direction,
  host: HostFacts,
): Route {
  const hasKernel = needle.engine !== 'js' && host.kernel !== 'failed';
  const isCold = host.kernel === 'unloaded';
  const coldBudget = KERNEL_LOAD_COST - host.coldWork;
  if (kind === 'string') {
    if (direction > 0 ? needle.suitsHost : needle.suitsHostBackward) {
      const mayBeSkipped = needle.isFolded && needle.maxLength >= MIN_LENGTH_FOR_REGEXP;
      const copyPays = host.copiesStrings && span >= MIN_STRING_TO_COPY && !mayBeSkipped;
      if (!hasKernel || (isCold && span < coldBudget)) return 'host-string';
      if (!copyPays && !(needle.isFolded && needle.engine === 'wasm')) return 'host-string';
    }
    if (!needle.isFolded && !host.copiesStrings) return 'js';
  } else if (needle.engine === 'auto' && !needle.isFolded && needle.unitSize === 1) {
    const isShort = needle.maxLength <= MAX_HOST_PIECE;
    if (direction > 0 && span <= scanSpanOf(needle)) return 'scan';
    if (isShort && isCold && host.byteSearch !== 'none' && span < coldBudget) return 'host-bytes';
  }
  if (!hasKernel || (isCold && span * coldSlowdown(needle) < coldBudget)) return 'js';
  if (needle.isResting || needle.isMasked) return 'wasm';
  return routeBesideKernel(needle, kind, span, direction, host);
}

/**
 * `indexOf` is often called in a loop, where a match is near and setting a search up costs more than
 * making it. Gives the route that finds such a match with no set-up, if there is one.
 */
export function chooseNearRoute(
  needle: NeedleFacts,
  span: number,
  host: HostFacts,
): 'host-bytes' | 'host-piece' | 'wasm' | undefined {
  const { maxLength, rarestShare } = needle;
  if (scanSpanOf(needle) < 0) return undefined;
  const distance = Math.min(needle.firstSpan >> 1, span);
  if (host.byteSearch !== 'none') {
    const isMemchr = host.byteSearch === 'memchr';
    if (maxLength === 1) return 'host-bytes';
    const isNear = distance <= MAX_DISTANCE_FOR_HOST || (!isMemchr && needle.isSparse);
    const suitsWhole = isNear && maxLength <= MAX_LENGTH_FOR_NEAR_HOST;
    const isRare = rarestShare * distance <= (suitsWhole ? 1 : MAX_HITS_FOR_MEMCHR);
    if (isMemchr && isRare && !needle.isResting) return 'host-piece';
    if (suitsWhole) return 'host-bytes';
  }
  return host.kernel === 'loaded' ? 'wasm' : undefined;
}

/** Up to what span a forward search of bytes takes the route `scan`, on any host; or -1. */
export function scanSpanOf({ engine, maxLength, unitSize, isFolded }: NeedleFacts): number {
  const isPlain = engine === 'auto' && !isFolded && unitSize === 1;
  return isPlain && maxLength <= MAX_HOST_PIECE ? MAX_SPAN_TO_SCAN : -1;
}

export function coldSlowdown({ maxLength, isMasked }: NeedleFacts): number {
  return maxLength > MAX_HOST_PIECE && !isMasked ? 1 : COLD_JS_SLOWDOWN;
}

/** The kernel reads every byte, and copies it first. These routes may do with less. */
function routeBesideKernel(
  needle: NeedleFacts,
  kind: TextKind,
  span: number,
  direction: Direction,
  host: HostFacts,
): Route {
  const { maxLength, rarestShare, isSparse } = needle;
  const isPlain = kind !== 'string' && !needle.isFolded && needle.unitSize === 1;
  if (isPlain && rarestShare < 1 && maxLength <= MAX_LENGTH_FOR_PIECE[host.byteSearch]) {
    if (host.byteSearch === 'memmem' && isSparse) return 'host-piece';
    const isRare = rarestShare <= MAX_SHARE_FOR_MEMCHR;
    if (host.byteSearch === 'memchr' && kind === 'bytes' && isRare) return 'host-piece';
  }
  const isMiddling = maxLength >= MIN_LENGTH_FOR_PAIRS && maxLength <= MAX_HOST_PIECE;
  if (
    isPlain &&
    isMiddling &&
    direction > 0 &&
    span <= MAX_SPAN_FOR_PAIRS &&
    needle.searched > MAX_SPAN_FOR_PAIRS
  )
    return 'pairs';
  const minLength =
    isSparse || kind === 'string' ? MIN_LENGTH_FOR_GROUPS[kind] : MIN_LENGTH_FOR_GROUPS_IF_DENSE;
  const isWorthTable = needle.searched > 0 && needle.searched + span >= BYTES_BEFORE_GROUPS;
  return maxLength >= minLength && span >= MIN_SPAN_FOR_GROUPS && isWorthTable ? 'groups' : 'wasm';
}

/** For a set's pass, and for the routines on a stretch: splicing, indexing lines, stripping accents. */
export function chooseRoutineRoute(
  engine: EngineChoice,
  span: number,
  host: HostFacts,
): 'js' | 'wasm' {
  if (engine === 'js' || host.kernel === 'failed') return 'js';
  const isSmall = host.coldWork + span * COLD_JS_SLOWDOWN < KERNEL_LOAD_COST;
  return host.kernel === 'unloaded' && isSmall ? 'js' : 'wasm';
}

/** A set's one pass takes about as long as this many passes for a short needle. */
const SET_PASS_COST = 3;
/** Each pass has its share of each stretch to set up, and of the matches to merge. */
const MAX_SEPARATE_PASSES = 32;

/** Whether needles of these lengths are found sooner by a pass for each. Long ones are skipped for. */
export function prefersSeparatePasses(lengths: readonly number[]): boolean {
  if (lengths.length > MAX_SEPARATE_PASSES) return false;
  const costs = lengths.map((length: number): number =>
    Math.min(MIN_LENGTH_FOR_GROUPS.bytes / length, 1),
  );
  return costs.reduce((sum: number, cost: number): number => sum + cost, 0) <= SET_PASS_COST;
}
