// The one file that owns WebAssembly memory: a single workspace that all searches share, and one
// more for each allocated array.

import type { Pattern } from '../../pattern/pattern.js';
import { PADDING } from './layout.js';
import { scratchSize, Workspace } from './workspace.js';

const PAGE_SIZE = 65536;
const MAX_PAGES = 65536;
/** Fits a needle of 40 kB with its tables. A longer one is skipped for, so it hardly needs copies. */
const SCRATCH_SIZE = 4 * PAGE_SIZE;
/** Holds the usual window, so that the shared memory seldom has to grow. */
const FIRST_WINDOW_SIZE = 3 * PAGE_SIZE;

let shared: Workspace | undefined;
let failure: { cause: unknown } | undefined;
const workspacesByBuffer = new WeakMap<ArrayBufferLike, Workspace>();
let hasAllocated = false;

/** Loads the kernel on first use. A failure is remembered, so there is only one attempt. */
export function wasmFailure(): { cause: unknown } | undefined {
  if (shared === undefined && failure === undefined) {
    try {
      shared = createWorkspace(FIRST_WINDOW_SIZE, true);
    } catch (cause) {
      failure = { cause };
    }
  }
  return failure;
}

/** The shared workspace with room for the pattern and a window, if that much memory can be had. */
export function sharedWorkspace(pattern: Pattern, windowSize: number): Workspace | undefined {
  if (shared === undefined) wasmFailure();
  if (shared === undefined || shared.fits(pattern, windowSize)) return shared;
  const textSize = Math.max(windowSize, FIRST_WINDOW_SIZE);
  const pages = pagesFor(textSize, scratchSize(pattern));
  try {
    shared.memory.grow(Math.max(pages - shared.memory.buffer.byteLength / PAGE_SIZE, 0));
  } catch {
    return undefined;
  }
  shared.arrange(textSize);
  return shared;
}

/** The workspace that `bytes` already lie in, if there is one and the pattern fits it. */
export function residentWorkspace(pattern: Pattern, bytes: Uint8Array): Workspace | undefined {
  const workspace = hasAllocated ? workspacesByBuffer.get(bytes.buffer) : undefined;
  return workspace?.fits(pattern, bytes.byteOffset + bytes.length) ? workspace : undefined;
}

/** Zeroed bytes in a workspace of their own, if one can be had. */
export function allocateResident(byteLength: number): Uint8Array | undefined {
  if (wasmFailure() || pagesFor(byteLength, SCRATCH_SIZE) > MAX_PAGES) return undefined;
  try {
    const workspace = createWorkspace(byteLength, false);
    workspacesByBuffer.set(workspace.memory.buffer, workspace);
    hasAllocated = true;
    return new Uint8Array(workspace.memory.buffer, 0, byteLength);
  } catch {
    // Each memory reserves gigabytes of address space, which can run out long before RAM does.
    return undefined;
  }
}

/** Allows another attempt to load the kernel. */
export function forgetKernel(): void {
  shared = undefined;
  failure = undefined;
}

function createWorkspace(textSize: number, isPrivate: boolean): Workspace {
  const memory = new WebAssembly.Memory({ initial: pagesFor(textSize, SCRATCH_SIZE) });
  return new Workspace(memory, textSize, isPrivate);
}

function pagesFor(textSize: number, scratchBytes: number): number {
  return Math.ceil((textSize + 2 * PADDING + scratchBytes) / PAGE_SIZE);
}
