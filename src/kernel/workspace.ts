// An instance of the kernel with its memory: puts text there, runs the kernel, and reads matches.

import type { BasicFinder } from '../finder/finder.js';
import type { Columns, Matches } from '../finder/matches.js';
import { type Text, viewRange } from '../input/bytes.js';
import { writeCodeUnits } from './host.js';
import * as layout from './layout.js';
import { instantiateKernel, type Kernel } from './module.js';
import { outdateCopies, type SharedCopy } from './shared-copy.js';

/** More than the matches that a slice can hold, and still a small integer to V8. */
const NO_LIMIT = 2 ** 29;
/**
 * `memcpy` can fall to a third of its speed when the target lies just ahead of the source within a page. A large
 * buffer starts on a page or just after, so a copy gets the offset in its page that the bytes have in their buffer.
 */
export const COPY_ALIGNMENT = 4096;
/** So few bytes are copied whole in the time that it takes to make a view of some of them. */
const MAX_COPIED_WHOLE = 2048;

/** What the kernel must know of the finder that it searches for. */
export type Sought = Pick<BasicFinder, 'maxLength' | 'isUniform' | 'nesting'>;

export class Workspace {
  readonly kernel: Kernel;
  /** The part of the memory that holds text. It starts at 0. */
  bytes!: Uint8Array;
  /** The address of the scratch area, and the rest of the memory from there in three widths. */
  scratch: number = 0;
  scratchBytes!: Uint8Array;
  fields!: Int32Array;
  reals!: Float64Array;
  private outbox!: Columns;
  /** The `id` of the pattern whose needle is whole in the scratch area, or 0. The pattern itself would be kept alive. */
  loaded: number = 0;
  /** Writes that pattern's shift tables when the kernel asks for them, and gives the work done. */
  loadShiftTables: ((workspace: Workspace, sought: Sought) => number) | undefined = undefined;
  /** The room for a needle and its tables. Sets' tables are kept after it. */
  scratchSize: number = 0;
  /** Where the tables of the next set can go. */
  tablesEnd: number = 0;
  /** Is replaced whenever the tables are dropped. */
  generation: object = {};
  /** Those of the running call, for `drainOutbox`. */
  private sought: Sought | undefined = undefined;
  private matches: Matches | undefined = undefined;

  constructor(
    readonly memory: WebAssembly.Memory,
    /** False for the workspace of an allocated array, which is searched where it lies. */
    readonly copiesText: boolean,
  ) {
    this.kernel = instantiateKernel(memory, {
      drainOutbox: (count: number): void => this.emptyOutbox(count),
      loadShiftTables: (): void => {
        (this.matches as Matches).work += this.loadShiftTables?.(this, this.sought as Sought) ?? 0;
      },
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
    this.outbox = {
      offsets: new Float64Array(buffer, this.scratch + layout.OUTBOX),
      lengths: new Float64Array(buffer, this.scratch + layout.OUTBOX_LENGTHS),
      indexes: new Uint32Array(buffer, this.scratch + layout.OUTBOX_INDEXES),
    };
    this.scratchSize = scratchSize;
    this.forget();
  }

  forget(): void {
    this.loaded = 0;
    this.generation = {};
    this.tablesEnd = this.scratchSize;
  }

  /** The address of the text's bytes from `start` to `end`, which it copies unless they lie here. */
  place(text: Text, start: number, end: number, shared?: SharedCopy): number {
    if (!this.copiesText) return (text as Uint8Array).byteOffset + start;
    const known = shared?.addressOf(text, start, end) ?? -1;
    if (known >= 0) return known;
    outdateCopies();
    const address = this.copy(text, start, end);
    shared?.note(text, start, end, address);
    return address;
  }

  private copy(text: Text, start: number, end: number): number {
    if (typeof text === 'string') {
      writeCodeUnits(text.slice(start >>> 1, end >>> 1), this.bytes);
      return 0;
    }
    if (text.length <= MAX_COPIED_WHOLE) {
      this.bytes.set(text);
      return start;
    }
    const address = end - start > COPY_ALIGNMENT ? (text.byteOffset + start) % COPY_ALIGNMENT : 0;
    this.bytes.set(viewRange(text, start, end), address);
    return address;
  }

  /**
   * Adds the matches at `shifts` + 1 shifts in the `size` bytes at `address`, which stand for the text from `position`
   * on. `set` is the address of a set's tables, or 0 for the loaded needle.
   */
  search(
    sought: Sought,
    set: number,
    address: number,
    size: number,
    shifts: number,
    position: number,
    matches: Matches,
  ): void {
    const { fields, reals } = this;
    const { request, count, unitShift } = matches;
    const limit = request.limit - count < NO_LIMIT ? (request.limit - count) | 0 : NO_LIMIT;
    const flags =
      (request.overlapping ? layout.OVERLAPPING : 0) | (matches.isListing ? layout.LISTING : 0);
    reals[layout.ORIGIN >> 1] = matches.origin + (position >> unitShift);
    reals[layout.SCALE >> 1] = unitShift ? 0.5 : 1;
    this.sought = sought;
    this.matches = matches;
    const waiting = this.kernel.search(this.scratch, set, address, size, shifts, flags, limit);
    if (waiting > 0) this.emptyOutbox(waiting);
    this.sought = this.matches = undefined;
    if (matches.count > count)
      matches.noteLast(position + fields[layout.LAST_MATCH], fields[layout.LAST_LENGTH]);
    matches.work += size + fields[layout.WORK];
  }

  private emptyOutbox(count: number): void {
    const { outbox } = this;
    const { isUniform, maxLength, nesting } = this.sought as Sought;
    const matches = this.matches as Matches;
    matches.addColumns(count, outbox, isUniform ? maxLength >> matches.unitShift : undefined);
    if (nesting === undefined || !matches.request.nested) return;
    let shorter = 0;
    for (let place = 0; place < count; place++) shorter += nesting.counts[outbox.indexes[place]];
    matches.countShorter(shorter);
  }
}
