// Every choice between ways to search is made here. None of them changes a result.

import { MIN_GROUPED_LENGTH } from '../pattern/group-table.js';
import type { Pattern } from '../pattern/pattern.js';
import type { Direction } from '../pattern/shift-tables.js';
import { ByteSkip } from './byte-skip.js';
import type { Plan, Text } from './engine.js';
import { GroupSkip } from './group-skip.js';
import { isHostBuffer, NativeBuffer } from './host.js';
import { WordSkip } from './js/word-skip.js';
import type { Skip } from './skip.js';

/** Building a group table costs about as much as the kernel's search of this many bytes. */
const WASM_BYTES_BEFORE_GROUPS = 64 * 1024;
/** The same for the slower TypeScript loop. */
const JS_BYTES_BEFORE_GROUPS = 4 * 1024;
/** On less text than this, setting a skip up costs more than it can save. */
const MIN_RANGE_FOR_LEAP = 4096;
const MIN_RANGE_FOR_JS_SKIP = 64;
/** From these needle lengths, reading one group a stride beats the SIMD loop. */
const MIN_LENGTH_TO_LEAP_COPY = 48;
const MIN_LENGTH_TO_LEAP_IN_PLACE = 192;
const MIN_LENGTH_TO_LEAP_STRING = 96;
/** Where no byte is rare, as in DNA, the SIMD loop needs this many probes, and groups win sooner. */
const MANY_PROBES = 5;
const MIN_LENGTH_TO_LEAP_MANY_PROBES = 24;
/** `memchr` needs no copy, which repays a call for each hit if the byte is rarer than this. */
const MAX_SHARE_TO_LEAP = 1 / 2000;
/** Up to this many bytes, 2 a code unit, the host's string search beats the group skip. */
const MAX_HOST_NEEDLE_LENGTH = 254;
/** Up to this many, even a naive search in the host is no slower than the TypeScript loop. */
const MAX_NAIVE_NEEDLE_LENGTH = 30;
/** Below this many bytes, the host has searched a string before Node has begun to copy it. */
const MIN_STRING_TO_COPY = 4096;

/** `indexOf` first tries a stretch of this many shifts; past the longest, its set-up is repaid. */
export const MIN_NEAR_SPAN = 256;
export const MAX_NEAR_SPAN = 4096;
/** A longer needle would take longer to load than that stretch takes to search. */
export const MAX_NEAR_NEEDLE_LENGTH = 256;
/** A byte this rare is probably part of a match when one is near, so one `memchr` may do. */
const MAX_SHARE_TO_SEEK = 1 / 400;
/** `Buffer#indexOf` is wrong past this offset. */
const MAX_HOST_OFFSET = 2 ** 31 - 1;

/** Where in the needle the byte is that `indexOf` should ask Node's `memchr` for, or -1. */
export function chooseByteToSeek({ pattern, probes }: Plan, text: Uint8Array, end: number): number {
  const isRare = probes !== undefined && probes.rarestShare <= MAX_SHARE_TO_SEEK;
  if (!isRare && pattern.bytes.length > 1) return -1;
  const suitsHost = end === text.length && end <= MAX_HOST_OFFSET && isHostBuffer(text);
  return suitsHost && isPlain(pattern) ? (probes?.positions[0] ?? 0) : -1;
}

/** Whether the kernel, if it is there, suits the text. It can read a string only through a copy. */
export function suitsKernel({ folding }: Pattern, text: Text, size: number): boolean {
  if (typeof text !== 'string' || folding !== undefined) return true;
  return NativeBuffer !== undefined && size >= MIN_STRING_TO_COPY;
}

export function suitsHostSearch(pattern: Pattern, direction: Direction): boolean {
  const { length } = pattern.bytes;
  if (pattern.folding !== undefined || length > MAX_HOST_NEEDLE_LENGTH) return false;
  if (length <= MAX_NAIVE_NEEDLE_LENGTH) return true;
  // Hosts search backward naively, and compare each match in full however much it overlaps.
  return direction > 0 && pattern.prefixFunction()[length] <= length / 2;
}

/** The skip loop in front of the TypeScript engine. */
export function chooseSkip(
  plan: Plan,
  text: Text,
  first: number,
  last: number,
  direction: Direction,
): Skip | undefined {
  const { pattern } = plan;
  if (last - first < MIN_RANGE_FOR_JS_SKIP) return undefined;
  const isLong = pattern.bytes.length >= MIN_GROUPED_LENGTH;
  if (isLong && plan.searched + last - first >= JS_BYTES_BEFORE_GROUPS) {
    return new GroupSkip(pattern, text, direction > 0 ? last : first, direction);
  }
  return typeof text === 'string' ? undefined : new WordSkip(pattern, text, first, last, direction);
}

/** A skip loop between the kernel's windows, for when it beats reading and copying every byte. */
export function chooseLeap(
  plan: Plan,
  text: Text,
  first: number,
  last: number,
  direction: Direction,
  inPlace: boolean,
): Skip | undefined {
  const { pattern, probes } = plan;
  if (last - first < MIN_RANGE_FOR_LEAP || plan.searched < WASM_BYTES_BEFORE_GROUPS)
    return undefined;
  if (pattern.bytes.length >= minLengthToLeap(text, inPlace, probes?.positions.length ?? 0)) {
    return new GroupSkip(pattern, text, direction > 0 ? last : first, direction);
  }
  if (!NativeBuffer || !probes || inPlace || typeof text === 'string') return undefined;
  if (probes.rarestShare >= MAX_SHARE_TO_LEAP || !isPlain(pattern)) return undefined;
  const bytes = NativeBuffer.from(text.buffer, text.byteOffset, last + pattern.bytes.length);
  return new ByteSkip(pattern.bytes, probes.positions, bytes, first, last, direction);
}

function minLengthToLeap(text: Text, inPlace: boolean, probeCount: number): number {
  if (typeof text === 'string') return MIN_LENGTH_TO_LEAP_STRING;
  if (probeCount >= MANY_PROBES) return MIN_LENGTH_TO_LEAP_MANY_PROBES;
  // With a third probe the SIMD loop in place is no faster than it is with two and a copy.
  return inPlace && probeCount <= 2 ? MIN_LENGTH_TO_LEAP_IN_PLACE : MIN_LENGTH_TO_LEAP_COPY;
}

function isPlain({ folding, unitSize }: Pattern): boolean {
  return folding === undefined && unitSize === 1;
}
