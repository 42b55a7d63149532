// The one file that owns WebAssembly memory: a single workspace that all searches share, and one
// more for each allocated array.

import type { Text } from '../input/bytes.js';
import type { EngineChoice, EngineName } from '../types.js';
import { coldCost, getHost, wantsKernel } from './host.js';
import { PADDING } from './layout.js';
import { Workspace } from './workspace.js';

const PAGE_SIZE = 65536;
const MAX_PAGES = 65536;
/** Fits a needle of 80 kB with its tables. The search for a longer one skips most text, and hardly uses the kernel. */
const SCRATCH_SIZE = 21 * PAGE_SIZE;
/** Holds the usual slice, so that the shared memory seldom has to grow. */
const FIRST_SLICE_SIZE = 3 * PAGE_SIZE;
/**
 * An allocated array has room beside it for tables of this share of its size, which costs nothing
 * until it is used. Larger tables take longer to copy there than the search in place saves.
 */
const TABLES_SHARE = 1 / 4;
const MAX_RESIDENT_TABLES = 64 * 1024 * 1024;
/** A memory never shrinks, so tables that may never be used again get no more room than this. */
const MAX_SPECULATIVE_ROOM = 8 * 1024 * 1024;
/** Leaves room in a 32-bit memory for the rest. */
const MAX_ROOM = 1024 * 1024 * 1024;
/** A larger shared memory is let go once the needle or set for which it grew has been collected. */
const MAX_KEPT_PAGES = (16 * 1024 * 1024) / PAGE_SIZE;

let shared: Workspace | undefined;
let failure: { cause: unknown } | undefined;
const workspacesByBuffer = new WeakMap<ArrayBufferLike, Workspace>();
let hasAllocated = false;
/** When the memory is full, all tables are dropped. This is the size of those that were then needed again. */
let reloadedSize = 0;
let growers: FinalizationRegistry<undefined> | undefined;

/** Loads the kernel, unless `choice` is `'js'`. Throws if it is `'wasm'` and that fails. */
export function resolveEngine(choice: EngineChoice): EngineName {
  if (choice === 'js') return 'js';
  if (loadKernel() !== undefined) return 'wasm';
  if (choice === 'auto') return 'js';
  throw new Error(`engine 'wasm' cannot load here: ${failure?.cause}`, failure);
}

/** Allows another attempt to load the kernel. */
export function forgetKernel(): void {
  shared = undefined;
  failure = undefined;
  getHost().kernel = 'unloaded';
}

/** The shared workspace, grown to the sizes that `owner` needs if that much memory can be had. */
export function sharedWorkspace(
  owner: object,
  textSize: number,
  scratchSize: number,
  tablesSize: number,
): Workspace | undefined {
  const workspace = shared ?? loadKernel();
  if (workspace === undefined) return undefined;
  const fits =
    textSize <= workspace.bytes.length &&
    scratchSize <= workspace.scratchSize &&
    workspace.scratchSize + tablesSize <= workspace.scratchBytes.length;
  if (fits) return workspace;
  const newText = Math.max(textSize, workspace.bytes.length);
  const newScratch = Math.max(Math.ceil(scratchSize / PADDING) * PADDING, workspace.scratchSize);
  const missing = pagesFor(newText, newScratch + tablesSize) - pagesOf(workspace);
  // Growing detaches its views, so it is not shared until it has new ones.
  shared = undefined;
  try {
    workspace.memory.grow(Math.max(missing, 0));
  } catch {
    shared = workspace;
    return undefined;
  }
  workspace.arrange(newText, newScratch);
  // workerd has no such registry before its compatibility date of May 2025.
  if (pagesOf(workspace) > MAX_KEPT_PAGES && globalThis.FinalizationRegistry)
    (growers ??= new FinalizationRegistry(dropLargeWorkspace)).register(owner, undefined);
  return (shared = workspace);
}

/** A memory cannot shrink, so the next search makes a new one. */
function dropLargeWorkspace(): void {
  if (shared !== undefined && pagesOf(shared) > MAX_KEPT_PAGES) shared = undefined;
}

/** Whether the text lies in an allocated array. */
export function isResident(text: Text): boolean {
  return hasAllocated && typeof text !== 'string' && workspacesByBuffer.has(text.buffer);
}

