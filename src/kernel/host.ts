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

/** Writes the text at the start of `target` as UTF-16LE. */
type CopyString = (text: string, target: Uint8Array) => void;

export interface Host {
  /** Only where they are native: those in JavaScript are slower than our own TypeScript. */
  readonly buffer: BufferMethods | undefined;
  /** Only where it is native too. That is many times as fast as reading a string unit by unit. */
  readonly copyString: CopyString | undefined;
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

/** A loop has copied a shorter string before a serializer is set up. */
const MIN_LENGTH_TO_SERIALIZE = 2048;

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
  (getHost().copyString ?? copyByUnits)(text, target);
}

/** Node's module `v8`, where the host has one. An import would break browsers' bundles. */
export function v8Module(): typeof import('node:v8') | undefined {
  return globalThis.process?.getBuiltinModule?.('v8');
}

/** It asks which host this is, and never how a function is written, since that changes between versions. */
function detectHost(): Host {
  const { Buffer, process, Bun, Deno } = globalThis as Globals;
  // Deno has these methods too, but in JavaScript.
  const isNative = process?.versions?.node && !Deno && Buffer?.prototype?.ucs2Write;
  const buffer = isNative ? Buffer?.prototype : undefined;
  return {
    buffer,
    copyString: buffer
      ? (text, target) => buffer.ucs2Write.call(target, text, 0, 2 * text.length)
      : Deno
        ? copyBySerializer()
        : undefined,
    byteSearch: buffer ? (Bun ? 'memmem' : 'memchr') : 'none',
    kernel: 'unloaded',
    coldWork: 0,
  };
}

interface Globals {
  Buffer?: { prototype?: BufferMethods };
  process?: { versions?: { node?: string } };
  Bun?: unknown;
  Deno?: unknown;
}

function copyByUnits(text: string, target: Uint8Array): void {
  const view = new DataView(target.buffer, target.byteOffset);
  for (let index = 0; index < text.length; index++)
    view.setUint16(2 * index, text.charCodeAt(index), true);
}

/**
 * A serialized string ends with its code units, of one byte each or two. That is Deno's only native way
 * to them, and nothing promises it, so it is tried on both kinds first.
 */
function copyBySerializer(): CopyString | undefined {
  const serialize = v8Module()?.serialize;
  if (!serialize) return undefined;
  const copy: CopyString = (text, target): void => {
    const { length } = text;
    const bytes = serialize(text);
    if (bytes.length > 2 * length) target.set(bytes.subarray(-2 * length));
    else new Uint16Array(target.buffer, target.byteOffset, length).set(bytes.subarray(-length));
    // Freed at once, its memory is still in the cache for the next slice.
    (bytes.buffer as { transfer?(length: number): unknown }).transfer?.(0);
  };
  const isExact = (sample: string): boolean => {
    const units = new Uint16Array(sample.length);
    copy(sample, new Uint8Array(units.buffer));
    return String.fromCharCode(...units) === sample;
  };
  const samples = ['\xe9', '\ud800'].map((end): string => end.padStart(MIN_LENGTH_TO_SERIALIZE));
  if (!samples.every(isExact)) return undefined;
  return (text, target): void =>
    (text.length < MIN_LENGTH_TO_SERIALIZE ? copyByUnits : copy)(text, target);
}
