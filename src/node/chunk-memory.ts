// Where a file's chunks are read to: for a large file, straight into WebAssembly memory, where the
// kernel searches them in place.

import { allocate } from '../search/allocate.js';
import { HEADROOM } from '../stream/buffer.js';
import type { EngineChoice } from '../types.js';

/** Long enough to repay the trip to a thread, short enough to search within a few milliseconds. */
export const CHUNK_SIZE = 1024 * 1024;
/** One chunk is searched while threads read the others, since reading is the slower part. */
export const CHUNKS = 4;
export const SLOT_SIZE = HEADROOM + CHUNK_SIZE;
/** Each holds much address space, and more searches at once than this gain nothing by reading ahead. */
const MAX_LARGE_MEMORIES = 4;
/** What a file of unknown size starts with. It is a pipe's usual capacity, and a whole number of any device's sectors. */
export const UNKNOWN_SIZE = 64 * 1024;

const spare: Uint8Array[] = [];
let lent = 0;

/** Room for whole chunks if the file is large, else for `expected` bytes. It must be given back. */
export function borrowMemory(expected: number, engine: EngineChoice): Uint8Array {
  if (expected <= CHUNK_SIZE || lent >= MAX_LARGE_MEMORIES)
    return Buffer.allocUnsafeSlow(Math.min(expected, CHUNK_SIZE));
  lent++;
  if (engine === 'js') return Buffer.allocUnsafeSlow(CHUNKS * SLOT_SIZE);
  return spare.pop() ?? allocate(CHUNKS * SLOT_SIZE);
}

export function isLarge(memory: Uint8Array): boolean {
  return memory.length > CHUNK_SIZE;
}

export function returnMemory(memory: Uint8Array): void {
  if (!isLarge(memory)) return;
  lent--;
  if (!Buffer.isBuffer(memory)) spare.push(memory);
}
