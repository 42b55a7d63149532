// Where a file's chunks are read to: for a large file, straight into WebAssembly memory, where the
// kernel searches them in place.

import { hostFacts } from '../engine/host/facts.js';
import { KERNEL_LOAD_COST } from '../engine/strategy.js';
import { allocate } from '../search/wasm-setup.js';
import type { EngineChoice } from '../types.js';

/** Long enough to repay the trip to a thread, short enough to search within a few milliseconds. */
export const CHUNK_SIZE = 1024 * 1024;
/** One chunk is searched while threads read the others, since reading is the slower part. */
const CHUNKS = 4;
/** Each holds much address space, and more searches at once than this gain nothing by reading ahead. */
const MAX_LARGE_MEMORIES = 4;
/** What a file of unknown size starts with. It is a pipe's usual capacity. */
export const UNKNOWN_SIZE = 64 * 1024;

const spare: Uint8Array[] = [];
let lent = 0;

/** Room for whole chunks if the file is large, else for `expected` bytes. It must be given back. */
export function borrowMemory(expected: number, engine: EngineChoice): Uint8Array {
  if (expected <= CHUNK_SIZE || lent >= MAX_LARGE_MEMORIES)
    return Buffer.allocUnsafeSlow(Math.min(expected, CHUNK_SIZE));
  lent++;
  const wantsKernel =
    engine !== 'js' && (expected >= KERNEL_LOAD_COST || hostFacts().kernel === 'loaded');
  if (!wantsKernel) return Buffer.allocUnsafeSlow(CHUNKS * CHUNK_SIZE);
  return spare.pop() ?? allocate(CHUNKS * CHUNK_SIZE);
}

export function returnMemory(memory: Uint8Array): void {
  if (memory.length <= CHUNK_SIZE) return;
  lent--;
  if (!Buffer.isBuffer(memory)) spare.push(memory);
}
