// Keeps large tables in the shared memory, so that their owners can take turns without copying them.

import { sharedWorkspace } from './memories.js';
import type { Workspace } from './workspace.js';

/** A memory never shrinks, so tables that may never be used again get no more room than this. */
const MAX_ROOM_ON_TRUST = 8 * 1024 * 1024;
/** Leaves room in a 32-bit memory for the rest. */
const MAX_ROOM = 1024 * 1024 * 1024;

const everLoaded = new WeakSet<object>();
/** The size of the tables that have come back since all were last dropped, and so are in use. */
let returned = 0;

/**
 * Where the owner's tables lie, from the scratch area of the shared workspace, which is grown to
 * `textSize` and `workSize` too. Nothing if the kernel or that much memory is refused.
 */
export function loadTables(
  owner: object,
  textSize: number,
  workSize: number,
  size: number,
  write: (workspace: Workspace, address: number) => void,
): number | undefined {
  const shared = sharedWorkspace(textSize, workSize, 0);
  const known = shared?.tables.get(owner);
  if (shared === undefined || known !== undefined) return known;
  if (everLoaded.has(owner)) returned += size;
  everLoaded.add(owner);
  if (shared.tablesEnd + size > shared.scratchBytes.length) {
    const onTrust = Math.min(2 * (shared.tablesEnd - shared.scratchSize), MAX_ROOM_ON_TRUST);
    const spare = Math.min(Math.max(onTrust, 2 * returned), MAX_ROOM);
    if (!sharedWorkspace(textSize, workSize, size + spare) && !sharedWorkspace(0, 0, size))
      return undefined;
    shared.forget();
    returned = 0;
  }
  const address = shared.tablesEnd;
  write(shared, address);
  shared.tables.set(owner, address);
  shared.tablesEnd += (size + 15) & -16;
  return address;
}
