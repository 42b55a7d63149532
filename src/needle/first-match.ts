// The ways to a first match in bytes that need no set-up, for a short and exact needle.

import { MAX_FIRST_SHIFTS } from '../finder/routes.js';
import { min } from '../input/numbers.js';
import { type BufferMethods, getHost } from '../kernel/host.js';
import { MAX_HOST_PIECE } from './in-host.js';
import { findNearInKernel } from './in-kernel.js';
import { scan } from './in-typescript.js';
import type { Pattern } from './pattern.js';

/** The host has found a match this near before the kernel has its copy. */
const MAX_DISTANCE_FOR_HOST = 200;
/** The host is then shown all the rest of the text, so what it may spend at a shift is kept low. */
const MAX_LENGTH_FOR_HOST = 32;
/** A call of the kernel costs as much as this many of `memchr`. */
const MAX_HITS_FOR_MEMCHR = 5;
/** What a false hit of `memchr` costs, in bytes that the kernel would search. */
const FALSE_HIT_COST = 96;
/** Up to this many bytes, the host has searched them in the time that compiling takes. */
const MAX_SHORT_HAYSTACK = 1024;
/** The same for a naive loop. */
const MAX_SCANNED_HAYSTACK = 256;

/** One for each length, so that a string needs no new array. */
const spelt: Uint8Array[] = [];

/** Gives the offset of a match from `from` on, or else `~shift` for the next shift to try. */
type NearRoute = (pattern: Pattern, text: Uint8Array, from: number) => number;

/** As a `NearRoute`. It gives up where no match is near. */
export function findNear(pattern: Pattern, text: Uint8Array, from: number): number {
  const last = text.length - pattern.bytes.length;
  let shift = from;
  while (shift <= last && shift - from <= MAX_FIRST_SHIFTS) {
    const found = nearRouteFor(pattern, last - shift)?.(pattern, text, shift) ?? ~shift;
    if (found >= 0 || found === ~shift) return found;
    shift = ~found;
  }
  return ~shift;
}

export function nearRouteFor(pattern: Pattern, shifts: number): NearRoute | undefined {
  const { byteSearch, kernel } = getHost();
  const { length } = pattern.bytes;
  if (byteSearch !== 'none') {
    if (length === 1) return findWhole;
    const distance = min(pattern.firstShifts >> 1, shifts);
    const isNear =
      distance <= MAX_DISTANCE_FOR_HOST || (byteSearch === 'memmem' && pattern.isSparse);
    const suitsWhole = isNear && length <= MAX_LENGTH_FOR_HOST;
    const isRare = pattern.rarestShare * distance <= (suitsWhole ? 1 : MAX_HITS_FOR_MEMCHR);
    if (byteSearch === 'memchr' && isRare && !pattern.credit.isResting) return findByRarest;
    if (suitsWhole) return findWhole;
  }
  return kernel === 'loaded' ? findNearInKernel : undefined;
}

function findWhole({ bytes }: Pattern, text: Uint8Array, from: number): number {
  const { indexOf } = getHost().buffer as BufferMethods;
  const found = indexOf.call(text, bytes.length === 1 ? bytes[0] : bytes, from);
  return found < 0 ? ~text.length : found;
}

/** By `memchr` of the needle's rarest byte, while that pays. */
function findByRarest({ bytes, probes, credit }: Pattern, text: Uint8Array, from: number): number {
  const { indexOf } = getHost().buffer as BufferMethods;
  const rarest = probes?.[0] ?? 0;
  for (let shift = from; ; ) {
    const hit = indexOf.call(text, bytes[rarest], shift + rarest) - rarest;
    if (hit < shift || hit + bytes.length > text.length) return ~text.length;
    const isMatch = scan(bytes, text, hit, hit) === hit;
    const pays = credit.settle(hit - shift, isMatch ? 0 : FALSE_HIT_COST);
    if (isMatch) return hit;
    shift = hit + 1;
    if (!pays) return ~shift;
  }
}

/**
 * A one-shot search of a short haystack, which is over before its needle could be compiled. Gives the
 * first offset, or -1; or nothing if the arguments need the usual way.
 */
export function indexInShort(haystack: unknown, needle: unknown): number | undefined {
  if (!(haystack instanceof Uint8Array) || haystack.length > MAX_SHORT_HAYSTACK) return undefined;
  const bytes = typeof needle === 'string' ? spellAscii(needle) : needle;
  if (!(bytes instanceof Uint8Array) || bytes.length === 0 || bytes.length > MAX_HOST_PIECE)
    return undefined;
  const { buffer } = getHost();
  if (buffer) return buffer.indexOf.call(haystack, bytes, 0);
  if (haystack.length > MAX_SCANNED_HAYSTACK) return undefined;
  if (haystack.length < bytes.length) return -1;
  return scan(bytes, haystack, 0, haystack.length - bytes.length);
}

function spellAscii(text: string): Uint8Array | undefined {
  if (text.length > MAX_HOST_PIECE) return undefined;
  const bytes = (spelt[text.length] ??= new Uint8Array(new ArrayBuffer(text.length)));
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) return undefined;
    bytes[index] = code;
  }
  return bytes;
}