/** The workspace that the text already lies in, if there is one and it has `size` bytes of scratch area. */
export function residentWorkspace(text: Text, size: number): Workspace | undefined {
  if (!hasAllocated || typeof text === 'string') return undefined;
  const workspace = workspacesByBuffer.get(text.buffer);
  if (workspace === undefined || size > workspace.scratchBytes.length) return undefined;
  return text.byteOffset + text.length <= workspace.bytes.length ? workspace : undefined;
}

/** Zeroed bytes in a workspace of their own, if one can be had. */
export function allocateResident(byteLength: number): Uint8Array | undefined {
  const needed = pagesFor(byteLength, SCRATCH_SIZE);
  if (loadKernel() === undefined || needed > MAX_PAGES) return undefined;
  const spare = Math.ceil(Math.min(TABLES_SHARE * byteLength, MAX_RESIDENT_TABLES) / PAGE_SIZE);
  try {
    const workspace = createWorkspace(Math.min(needed + spare, MAX_PAGES), byteLength, false);
    workspacesByBuffer.set(workspace.memory.buffer, workspace);
    hasAllocated = true;
    return new Uint8Array(workspace.memory.buffer, 0, byteLength);
  } catch {
    // Each memory reserves gigabytes of address space, which can run out long before RAM does.
    return undefined;
  }
}

/** A failure is remembered, so there is only one attempt. */
export function loadKernel(): Workspace | undefined {
  if (shared !== undefined || failure !== undefined) return shared;
  try {
    shared = createWorkspace(pagesFor(FIRST_SLICE_SIZE, SCRATCH_SIZE), FIRST_SLICE_SIZE, true);
  } catch (cause) {
    // A full stack is the caller's state, and says nothing about the host.
    if (/call stack|recursion/.test(`${cause}`)) throw cause;
    failure = { cause };
  }
  getHost().kernel = shared ? 'loaded' : 'failed';
  return shared;
}

function createWorkspace(pages: number, textSize: number, copiesText: boolean): Workspace {
  const workspace = new Workspace(new WebAssembly.Memory({ initial: pages }), copiesText);
  workspace.arrange(textSize, SCRATCH_SIZE);
  return workspace;
}

function pagesFor(textSize: number, scratchBytes: number): number {
  return Math.ceil((textSize + 2 * PADDING + scratchBytes) / PAGE_SIZE);
}

function pagesOf({ memory }: Workspace): number {
  return memory.buffer.byteLength / PAGE_SIZE;
}

/** Where the kernel should do a job on `size` bytes of the text, or nothing if TypeScript should. */
export function workspaceFor(
  engine: EngineChoice,
  text: Text,
  size: number,
): Workspace | undefined {
  if (!wantsKernel(engine, coldCost(size))) return undefined;
  return residentWorkspace(text, 0) ?? loadKernel();
}

/** Tables that stay in the shared memory, so that their owners can take turns without copying them. */
export interface Tables {
  readonly size: number;
  /** The room that their search needs for its text, and in the scratch area. */
  readonly textSize: number;
  readonly workSize: number;
  /** Where they lie, from the scratch area's start, as long as the workspace has this `generation`. */
  address: number;
  generation: object | undefined;
  write(workspace: Workspace, address: number): void;
}

/** The shared workspace with the tables in it, unless the kernel or that much memory is refused. */
export function loadTables(tables: Tables): Workspace | undefined {
  if (shared !== undefined && tables.generation === shared.generation) return shared;
  const { size, textSize, workSize } = tables;
  const workspace = sharedWorkspace(tables, textSize, workSize, 0);
  if (workspace === undefined) return undefined;
  if (tables.generation !== undefined) reloadedSize += size;
  if (workspace.tablesEnd + size > workspace.scratchBytes.length) {
    const used = workspace.tablesEnd - workspace.scratchSize;
    const speculative = Math.min(2 * used, MAX_SPECULATIVE_ROOM);
    const spare = Math.min(Math.max(speculative, 2 * reloadedSize), MAX_ROOM);
    const grow = (room: number): unknown => sharedWorkspace(tables, textSize, workSize, room);
    if (!grow(size + spare) && !grow(size)) return undefined;
    workspace.forget();
    reloadedSize = 0;
  }
  tables.address = workspace.tablesEnd;
  tables.write(workspace, tables.address);
  workspace.tablesEnd += (size + 15) & -16;
  // Last, since the call may be cut off before the tables are whole.
  tables.generation = workspace.generation;
  return workspace;
}
