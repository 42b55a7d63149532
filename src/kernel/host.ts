// What this host offers. It is found out at the first search, never on import, and through the
// global object, so that bundlers add no polyfill.

import type { HostFacts } from '../needle/routes.js';

type Search = (this: Uint8Array, piece: Uint8Array | number, from: number) => number;

/** The methods of Node's `Buffer` that are used. They take any `Uint8Array` for `this`. */
export interface BufferMethods {
  readonly indexOf: Search;
  readonly lastIndexOf: Search;
  ucs2Write(this: Uint8Array, text: string, offset: number, length: number): number;
}

export interface Host extends HostFacts {
  kernel: HostFacts['kernel'];
  coldWork: number;
  /** Only where they are native: polyfills are slower than our own TypeScript. */
  readonly buffer: BufferMethods | undefined;
}

let host: Host | undefined;

export function hostFacts(): Host {
  return (host ??= detectHost());
}

/** Writes the text at the start of `target` as UTF-16LE, natively where the host can. */
export function writeCodeUnits(text: string, target: Uint8Array): void {
  const { buffer } = hostFacts();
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
    copiesStrings: isNative,
    kernel: 'unloaded',
    coldWork: 0,
    buffer: isNative ? methods : undefined,
  };
}
