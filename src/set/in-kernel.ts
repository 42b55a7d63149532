// The WebAssembly engine for a set: gives the kernel the tables, and the text a window at a time.

import type { Tally } from '../finder/matches.js';
import { type Engine, spanOf, type Window } from '../finder/windows.js';
import { foldTableSize, writeFoldTable } from '../kernel/fold-table.js';
import * as layout from '../kernel/layout.js';
import { loadTables, residentWorkspace, sharedWorkspace } from '../kernel/memory.js';
import { type Callbacks, COPY_ALIGNMENT, callFlags, type Workspace } from '../kernel/workspace.js';
import { FOLD_BYTES } from '../text/format.js';
import type { SetPattern, SetPlan } from './pattern.js';
import { lastShiftOf, searchByAutomaton } from './walker.js';

/** Readies the plan's engine for the window. Gives nothing if the kernel or its memory is refused. */
export function loadSet(plan: SetPlan, window: Window): Engine<SetPlan> | undefined {
  return (plan.inKernel ??= new KernelSet(plan)).load(window);
}

class KernelSet implements Engine<SetPlan>, Callbacks {
  private readonly plan: SetPlan;
  private readonly tablesSize: number;
  private readonly textSize: number;
  private readonly workSize: number;
  /** Where `load` has put the tables, from the scratch area. */
  private address: number = 0;

  constructor(plan: SetPlan) {
    const windowSize = Math.max(layout.STRETCH, 2 * plan.maxLength) + plan.maxLength;
    const foldedSize = plan.pattern.list.folding ? windowSize : 0;
    this.plan = plan;
    this.tablesSize = writeTables(plan.pattern, undefined);
    this.textSize = COPY_ALIGNMENT + windowSize;
    this.workSize = (layout.FOLDED + foldedSize + 2 * layout.PADDING) & -layout.PADDING;
  }

  load(window: Window): this | undefined {
    const { tablesSize, textSize, workSize } = this;
    // Nothing is trusted to stay beside an allocated array, so each search writes the tables there.
    const paysInPlace = window.progress + spanOf(window) >= tablesSize;
    const resident = paysInPlace
      ? residentWorkspace(window.text, workSize + tablesSize)
      : undefined;
    if (resident) {
      if (window.workspace !== resident) this.write(resident, workSize);
      window.workspace = resident;
      this.address = workSize;
      return this;
    }
    const address = loadTables(this, textSize, workSize, tablesSize, this.write);
    if (address === undefined) return undefined;
    window.workspace = sharedWorkspace(0, 0, 0);
    this.address = address;
    return this;
  }

  search(plan: SetPlan, window: Window, tally: Tally): number {
    const workspace = window.workspace as Workspace;
    const { fields, kernel, scratch } = workspace;
    const { shift } = window;
    const last = lastShiftOf(plan, window, tally);
    const size = Math.min(last + plan.maxLength, window.end) - shift;
    const text = workspace.place(window.text, shift, shift + size);
    const countBefore = tally.count;
    // The folded text takes a needle's place.
    if (plan.pattern.list.folding) workspace.loaded = undefined;
    const limit = workspace.begin(this, shift, tally);
    const set = scratch + this.address;
    workspace.finish(
      kernel.searchSet(scratch, set, text, size, last - shift, callFlags(tally), limit),
    );
    if (tally.count > countBefore)
      tally.noteLast(shift + fields[layout.LAST_MATCH], fields[layout.LAST_LENGTH]);
    tally.work += size;
    const gaveUpAt = fields[layout.GAVE_UP_AT];
    if (gaveUpAt >= 0) searchByAutomaton(plan, window, shift + gaveUpAt, last, tally);
    return last + plan.unitSize;
  }

  /** The kernel gives only the longest match at each offset. */
  drain({ batch }: Workspace, count: number, tally: Tally): void {
    const { plan } = this;
    const { hasNesting, trie } = plan.pattern;
    const { offsets, indexes } = batch;
    if (!hasNesting || !tally.isNested) tally.addBatch(count, batch, 0);
    else if (tally.list === undefined) {
      let total = tally.count;
      for (let place = 0; place < count; place++) total += trie.nesting[indexes[place]];
      tally.count = Math.min(total, tally.limit);
    } else {
      for (let place = 0; place < count; place++)
        plan.report(tally.positionOf(offsets[place]), indexes[place], tally);
    }
  }

  private readonly write = ({ scratchBytes }: Workspace, address: number): void => {
    writeTables(this.plan.pattern, scratchBytes.subarray(address));
  };
}

// Writes a set's tables as the kernel reads them.

/** Each table is aligned for vectors, and has room for one to be loaded at its end. */
const VECTOR = 16;

/** Gives their size. Without `memory`, the bytes from the header on, it only measures. */
export function writeTables(pattern: SetPattern, memory: Uint8Array | undefined): number {
  const { list, trie } = pattern;
  const { filter, keys } = pattern.lookup(true);
  const words = memory && new Int32Array(memory.buffer, memory.byteOffset, memory.length >> 2);
  const put = (address: number, values: ArrayLike<number>): void =>
    words?.set(values, address >> 2);
  let size = layout.SET_HEADER_SIZE;
  const reserve = (field: number, byteLength: number): number => {
    const address = size;
    put(field, [address]);
    size += (byteLength + 2 * VECTOR - 1) & -VECTOR;
    return address;
  };
  const append = (field: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void => {
    const address = reserve(field, byteLength);
    memory?.set(new Uint8Array(buffer, byteOffset, byteLength), address);
  };

  put(layout.SET_UNIT_SIZE, [list.unitSize]);
  put(layout.SET_LOW_BYTE, [list.lowByte]);
  put(layout.SET_MAX_LENGTH, [pattern.maxLength]);
  put(layout.FILTER_KIND, [filter.kind]);
  put(layout.FILTER_PLACES_AT, filter.places);
  put(layout.FILTER_STRIDE, [filter.stride]);
  put(layout.FILTER_LOOSE_WORD, [filter.looseWord]);
  put(layout.FILTER_MULTIPLIERS, filter.multipliers);
  put(layout.FILTER_SHIFT, [filter.shift]);
  put(layout.SET_BUCKETS, keys.buckets);
  put(layout.SET_ROOT, trie.root);
  append(layout.FILTER_TABLE, filter.table);
  append(layout.SET_KEY_BITS, keys.bits);
  append(layout.SET_SLOTS, keys.slots);
  append(layout.SET_RECORDS, keys.records);
  append(layout.SET_NODES, trie.nodes);
  append(layout.SET_KEYS, trie.keys);
  append(layout.SET_BYTES, list.bytes);
  append(layout.SET_STARTS, list.starts);
  if (list.folding === undefined) put(layout.SET_FOLDING, [0]);
  else {
    const address = reserve(layout.SET_FOLDING, foldTableSize(list.folding));
    const { kind, byteFolds } = list.folding;
    const isAscii = (folded: number, byte: number): boolean => byte < 0x80 || folded === byte;
    put(layout.SET_FOLDS_ONLY_ASCII, [Number(kind === FOLD_BYTES && byteFolds.every(isAscii))]);
    if (words) writeFoldTable(list.folding, words, address);
  }
  return size;
}
