// Loads the kernel, which is the WebAssembly code of assembly/. It is inlined in parts, and each is compiled on first use.

import { classOf, wrongType } from './arguments.js';
import { readInlined } from './inlined.js';
import { LAYOUT_VERSION } from './layout.js';
import { instantiateSync } from './loader.generated.js';

/** As `search` in assembly/core/index.ts. */
export type Search = (
  scratch: number,
  text: number,
  lastShift: number,
  length: number,
  flags: number,
  limit: number,
  origin: number,
) => number;

/** The imports of assembly/core/env.ts. */
export type Callbacks = {
  drainOutbox(count: number): void;
  loadShiftTables(): void;
};

export interface Part {
  readonly inlined: string;
  module?: WebAssembly.Module;
}

/** The whole kernel, if the user has supplied it. It stands for every part. */
let supplied: WebAssembly.Module | undefined;

/** Gives the part's exports. Throws where the host has no WebAssembly, no SIMD, or forbids compiling. */
export function instantiate(part: Part, memory: WebAssembly.Memory, wrapper: Callbacks): unknown {
  return load(
    supplied ?? (part.module ??= new WebAssembly.Module(readInlined(part.inlined))),
    memory,
    wrapper,
  );
}

/** Takes `module` in place of the inlined parts, if it is this version's kernel. */
export function supplyKernel(module: unknown): void {
  if (classOf(module) !== 'WebAssembly.Module')
    throw wrongType('module', 'a WebAssembly.Module', module);
  try {
    const memory = new WebAssembly.Memory({ initial: 0 });
    const kernel = load(module as WebAssembly.Module, memory, {
      drainOutbox() {},
      loadShiftTables() {},
    });
    if ((kernel.layoutVersion as () => number)() !== LAYOUT_VERSION)
      throw new Error('its memory layout differs');
  } catch (cause) {
    throw new TypeError('module must be this version of boyer-moore-wasm/kernel.wasm', { cause });
  }
  supplied = module as WebAssembly.Module;
}

/** A full stack is the caller's state, and says nothing about the host. Any other failure to load is for good. */
export function rethrowOverflow(error: unknown): void {
  if (/call stack|recursion/.test(`${error}`)) throw error;
}

function load(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  wrapper: Callbacks,
): Record<string, unknown> {
  return instantiateSync(module, { env: { ...wrapper, memory } }).exports;
}
