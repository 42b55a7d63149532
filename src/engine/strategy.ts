// Every choice between ways to search is made here. None of them changes a result.

import { MIN_GROUPED_LENGTH } from '../pattern/group-table.js';
import type { Pattern } from '../pattern/pattern.js';
import type { Direction } from '../pattern/shift-tables.js';
import { ByteSkip } from './byte-skip.js';
import type { Plan, Skip, Text } from './engine.js';
import { GroupSkip } from './group-skip.js';
import { NativeBuffer } from './host.js';
import { WordSkip } from './js/word-skip.js';

/** Building a group table costs about as much as the kernel's search of this many bytes. */
const WASM_BYTES_BEFORE_GROUPS = 64 * 1024;
/** The same for the slower TypeScript loop. */
const JS_BYTES_BEFORE_GROUPS = 4 * 1024;
/** On less text than this, setting a skip up costs more than it can save. */
const MIN_RANGE_FOR_LEAP = 4096;
const MIN_RANGE_FOR_JS_SKIP = 64;
/** From these needle lengths, reading one group a stride beats the SIMD loop. */
const MIN_LENGTH_TO_LEAP_COPY = 32;
const MIN_LENGTH_TO_LEAP_IN_PLACE = 128;
/** Up to this many bytes, 2 a code unit, the host's string search beats the group skip. */
const MAX_HOST_NEEDLE_LENGTH = 30;
/** Below this many bytes, the host has searched a string before Node has begun to copy it. */
const MIN_STRING_TO_COPY = 4096;

/** Whether the kernel, if it is there, suits the text. It can read a string only through a copy. */
export function suitsKernel({ folding }: Pattern, text: Text, size: number): boolean {
  if (typeof text !== 'string' || folding !== undefined) return true;
  return NativeBuffer !== undefined && size >= MIN_STRING_TO_COPY;
}

export function suitsHostSearch({ folding, bytes }: Pattern): boolean {
  return folding === undefined && bytes.length <= MAX_HOST_NEEDLE_LENGTH;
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
  if (pattern.bytes.length >= (inPlace ? MIN_LENGTH_TO_LEAP_IN_PLACE : MIN_LENGTH_TO_LEAP_COPY)) {
    return new GroupSkip(pattern, text, direction > 0 ? last : first, direction);
  }
  const isPlain = pattern.folding === undefined && pattern.unitSize === 1;
  if (NativeBuffer && probes?.hasAbsentByte && isPlain && !inPlace && typeof text !== 'string') {
    const position = probes.positions[0];
    const column = NativeBuffer.from(
      text.buffer,
      text.byteOffset + first + position,
      last - first + 1,
    );
    return new ByteSkip(column, pattern.bytes[position], first, last, direction);
  }
  return undefined;
}
