// Arrays that lie in a WebAssembly memory of their own, so that the kernel needs no copy of them.

import { SCRATCH_SIZE } from '../core/layout.js';
import { MAX_COPIED_WHOLE, PAGE_SIZE, sharedWorkspace, Workspace } from '../core/workspace.js';
import type { Text } from '../input/text.js';
import { pagesFor } from './pages.js';

const MAX_PAGES = 65536;
/**
 * An array has room beside it for a set's tables of this share of its size, which costs nothing
 * until it is used. Larger tables take longer to copy there than the search in place saves.
 */
const TABLES_SHARE = 1 / 4;
const MAX_TABLES_SIZE = 64 * 1024 * 1024;

export class AllocatedWorkspace extends Workspace {
  override place(text: Uint8Array, start: number): number {
    return text.byteOffset + start;
  }
}

/** By their buffers. It is made for the first. */
let allocated: WeakMap<ArrayBufferLike, Workspace> | undefined;

/** The workspace in which the text already lies, if there is one. Asking a short array for its buffer costs more than copying it. */
export function allocatedWorkspace(text: Text): Workspace | undefined {
  if (!allocated || typeof text === 'string' || text.length <= MAX_COPIED_WHOLE) return undefined;
  const workspace = allocated.get(text.buffer);
  return workspace && text.byteOffset + text.length <= workspace.bytes.length
    ? workspace
    : undefined;
}

/** Zeroed bytes in a workspace of their own, if one can be had. */
export function allocateInKernel(byteLength: number): Uint8Array | undefined {
  const needed = pagesFor(byteLength, SCRATCH_SIZE);
  if (sharedWorkspace() === undefined || needed > MAX_PAGES) return undefined;
  const spare = Math.ceil(Math.min(TABLES_SHARE * byteLength, MAX_TABLES_SIZE) / PAGE_SIZE);
  try {
    const memory = new WebAssembly.Memory({ initial: Math.min(needed + spare, MAX_PAGES) });
    (allocated ??= new WeakMap()).set(memory.buffer, new AllocatedWorkspace(memory, byteLength));
    return new Uint8Array(memory.buffer, 0, byteLength);
  } catch {
    // Each memory reserves gigabytes of address space, which can run out long before RAM does.
    return undefined;
  }
}
