// A workspace is a WebAssembly memory with an instance of the kernel. The kernel can read only that memory, so text is
// copied there. All searches share one.

import type { EngineChoice, EngineName } from '../types.js';
import { viewRange } from './bytes.js';
import { CORE_PART } from './core-part.generated.js';
import { type Callbacks, instantiate, rethrowOverflow, type Search } from './kernel.js';
import * as layout from './layout.js';
import type { Offsets } from './offsets.js';

export const PAGE_SIZE = 65536;
/** Holds a slice and the longest needle, at any offset in a page of the processor's. */
const TEXT_SIZE = 2 * layout.SLICE;
/** One more, for the padding between the text and the scratch area. */
const PAGES = (TEXT_SIZE + layout.SCRATCH_SIZE) / PAGE_SIZE + 1;
/** More than the matches that a slice can hold, and still a small integer to V8. */
const NO_LIMIT = 2 ** 29;
/**
 * `memcpy` can fall to a third of its speed when the target lies just ahead of the source within a page. A large
 * buffer starts on a page or just after, so a copy gets the offset in its page that the bytes have in their buffer.
 */
export const COPY_ALIGNMENT = 4096;
/** So few bytes are copied whole in the time that it takes to make a view of some of them. */
export const MAX_COPIED_WHOLE = 2048;

/** What is sought: a pattern, or a layer's set. The kernel calls these during a search. */
export interface Sought {
  drainOutbox(workspace: Workspace, count: number, found: Offsets): void;
  loadShiftTables?(workspace: Workspace): void;
}

export class Workspace {
  /** The part of the memory that holds text. It starts at 0. */
  readonly bytes: Uint8Array;
  /** The address of the scratch area, and views of the memory from there on. */
  readonly scratch: number;
  readonly scratchBytes: Uint8Array;
  readonly fields: Int32Array;
  readonly outbox: Float64Array;
  readonly search: Search;
  /** Counts the times that its text has been overwritten, so that a layer can tell whether a copy is still there. */
  copies: number = 0;
  /** What the running call seeks, and where its matches go. The callbacks need both. */
  private sought: Sought | undefined;
  private found: Offsets | undefined;

  readonly callbacks: Callbacks = {
    drainOutbox: (count: number): void =>
      this.sought?.drainOutbox(this, count, this.found as Offsets),
    loadShiftTables: (): void => this.sought?.loadShiftTables?.(this),
  };

  constructor(
    readonly memory: WebAssembly.Memory,
    textSize: number,
  ) {
    const { buffer } = memory;
    this.bytes = new Uint8Array(buffer, 0, textSize);
    this.scratch = (Math.ceil(textSize / layout.PADDING) + 1) * layout.PADDING;
    this.scratchBytes = new Uint8Array(buffer, this.scratch);
    this.fields = new Int32Array(buffer, this.scratch);
    this.outbox = new Float64Array(buffer, this.scratch + layout.OUTBOX);
    this.search = (instantiate(CORE_PART, memory, this.callbacks) as { search: Search }).search;
  }

  /** Copies the text's bytes from `start` to `end`, and gives their address. */
  place(text: Uint8Array, start: number, end: number): number {
    this.copies++;
    if (text.length <= MAX_COPIED_WHOLE) {
      this.bytes.set(text);
      return start;
    }
    const address = end - start > COPY_ALIGNMENT ? (text.byteOffset + start) % COPY_ALIGNMENT : 0;
    this.bytes.set(viewRange(text, start, end), address);
    return address;
  }

  /**
   * Calls a search of the kernel's, and adds its matches. The text at `address` stands for that from the shift `first` on.
   * Gives the shift of the last match, or `-Infinity`.
   */
  run(
    search: Search,
    sought: Sought,
    address: number,
    lastShift: number,
    length: number,
    flags: number,
    first: number,
    found: Offsets,
  ): number {
    const { fields } = this;
    const { count, limit } = found;
    const allFlags =
      flags |
      (found.overlapping ? layout.OVERLAPPING : 0) |
      (found.isListing ? layout.LISTING : 0) |
      (found.unitShift ? layout.HALVES_OFFSETS : 0);
    const wanted = limit - count < NO_LIMIT ? (limit - count) | 0 : NO_LIMIT;
    this.sought = sought;
    this.found = found;
    const waiting = search(
      this.scratch,
      address,
      lastShift,
      length,
      allFlags,
      wanted,
      found.offsetOf(first),
    );
    this.sought = this.found = undefined;
    if (waiting > 0) sought.drainOutbox(this, waiting, found);
    found.work += lastShift + length + fields[layout.WORK];
    if (found.count === count) return -Infinity;
    const lastMatch = first + fields[layout.LAST_MATCH];
    found.last = found.offsetOf(lastMatch);
    return lastMatch;
  }
}

let shared: Workspace | undefined;
let failure: { cause: unknown } | undefined;

/** Loads the kernel on first use. A failure is remembered, so there is only one attempt. */
export function sharedWorkspace(): Workspace | undefined {
  if (shared || failure) return shared;
  try {
    const memory = new WebAssembly.Memory({ initial: PAGES });
    shared = new Workspace(memory, TEXT_SIZE);
  } catch (cause) {
    rethrowOverflow(cause);
    failure = { cause };
  }
  return shared;
}

/** Without a `workspace`, the next search loads the kernel again. */
export function setSharedWorkspace(workspace?: Workspace): void {
  shared = workspace;
  failure = undefined;
}

/** Loads the kernel, unless `choice` is `'js'`. Throws if it is `'wasm'` and that fails. */
export function resolveEngine(choice: EngineChoice): EngineName {
  if (choice !== 'js' && sharedWorkspace()) return 'wasm';
  if (choice !== 'wasm') return 'js';
  throw new Error(`engine 'wasm' cannot load here: ${failure?.cause}`, failure);
}
