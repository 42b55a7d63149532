// A host ends the process when its heap is full. So a large result is counted first, and refused if it would take
// over half of the heap's limit. The other half is for the program's own data, and for the collector.

import { v8Module } from '../input/host.js';

/** V8 ends the process when an array grows past about 112 million elements. */
export const MAX_PIECES = 100_000_000;
/** So many bytes fit any heap, so a smaller result is not counted. */
export const UNCHECKED_SIZE = 8 * 1024 ** 2;
/** The rule, as an error names it. */
export const HEAP_ROOM = "the memory left for a result (half of the heap's limit)";
/** Where the host does not tell: what Node and Chromium give a program on a small machine. */
const ASSUMED_LIMIT = 2 * 1024 ** 3;
/** Heap bytes for a piece: its place in an array that is growing, and a view or a string. */
const SLOT_SIZE = 20;
const VIEW_SIZE = 96;
const STRING_SIZE = 32;

/** Whether a result of `size` bytes may be made. */
export function fitsHeap(size: number): boolean {
  return size <= UNCHECKED_SIZE || size <= heapLimit() / 2;
}

/** The heap bytes for each piece of a split. Strings of under two code units are shared, and take none. */
export function pieceSize(isString: boolean, meanLength: number = Infinity): number {
  return SLOT_SIZE + (isString ? STRING_SIZE * Math.min(meanLength / 2, 1) : VIEW_SIZE);
}

/** Whether the host needs two bytes for each of its code units, and not one. */
export function isWide(text: string): boolean {
  return /[\u0100-\uffff]/.test(text);
}

export function tooLarge(result: string, limit: string, lazyWay: string): RangeError {
  return new RangeError(
    `the result would have ${result}, but the limit is ${limit}. Use ${lazyWay}`,
  );
}

function heapLimit(): number {
  // Bun's heap has no limit of its own, and reports one that follows its size.
  if ('Bun' in globalThis) return ASSUMED_LIMIT;
  try {
    return v8Module()?.getHeapStatistics().heap_size_limit || ASSUMED_LIMIT;
  } catch {
    // A host that imitates Node may have the function and not the means.
    return ASSUMED_LIMIT;
  }
}
