// Reads a descriptor chunk by chunk, in memory that suits the amount.

import { read, readSync } from 'node:fs';
import { promisify } from 'node:util';
import { viewRange } from '../core/bytes.js';
import { LONG_SLICE } from '../core/layout.js';
import type { Range } from '../core/options.js';
import { chunksWithHeadroom, HEADROOM } from '../stream/buffer.js';
import type { Source } from '../stream/source.js';
import type { EngineChoice } from '../types.js';
import {
  borrowMemory,
  CHUNK_SIZE,
  CHUNKS,
  isLarge,
  returnMemory,
  SLOT_SIZE,
  UNKNOWN_SIZE,
} from './chunk-memory.js';

/** Reads on this thread start this small, since a search may end early, and double until they fill a long slice. */
const FIRST_BLOCKING_SIZE = 256 * 1024;
const MAX_BLOCKING_SIZE = LONG_SLICE - HEADROOM;
/** A busy writer refills a pipe in far less than a timer's millisecond, so an empty one is first tried again at once. */
const QUICK_RETRIES = 16;
/** After that, each pause is a millisecond longer, up to this. */
const MAX_PAUSE_MILLISECONDS = 10;

const readBytes = promisify(read);

export interface ReadSettings {
  readonly descriptor: number;
  /** Reading on this thread is faster, but holds up the event loop. */
  readonly mayBlock: boolean;
  readonly engine: EngineChoice;
}

export class FileReader implements Source {
  private memory: Uint8Array | undefined;
  private readonly pending: { size: number; bytes: Promise<Uint8Array> }[] = [];
  private started: number = 0;
  private requested: number = 0;
  private hasEnded: boolean = false;
  /** How many bytes to borrow memory for. */
  private room: number;

  constructor(
    private readonly settings: ReadSettings,
    /** Absent for a file that can only be read in sequence. */
    private readonly range: Range | undefined,
    /** How many bytes there seem to be, if the file tells. It may prove to have more or fewer. */
    expected: number | undefined,
  ) {
    // One byte more shows that the file ends where it should.
    this.room = expected === undefined ? UNKNOWN_SIZE : expected + 1;
  }

  async read(): Promise<Uint8Array | undefined> {
    if (this.hasEnded) return undefined;
    const memory = (this.memory ??= borrowMemory(this.room, this.settings.engine));
    const readsAhead = this.range !== undefined && this.started > 0 && !this.settings.mayBlock;
    const depth = readsAhead && isLarge(memory) ? CHUNKS : 1;
    while (this.pending.length < depth) this.startRead(memory);
    const { size, bytes } = this.pending[0];
    const value = await bytes;
    this.pending.shift();
    this.hasEnded ||= value.length < (this.range === undefined ? 1 : size);
    if (value.length === memory.length && memory.length < CHUNK_SIZE) {
      this.room = Infinity;
      this.memory = undefined;
    }
    if (isLarge(memory)) chunksWithHeadroom.add(value);
    return value.length > 0 ? value : undefined;
  }

  /** Leaves the descriptor open, with no read of it under way. */
  async close(): Promise<void> {
    this.hasEnded = true;
    if (this.pending.length > 0) await Promise.allSettled(this.pending.map(({ bytes }) => bytes));
    if (this.memory) returnMemory(this.memory);
    this.memory = undefined;
  }

  private startRead(memory: Uint8Array): void {
    const { range } = this;
    const { mayBlock } = this.settings;
    const blockingSize = Math.min(Math.max(this.requested, FIRST_BLOCKING_SIZE), MAX_BLOCKING_SIZE);
    const size = Math.min(mayBlock ? blockingSize : CHUNK_SIZE, memory.length);
    const slot = mayBlock ? 0 : this.started % CHUNKS;
    const start = isLarge(memory) ? slot * SLOT_SIZE + HEADROOM : 0;
    const position = (range?.start ?? 0) + this.requested;
    const wanted = range ? Math.min(Math.max(range.end - position, 0), size) : size;
    const target = viewRange(memory, start, start + wanted);
    const bytes = range ? fill(this.settings, target, position) : this.readNext(target);
    // Its error is reported in its turn, or not at all if the search has ended by then.
    bytes.catch((): void => {});
    this.pending.push({ size, bytes });
    this.started++;
    this.requested += size;
  }

  private async readNext(target: Uint8Array): Promise<Uint8Array> {
    for (let retries = 0; !this.hasEnded; retries++) {
      try {
        return viewRange(target, 0, await readInto(this.settings, target, 0, null));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
        const pause = Math.min(retries - QUICK_RETRIES, MAX_PAUSE_MILLISECONDS);
        if (pause > 0) await new Promise((resolve) => setTimeout(resolve, pause));
      }
    }
    return viewRange(target, 0, 0);
  }
}

/** Reads until `target` is full or the file ends, and gives the part that was filled. */
export async function fill(
  settings: ReadSettings,
  target: Uint8Array,
  position: number,
): Promise<Uint8Array> {
  let filled = 0;
  while (filled < target.length) {
    const bytesRead = await readInto(settings, target, filled, position + filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return viewRange(target, 0, filled);
}

function readInto(
  { descriptor, mayBlock }: ReadSettings,
  target: Uint8Array,
  at: number,
  position: number | null,
): number | Promise<number> {
  const args = [descriptor, target, at, target.length - at, position] as const;
  return mayBlock ? readSync(...args) : readBytes(...args).then(({ bytesRead }) => bytesRead);
}
