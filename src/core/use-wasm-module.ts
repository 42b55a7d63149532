import { supplyKernel } from './kernel.js';
import { setSharedWorkspace } from './workspace.js';

/**
 * Supplies the kernel, as a `WebAssembly.Module`, on hosts that forbid compiling it from bytes. One call serves all entries.
 *
 * @example
 * import kernel from 'boyer-moore-wasm/kernel.wasm';
 * useWasmModule(kernel);
 * @throws {TypeError} if `module` is not this version's kernel.
 */
export function useWasmModule(module: object): void {
  supplyKernel(module);
  setSharedWorkspace();
}
