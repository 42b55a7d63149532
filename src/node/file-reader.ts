// Reads a file straight into WebAssembly memory, where the kernel searches it in place.

import { close, read, readSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Range } from '../input/range.js';
import type { ChunkReader, ReadResult } from '../stream/sources.js';
import { allocate } from '../wasm-setup.js';

/** Long enough to repay the trip to a thread, short enough to search within a few milliseconds. */
const CHUNK_SIZE = 1024 * 1024;
/** One chunk is searched while threads read the others, since reading is the slower part. */
const CHUNKS = 4;
/** A memory costs a tenth of a millisecond to make, and much address space until it is collected. */
const MAX_SPARE_MEMORIES = 4;
/** How long to wait when a terminal or device has nothing to give yet. */
const RETRY_MILLISECONDS = 10;

const spareMemories: Uint8Array[] = [];
const readBytes = promisify(read);

export class FileReader implements ChunkReader {
  private readonly descriptor: number;
  /** Absent for a file that can only be read in sequence. */
  private readonly range: Range | undefined;
  /** Reading on this thread leaves each chunk in its cache, but holds up the event loop. */
  private readonly mayBlock: boolean;
  private readonly memory: Uint8Array = spareMemories.pop() ?? allocate(CHUNKS * CHUNK_SIZE);
  private readonly pending: Promise<Uint8Array>[] = [];
  private started: number = 0;
  private hasEnded: boolean = false;
  private closed: Promise<void> | undefined;

  /** Takes over the descriptor. */
  constructor(descriptor: number, range: Range | undefined, mayBlock: boolean) {
    this.mayBlock = mayBlock;
    this.descriptor = descriptor;
    this.range = range;
  }

  async read(): Promise<ReadResult> {
    if (this.hasEnded) return { done: true };
    // Most files fit one chunk, so reading ahead waits until the first has come back full.
    const depth = this.range !== undefined && this.started > 0 && !this.mayBlock ? CHUNKS : 1;
    while (this.pending.length < depth) this.startRead();
    const value = await this.pending[0];
    this.pending.shift();
    this.hasEnded ||= value.length < (this.range === undefined ? 1 : CHUNK_SIZE);
    return { done: value.length === 0, value };
  }

  close(): Promise<void> {
    this.hasEnded = true;
    return (this.closed ??= this.release());
  }

  private async release(): Promise<void> {
    // A read under way still uses both the descriptor and the memory.
    await Promise.allSettled(this.pending);
    await promisify(close)(this.descriptor);
    if (spareMemories.length < MAX_SPARE_MEMORIES) spareMemories.push(this.memory);
  }

  private startRead(): void {
    const { range } = this;
    const index = this.started++;
    const slot = this.mayBlock ? 0 : index % CHUNKS;
    const target = this.memory.subarray(slot * CHUNK_SIZE, (slot + 1) * CHUNK_SIZE);
    const position = (range?.start ?? 0) + index * CHUNK_SIZE;
    const reading = range
      ? this.fill(target.subarray(0, Math.max(range.end - position, 0)), position)
      : this.readNext(target);
    // Its error is reported in its turn, or not at all if the search has ended by then.
    reading.catch((): void => {});
    this.pending.push(reading);
  }

  private async fill(target: Uint8Array, position: number): Promise<Uint8Array> {
    let filled = 0;
    while (filled < target.length) {
      const args = [
        this.descriptor,
        target,
        filled,
        target.length - filled,
        position + filled,
      ] as const;
      const bytesRead = this.mayBlock ? readSync(...args) : (await readBytes(...args)).bytesRead;
      if (bytesRead === 0) break;
      filled += bytesRead;
    }
    return target.subarray(0, filled);
  }

  private async readNext(target: Uint8Array): Promise<Uint8Array> {
    while (!this.hasEnded) {
      try {
        const { bytesRead } = await readBytes(this.descriptor, target, 0, target.length, null);
        return target.subarray(0, bytesRead);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
        await setTimeout(RETRY_MILLISECONDS);
      }
    }
    return target.subarray(0, 0);
  }
}
