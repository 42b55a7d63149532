// Compiles the kernel, once, and makes instances of it.

import { instantiateSync } from '@assemblyscript/loader';
import { classOf, wrongType } from '../../input/errors.js';
import { NativeBuffer } from '../host.js';
import { KERNEL_BASE64 } from './binary.generated.js';
import { LAYOUT_VERSION } from './layout.js';

/** The exports of assembly/index.ts. */
export interface Kernel {
  layoutVersion(): number;
  search(scratch: number, text: number, lastShift: number, flags: number, limit: number): number;
}

/** The imports of assembly/wrapper.ts. */
export type KernelCallbacks = {
  drainBatch(count: number): void;
  loadShiftTables(): void;
};

let compiled: WebAssembly.Module | undefined;

/** Throws where the host has no WebAssembly, no SIMD, or forbids compiling. */
export function instantiateKernel(memory: WebAssembly.Memory, wrapper: KernelCallbacks): Kernel {
  compiled ??= new WebAssembly.Module(decodeBinary());
  // The loader's own exports pass each call through rest arguments; the instance's are direct.
  const { instance } = instantiateSync(compiled, { env: { memory }, wrapper });
  return instance.exports as unknown as Kernel;
}

/** Takes `module` in place of the inlined binary, if it is this version's kernel. */
export function adoptModule(module: unknown): void {
  if (classOf(module) !== 'WebAssembly.Module') {
    throw wrongType('module', 'a WebAssembly.Module', module);
  }
  const previous = compiled;
  const memory = new WebAssembly.Memory({ initial: 0 });
  const ignore = (): void => {};
  try {
    compiled = module as WebAssembly.Module;
    const kernel = instantiateKernel(memory, { drainBatch: ignore, loadShiftTables: ignore });
    if (kernel.layoutVersion() !== LAYOUT_VERSION) throw new Error('its memory layout differs');
  } catch (cause) {
    compiled = previous;
    throw new TypeError('module must be this version of boyer-moore-wasm/kernel.wasm', { cause });
  }
}

function decodeBinary(): Uint8Array<ArrayBuffer> {
  if (NativeBuffer) return NativeBuffer.from(KERNEL_BASE64, 'base64');
  return Uint8Array.from(atob(KERNEL_BASE64), (byte: string): number => byte.charCodeAt(0));
}
