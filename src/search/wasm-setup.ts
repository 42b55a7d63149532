// The two things that users can do for the WebAssembly engine. Neither is needed to search.

import { outOfRange, readCount, wrongType } from '../input/arguments.js';
import { allocateResident, forgetKernel } from '../kernel/memory.js';
import { adoptModule } from '../kernel/module.js';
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
  const resident = allocateResident(readCount(byteLength, 'byteLength', 0));
  try {
    return resident ?? new Uint8Array(byteLength);
  } catch {
    throw outOfRange('byteLength', 'a size that this host can allocate', byteLength);
  }
}

/**
 * Supplies the kernel, as a `WebAssembly.Module`, on hosts that forbid compiling it from bytes.
 *
 * @example
 * import kernel from 'boyer-moore-wasm/kernel.wasm';
 * useWasmModule(kernel);
 * @throws {TypeError} if `module` is not this version's kernel.
 */
export function useWasmModule(module: object): void {
  adoptModule(module);
  forgetKernel();
}
