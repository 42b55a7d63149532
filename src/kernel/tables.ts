// Tables that stay in the shared memory, after its scratch area, so that their owners can take turns without copying
// them. The memory grows for them.

import { PADDING, SCRATCH_SIZE } from '../core/layout.js';
import { PAGE_SIZE, setSharedWorkspace, sharedWorkspace, Workspace } from '../core/workspace.js';
import { pagesFor } from './pages.js';

/** A memory never shrinks, so tables that may never be used again get no more room than this. */
const MAX_SPECULATIVE_ROOM = 8 * 1024 * 1024;
/** Leaves room in a 32-bit memory for the rest. */
const MAX_ROOM = 1024 * 1024 * 1024;
/** A larger memory is let go once the tables for which it grew have been collected. */
const MAX_KEPT_SIZE = 16 * 1024 * 1024;

export interface Tables {
  readonly size: number;
  /** The room that their search needs for its text, and in the scratch area. */
  readonly textSize: number;
  readonly workSize: number;
  /** Where they lie, from the scratch area's start, as long as this is the shared workspace's arena. */
  address: number;
  arena: object | undefined;
  write(workspace: Workspace, address: number): void;
}

/** The part of a workspace that tables have taken. When the memory is full, a new arena replaces it, which drops them all. */
interface Arena {
  readonly start: number;
  end: number;
  /** The size of the tables that had been dropped, and were needed again. */
  reloaded: number;
}

const arenas = new WeakMap<Workspace, Arena>();
let growers: FinalizationRegistry<undefined> | undefined;

/** The shared workspace with the tables in it, unless the kernel or that much memory is refused. */
export function loadTables(tables: Tables): Workspace | undefined {
  let workspace = sharedWorkspace();
  if (workspace === undefined) return undefined;
  let arena = arenas.get(workspace) ?? { start: SCRATCH_SIZE, end: SCRATCH_SIZE, reloaded: 0 };
  if (tables.arena === arena) return workspace;

  const { size, textSize, workSize } = tables;
  if (tables.arena) arena.reloaded += size;
  if (
    textSize > workspace.bytes.length ||
    workSize > arena.start ||
    arena.end + size > workspace.scratchBytes.length
  ) {
    const start = Math.max(Math.ceil(workSize / PADDING) * PADDING, arena.start);
    const speculative = Math.min(2 * (arena.end - arena.start), MAX_SPECULATIVE_ROOM);
    const spare = Math.min(Math.max(speculative, 2 * arena.reloaded), MAX_ROOM);
    workspace =
      grow(workspace, tables, start + size + spare) ?? grow(workspace, tables, start + size);
    if (workspace === undefined) return undefined;
    arena = { start, end: start, reloaded: 0 };
  }
  arenas.set(workspace, arena);
  tables.address = arena.end;
  tables.write(workspace, arena.end);
  arena.end += (size + 15) & -16;
  // Last, since the call may be cut off before the tables are whole.
  tables.arena = arena;
  return workspace;
}

/** Shares a new workspace on the same memory, with this much room from the scratch area's start. */
function grow(old: Workspace, tables: Tables, room: number): Workspace | undefined {
  const { memory } = old;
  const textSize = Math.max(tables.textSize, old.bytes.length);
  const missing = pagesFor(textSize, room) - memory.buffer.byteLength / PAGE_SIZE;
  // Growing detaches the old one's views, so it must not be shared if the call is cut off.
  setSharedWorkspace();
  try {
    memory.grow(Math.max(missing, 0));
  } catch {
    setSharedWorkspace(old);
    return undefined;
  }
  const workspace = new Workspace(memory, textSize);
  setSharedWorkspace(workspace);
  // workerd has no such registry before its compatibility date of May 2025.
  if (isLarge(workspace) && globalThis.FinalizationRegistry)
    (growers ??= new FinalizationRegistry(dropLargeWorkspace)).register(tables, undefined);
  return workspace;
}

/** A memory cannot shrink, so the next search makes a new one. */
function dropLargeWorkspace(): void {
  const workspace = sharedWorkspace();
  if (workspace && isLarge(workspace)) setSharedWorkspace();
}

function isLarge({ memory }: Workspace): boolean {
  return memory.buffer.byteLength > MAX_KEPT_SIZE;
}
