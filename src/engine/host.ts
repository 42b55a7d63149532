// Node's `Buffer` has native routines that beat anything portable. It is reached through the
// global object, so that bundlers add no polyfill for it.

export interface HostBuffer extends Uint8Array {
  write(text: string, offset: number, encoding: 'utf16le'): number;
}

interface HostBufferClass {
  from(buffer: ArrayBufferLike, byteOffset: number, length: number): HostBuffer;
  from(text: string, encoding: 'base64'): Uint8Array<ArrayBuffer>;
  prototype: object;
  [Symbol.hasInstance](value: unknown): boolean;
}

const candidate = (globalThis as { Buffer?: unknown }).Buffer as HostBufferClass | undefined;

/** The native class only: polyfills, whose routines are slow, lack `ucs2Write`. */
export const NativeBuffer: HostBufferClass | undefined =
  candidate && 'ucs2Write' in candidate.prototype ? candidate : undefined;

export function isHostBuffer(bytes: Uint8Array): boolean {
  return NativeBuffer !== undefined && bytes instanceof NativeBuffer;
}
