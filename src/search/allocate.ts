import { outOfRange, readCount, wrongType } from '../core/arguments.js';
import { allocateInKernel } from '../kernel/allocated.js';
import type { ResultBytes } from '../types.js';

/**
 * A zeroed array in a WebAssembly memory of its own. It and its views are searched in place,
 * without a copy. Where no such memory can be had it is an ordinary array.
 *
 * @example
 * const bytes = allocate(size);
 * fs.readSync(descriptor, bytes);
 * count(bytes, 'needle');
 * @throws {TypeError | RangeError} if `byteLength` is not a length that an array can have.
 */
export function allocate(byteLength: number): ResultBytes {
  if (typeof byteLength !== 'number') throw wrongType('byteLength', 'a number', byteLength);
  const inKernel = allocateInKernel(readCount(byteLength, 'byteLength', 0));
  try {
    return inKernel ?? new Uint8Array(byteLength);
  } catch {
    throw outOfRange('byteLength', 'a size that this host can allocate', byteLength);
  }
}
