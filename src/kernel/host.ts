// What this host offers. It is found out at the first search, never on import, and through the
// global object, so that bundlers add no polyfill.

import type { EngineChoice } from '../types.js';

/** The methods of Node's `Buffer` that are used. They take any `Uint8Array` for `this`. */
export interface BufferMethods {
  indexOf(this: Uint8Array, piece: Uint8Array | number, from: number): number;
  lastIndexOf(this: Uint8Array, byte: number, from: number): number;
  ucs2Write(this: Uint8Array, text: string, offset: number, length: number): number;
  hexWrite?(this: Uint8Array, text: string, offset: number, length: number): number;
}

export interface Host {
  /** Only where they are native: polyfills are slower than our own TypeScript. */
  readonly buffer: BufferMethods | undefined;
  /** What `Buffer#indexOf` seeks with vectors: one byte (Node), or any needle (Bun). */
  readonly byteSearch: 'none' | 'memchr' | 'memmem';
  kernel: 'unloaded' | 'loaded' | 'failed';
  /** The time spent for want of the kernel, as the bytes that the host searches in that time. */
  coldWork: number;
}

/** Loading the kernel takes about as long as the host takes to search this much. */
export const KERNEL_LOAD_COST = 6 * 1024 * 1024;
/** TypeScript that the host has yet to compile is this many times slower than the host's search, */
const COLD_SLOWDOWN = 32;
/** and takes as long to start as the host takes to search this much. */
const COLD_CALL_COST = 256 * 1024;

let host: Host | undefined;

export function getHost(): Host {
  return (host ??= detectHost());
}

/**
 * Whether the kernel should do a job. It is loaded only once doing without has cost as much as loading,
 * so a short program never pays for it. `cost` is the job's cost without the kernel, in bytes as above.
 */
export function wantsKernel(engine: EngineChoice, cost: number): boolean {
  if (engine === 'js') return false;
  const host = getHost();
  if (host.kernel === 'unloaded') return (host.coldWork += cost) >= KERNEL_LOAD_COST;
  return host.kernel === 'loaded';
}

/** The cost of a loop in TypeScript over `size` bytes. */
export function coldCost(size: number): number {
  return COLD_CALL_COST + COLD_SLOWDOWN * size;
}

/** Writes the text at the start of `target` as UTF-16LE, natively where the host can. */
export function writeCodeUnits(text: string, target: Uint8Array): void {
  const { buffer } = getHost();
  if (buffer) buffer.ucs2Write.call(target, text, 0, 2 * text.length);
  else {
    const view = new DataView(target.buffer, target.byteOffset);
    for (let index = 0; index < text.length; index++)
      view.setUint16(2 * index, text.charCodeAt(index), true);
  }
}

function detectHost(): Host {
  const globals = globalThis as { Buffer?: { prototype?: BufferMethods }; Bun?: unknown };
  const methods = globals.Buffer?.prototype;
  const isNative = `${methods?.ucs2Write}`.includes('[native code]');
  return {
    byteSearch: isNative ? (globals.Bun ? 'memmem' : 'memchr') : 'none',
    kernel: 'unloaded',
    coldWork: 0,
    buffer: isNative ? methods : undefined,
  };
}
