// Bytes as a user gives them: checking and viewing them.

import { classOf, outOfRange, wrongType } from './arguments.js';

export const BYTES = 'bytes (a Uint8Array, Buffer, DataView or ArrayBuffer)';

/** A view of the same memory. `name` and `accepted` word the error for anything else. */
export function viewBytes(value: unknown, name: string, accepted: string = BYTES): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (ArrayBuffer.isView(value)) {
    // Under Jest, a `Buffer` is of another realm. It must stay one, for its pieces to be.
    if (bufferClassOf(value as Uint8Array)) return value as Uint8Array;
    // A `DataView` has no such size, and passes.
    if ((value as Uint8Array).BYTES_PER_ELEMENT > 1) {
      const hint = '. View it as bytes with new Uint8Array(a.buffer, a.byteOffset, a.byteLength)';
      throw wrongType(name, accepted, value, hint);
    }
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  if (/^(Shared)?ArrayBuffer$/.test(classOf(value))) return new Uint8Array(value as ArrayBuffer);
  throw wrongType(name, accepted, value);
}

/** A plain view. A `Buffer`'s own `subarray` is slower, and in Deno has given empty views past 2 GiB. */
export function viewRange(bytes: Uint8Array, start: number, end: number): Uint8Array {
  if (start === 0 && end === bytes.length) return bytes;
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

/** The bytes of a needle or replacement that is not a string; an integer stands for one byte. */
export function viewBytesOrByte(value: unknown, name: string): Uint8Array {
  if (typeof value !== 'number')
    return viewBytes(value, name, `a string, an integer from 0 to 255 or ${BYTES}`);
  if ((value & 0xff) !== value) throw outOfRange(name, 'an integer from 0 to 255', value);
  return Uint8Array.of(value);
}

/** `Buffer`, if the bytes are one. It is taken from them, since a browser has that class only from a polyfill. */
export function bufferClassOf({ constructor: own }: Uint8Array): typeof Buffer | undefined {
  return (own as Partial<typeof Buffer> | undefined)?.isBuffer && (own as unknown as typeof Buffer);
}
