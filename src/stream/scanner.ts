import { createTally } from '../engine/tally.js';
import { viewBytes } from '../input/bytes.js';
import { readOptions } from '../input/options.js';
import type { Bytes, Needle } from '../types.js';
import { ChunkSearch } from './chunk-search.js';
import { readPlan, readStreamRange } from './options.js';
import type { ScannerOptions } from './types.js';

/**
 * Searches chunks as they are pushed. The result never depends on where they are cut.
 *
 * @example
 * const scanner = new Scanner('needle');
 * socket.on('data', (chunk) => console.log(scanner.push(chunk)));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class Scanner {
  private readonly begin: () => ChunkSearch;
  private search: ChunkSearch;

  constructor(needle: Needle, options?: ScannerOptions) {
    const checked = { ...readOptions(options) };
    const plan = readPlan(needle, checked);
    this.begin = (): ChunkSearch =>
      new ChunkSearch(plan, createTally(checked), readStreamRange(checked));
    this.search = this.begin();
  }

  /** The stream offsets of the matches that end in this chunk, which may then be overwritten. */
  push(chunk: Bytes): Float64Array {
    return this.search.findIn(viewBytes(chunk, 'chunk'));
  }

  /** Starts a new stream at offset 0. */
  reset(): void {
    this.search = this.begin();
  }
}
