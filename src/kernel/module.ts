// Compiles the kernel, once, and makes instances of it.

import { classOf, wrongType } from '../input/arguments.js';
import { KERNEL } from './binary.generated.js';
import { getHost } from './host.js';
import { LAYOUT_VERSION } from './layout.js';
import { evaluateLoader } from './loader.generated.js';

/** The exports of assembly/index.ts. */
export interface Kernel {
  layoutVersion(): number;
  search(
    scratch: number,
    set: number,
    text: number,
    size: number,
    lastShift: number,
    flags: number,
    limit: number,
  ): number;
  searchNear(scratch: number, text: number, lastShift: number): number;
  sample(scratch: number, text: number, size: number, sampleSize: number): void;
  checkSignatures(
    scratch: number,
    tables: number,
    firstChecks: number,
    text: number,
    size: number,
    lastStart: number,
    hitCount: number,
    signatureBits: number,
    most: number,
  ): number;
  splice(
    scratch: number,
    text: number,
    size: number,
    origin: number,
    count: number,
    matchLength: number,
    insertLength: number,
  ): void;
  countLines(scratch: number, text: number, lastPage: number, carriageReturn: number): number;
  listLines(
    scratch: number,
    text: number,
    page: number,
    end: number,
    unitSize: number,
    feed: number,
    carriageReturn: number,
  ): number;
  listPageOf(scratch: number, text: number, line: number): number;
  printLines(
    scratch: number,
    text: number,
    size: number,
    origin: number,
    line: number,
    stop: number,
    number: number,
    match: number,
    leadLength: number,
    inverts: boolean,
  ): number;
  strip(
    scratch: number,
    table: number,
    text: number,
    size: number,
    room: number,
    marks: number,
  ): void;
}

/** The imports of assembly/wrapper.ts. */
type KernelCallbacks = {
  drainOutbox(count: number): void;
  loadShiftTables(): void;
};

let compiled: WebAssembly.Module | undefined;
let loader: ReturnType<typeof evaluateLoader> | undefined;

/** Throws where the host has no WebAssembly, no SIMD, or forbids compiling. */
export function instantiateKernel(
  memory: WebAssembly.Memory,
  wrapper: KernelCallbacks,
  module: WebAssembly.Module = (compiled ??=
    new WebAssembly.Module(fromHex(KERNEL))),
): Kernel {
  loader ??= evaluateLoaderAlone();
  return loader.instantiateSync(module, { env: { memory }, wrapper }).exports as unknown as Kernel;
}

/** Natively where the host can: in a new process, the loop takes as long as all the rest of loading, and `readHex` longer. */
function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  const standard = Uint8Array as { fromHex?(hex: string): Uint8Array<ArrayBuffer> };
  if (standard.fromHex) return standard.fromHex(hex);
  const bytes = new Uint8Array(hex.length / 2);
  const { buffer } = getHost();
  if (buffer?.hexWrite) buffer.hexWrite.call(bytes, hex, 0, bytes.length);
  else
    for (let at = 0; at < bytes.length; at++) {
      const high = hex.charCodeAt(2 * at);
      const low = hex.charCodeAt(2 * at + 1);
      // A digit's value is its low four bits, and 9 more for a letter, which has bit 6.
      bytes[at] = ((high + 9 * (high >> 6)) << 4) | ((low + 9 * (low >> 6)) & 0xf);
    }
  return bytes;
}

/** Takes `module` in place of the inlined binary, if it is this version's kernel. */
export function adoptModule(module: unknown): void {
  if (classOf(module) !== 'WebAssembly.Module') {
    throw wrongType('module', 'a WebAssembly.Module', module);
  }
  const memory = new WebAssembly.Memory({ initial: 0 });
  const ignore = (): void => {};
  try {
    const wrapper = { drainOutbox: ignore, loadShiftTables: ignore };
    const kernel = instantiateKernel(memory, wrapper, module as WebAssembly.Module);
    if (kernel.layoutVersion() !== LAYOUT_VERSION) throw new Error('its memory layout differs');
  } catch (cause) {
    throw new TypeError('module must be this version of boyer-moore-wasm/kernel.wasm', { cause });
  }
  compiled = module as WebAssembly.Module;
}

/**
 * As it loads, the loader makes a `TextDecoder`, for strings that this kernel never passes, and
 * assigns `Object.hasOwn`. It is given stand-ins, so that it needs no global and changes none.
 */
function evaluateLoaderAlone(): ReturnType<typeof evaluateLoader> {
  const ownObject = Object.create(Object, { hasOwn: { value: Object.hasOwn, writable: true } });
  return evaluateLoader(ownObject, class {});
}
