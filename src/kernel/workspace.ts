// An instance of the kernel with its memory: puts text there, runs the kernel, and reads matches.

import type { Batch, Tally } from '../finder/matches.js';
import { type Text, viewRange } from '../input/bytes.js';
import { getHost, writeCodeUnits } from './host.js';
import * as layout from './layout.js';
import { instantiateKernel, type Kernel } from './module.js';

/** More than the matches that a window can hold, and still a small integer to V8. */
const NO_LIMIT = 2 ** 29;
/**
 * `memcpy` is half again as fast, and on a `SharedArrayBuffer` more, when source and target
 * lie alike within a page. Large buffers start 16 bytes into one in Node, and at 0 in browsers.
 */
export const COPY_ALIGNMENT = 4096;
const NODE_BUFFER_START = 16;

/** What the kernel calls back for during a search. */
export interface Callbacks {
  drain(workspace: Workspace, count: number, tally: Tally): void;
  loadShiftTables?(workspace: Workspace, tally: Tally): void;
}

export class Workspace {
  readonly memory: WebAssembly.Memory;
  readonly kernel: Kernel;
  /** Users can write anywhere in an allocated array's buffer, so nothing is trusted to stay there. */
  readonly isPrivate: boolean;
  /** The part of the memory that holds text. It starts at 0. */
  bytes!: Uint8Array;
  /** The address of the scratch area, and the rest of the memory from there in three widths. */
  scratch: number = 0;
  scratchBytes!: Uint8Array;
  fields!: Int32Array;
  reals!: Float64Array;
  batch!: Required<Batch>;
  /** The plan whose needle or working space is in the scratch area. */
  loaded: object | undefined = undefined;
  /** How much of the scratch area that may take. Large tables are kept after it. */
  scratchSize: number = 0;
  /** Where the next of those can go. */
  tablesEnd: number = 0;
  /** Is replaced whenever the tables are dropped. */
  generation: object = {};
  private callbacks: Callbacks | undefined = undefined;
  private tally: Tally | undefined = undefined;

  constructor(memory: WebAssembly.Memory, isPrivate: boolean) {
    this.memory = memory;
    this.isPrivate = isPrivate;
    this.kernel = instantiateKernel(memory, {
      drainBatch: (count: number): void => this.callbacks?.drain(this, count, this.tally as Tally),
      loadShiftTables: (): void => this.callbacks?.loadShiftTables?.(this, this.tally as Tally),
    });
  }

  /** Lays the memory out afresh, as is needed after it has grown. */
  arrange(textSize: number, scratchSize: number): void {
    const { buffer } = this.memory;
    this.bytes = new Uint8Array(buffer, 0, textSize);
    this.scratch = (Math.ceil(textSize / layout.PADDING) + 1) * layout.PADDING;
    this.scratchBytes = new Uint8Array(buffer, this.scratch);
    this.fields = new Int32Array(buffer, this.scratch);
    this.reals = new Float64Array(buffer, this.scratch);
    this.batch = {
      offsets: new Float64Array(buffer, this.scratch + layout.BATCH),
      lengths: new Float64Array(buffer, this.scratch + layout.BATCH_LENGTHS),
      indexes: new Uint32Array(buffer, this.scratch + layout.BATCH_INDEXES),
    };
    this.scratchSize = scratchSize;
    this.forget();
  }

  forget(): void {
    this.loaded = undefined;
    this.generation = {};
    this.tablesEnd = this.scratchSize;
  }

  /** The address of the text's bytes from `start` to `end`, which it copies unless they lie here. */
  place(text: Text, start: number, end: number): number {
    if (!this.isPrivate) return (text as Uint8Array).byteOffset + start;
    const isPinned =
      start >= pinned.start &&
      end <= pinned.end &&
      text === pinned.text &&
      pinned.end - pinned.start + COPY_ALIGNMENT <= this.bytes.length;
    if (!isPinned) {
      pinned.holder = undefined;
      return this.copy(text, start, end);
    }
    if (pinned.holder !== this) pinned.address = this.copy(text, pinned.start, pinned.end);
    pinned.holder = this;
    return pinned.address + start - pinned.start;
  }

  private copy(text: Text, start: number, end: number): number {
    if (typeof text === 'string') {
      writeCodeUnits(text.slice(start >>> 1, end >>> 1), this.bytes);
      return 0;
    }
    let address = 0;
    if (end - start > COPY_ALIGNMENT) {
      const bufferStart = getHost().byteSearch === 'memchr' ? NODE_BUFFER_START : 0;
      address = (bufferStart + text.byteOffset + start) % COPY_ALIGNMENT;
    }
    this.bytes.set(viewRange(text, start, end), address);
    return address;
  }

  /** Before a kernel call on text that starts at `position`. Gives the call's limit. */
  begin(callbacks: Callbacks, position: number, tally: Tally): number {
    this.callbacks = callbacks;
    this.tally = tally;
    this.reals[layout.ORIGIN >> 1] = tally.origin + tally.scale * position;
    this.reals[layout.SCALE >> 1] = tally.scale;
    return Math.min(tally.limit - tally.count, NO_LIMIT) | 0;
  }

  /** After it, with the size of its last batch. */
  finish(count: number): void {
    const tally = this.tally as Tally;
    if (count > 0) (this.callbacks as Callbacks).drain(this, count, tally);
    tally.work += this.fields[layout.WORK];
    this.tally = undefined;
  }
}

export function callFlags({ direction, overlapping, list }: Tally): number {
  return (
    (direction < 0 ? layout.BACKWARD : 0) |
    (overlapping ? layout.OVERLAPPING : 0) |
    (list === undefined ? 0 : layout.LISTING)
  );
}

// Lets the steps on one stretch of text share one copy of it in the kernel: the search, and then the
// splice or the line index.

/** `holder` is the workspace that has the copy, at `address`, once one has been needed. */
export const pinned: {
  text: Text | undefined;
  start: number;
  end: number;
  holder: object | undefined;
  address: number;
} = { text: undefined, start: 0, end: 0, holder: undefined, address: 0 };

/** From the byte `start` to `end`. The text must not change until `unpin`, so no user's code may run. */
export function pin(text: Text, start: number, end: number): void {
  pinned.text = text;
  pinned.start = start;
  pinned.end = end;
  pinned.holder = undefined;
}

export function unpin(): void {
  pinned.text = pinned.holder = undefined;
}
