// The WebAssembly engine for a set: gives the kernel the tables, and the text a window at a time.

import type { Tally } from '../tally.js';
import * as layout from '../wasm/layout.js';
import { residentWorkspace, sharedWorkspace } from '../wasm/memories.js';
import { COPY_ALIGNMENT, callFlags, type Tenant, type Workspace } from '../wasm/workspace.js';
import { type Engine, spanOf, type Window } from '../windows.js';
import { lastShiftOf, searchByAutomaton } from './guard.js';
import type { SetPlan } from './plan.js';
import { writeTables } from './tables.js';

/** Tables stay in the shared memory, so that sets can take turns, until there is this much of them. */
const MAX_KEPT_TABLES = 8 * 1024 * 1024;

/** Where `loadSet` has put which plan. `address` counts from the scratch area. */
let workspace: Workspace;
let address: number;
let current: SetPlan | undefined;
let indexes: Uint32Array = new Uint32Array(0);

/** Readies `WASM_SET_ENGINE` for the window. Gives `false` if the kernel or its memory is refused. */
export function loadSet(plan: SetPlan, window: Window): boolean {
  const tablesSize = (plan.tablesSize ??= writeTables(plan.pattern, undefined));
  const textSize = Math.max(layout.STRETCH, 2 * plan.maxLength) + plan.maxLength;
  const foldedSize = plan.pattern.list.folding ? textSize : 0;
  const workSize = (layout.FOLDED + foldedSize + 2 * layout.PADDING) & -layout.PADDING;
  // Nothing is trusted to stay beside an allocated array, so each search writes the tables there.
  const paysInPlace = window.progress + spanOf(window) >= tablesSize;
  const resident = paysInPlace ? residentWorkspace(window.text, workSize + tablesSize) : undefined;
  if (resident) {
    workspace = resident;
    address = workSize;
    if (resident.loaded !== window)
      writeTables(plan.pattern, resident.scratchBytes.subarray(address));
    resident.loaded = window;
  } else if (!loadShared(plan, COPY_ALIGNMENT + textSize, workSize, tablesSize)) return false;
  const { buffer, byteOffset } = workspace.scratchBytes;
  if (indexes.buffer !== buffer || indexes.byteOffset !== byteOffset + layout.BATCH_INDEXES)
    indexes = new Uint32Array(buffer, byteOffset + layout.BATCH_INDEXES, layout.BATCH_CAPACITY);
  return true;
}

function loadShared(
  plan: SetPlan,
  textSize: number,
  workSize: number,
  tablesSize: number,
): boolean {
  const shared = sharedWorkspace(textSize, workSize, 0);
  if (shared === undefined) return false;
  if (!shared.tables.has(plan)) {
    if (shared.tablesEnd + tablesSize > shared.scratchBytes.length) {
      const kept = shared.tablesEnd - shared.scratchSize;
      if (!sharedWorkspace(textSize, workSize, tablesSize + Math.min(2 * kept, MAX_KEPT_TABLES)))
        return false;
      shared.forget();
    }
    writeTables(plan.pattern, shared.scratchBytes.subarray(shared.tablesEnd));
    shared.tables.set(plan, shared.tablesEnd);
    shared.tablesEnd += tablesSize;
  }
  workspace = shared;
  address = shared.tables.get(plan) as number;
  shared.loaded = undefined;
  return true;
}

export const WASM_SET_ENGINE: Engine<SetPlan> = {
  search(plan: SetPlan, window: Window, tally: Tally): number {
    const { fields, kernel, scratch } = workspace;
    const { shift } = window;
    const last = lastShiftOf(plan, window, tally);
    const size = Math.min(last + plan.maxLength, window.end) - shift;
    const text = workspace.place(window.text, shift, shift + size);
    const countBefore = tally.count;
    current = plan;
    const limit = workspace.begin(TENANT, shift, tally);
    workspace.finish(
      kernel.searchSet(
        scratch,
        scratch + address,
        text,
        size,
        last - shift,
        callFlags(tally),
        limit,
      ),
    );
    current = undefined;
    if (tally.count > countBefore)
      tally.noteLast(shift + fields[layout.LAST_MATCH], fields[layout.LAST_LENGTH >> 2]);
    tally.work += size;
    const gaveUpAt = fields[layout.GAVE_UP_AT >> 2];
    if (gaveUpAt >= 0) searchByAutomaton(plan, window, shift + gaveUpAt, last, tally);
    return last + plan.unitSize;
  },
};

const TENANT: Tenant = {
  /** The kernel gives only the longest match at each offset. */
  drain({ batch }: Workspace, count: number, tally: Tally): void {
    const plan = current as SetPlan;
    const { maxNesting, trie } = plan.pattern;
    if (maxNesting === 1 || !tally.overlapping) tally.addBatch(count, batch, indexes);
    else if (tally.list === undefined) {
      let total = tally.count;
      for (let place = 0; place < count; place++) total += trie.nesting[indexes[place]];
      tally.count = Math.min(total, tally.limit);
    } else {
      for (let place = 0; place < count; place++)
        plan.report(tally.positionOf(batch[place]), indexes[place], tally);
    }
  },
};
