// What this host offers. It is found out on first use, never on import, and through the global object, so that
// bundlers add no polyfill.

/** Writes the text at the start of `target` as UTF-16LE. */
type CopyString = (text: string, target: Uint8Array) => void;

/** A loop has copied a shorter string before a serializer is set up. */
const MIN_LENGTH_TO_SERIALIZE = 2048;

let copyString: CopyString | undefined;

/** Writes the text at the start of `target` as UTF-16LE, natively where the host can. */
export function writeCodeUnits(text: string, target: Uint8Array): void {
  (copyString ??= detectCopy())(text, target);
}

/** Whether that is native, and so many times as fast as reading a string unit by unit. */
export function copiesNatively(): boolean {
  return (copyString ??= detectCopy()) !== copyByUnits;
}

/** A global that some hosts lack. It is looked up only when the `feature` that needs it is used. */
export function requireGlobal<
  Name extends 'Buffer' | 'TextDecoder' | 'TransformStream' | 'ReadableStream',
>(name: Name, feature: string): (typeof globalThis)[Name] {
  const value = globalThis[name];
  if (value === undefined) throw new Error(`${feature} needs ${name}, which this host lacks`);
  return value;
}

/** Node's module `v8`, where the host has one. An import would break browsers' bundles. */
export function v8Module(): typeof import('node:v8') | undefined {
  return globalThis.process?.getBuiltinModule?.('v8');
}

/** It asks which host this is, and never how a function is written, since that changes between versions. */
function detectCopy(): CopyString {
  const { Buffer, process, Deno } = globalThis as Globals;
  // Deno has that method too, but in JavaScript.
  if (Deno) return copyBySerializer() ?? copyByUnits;
  const write = process?.versions?.node ? Buffer?.prototype?.ucs2Write : undefined;
  return write ? (text, target) => write.call(target, text, 0, 2 * text.length) : copyByUnits;
}

interface Globals {
  Buffer?: {
    prototype?: {
      ucs2Write?(this: Uint8Array, text: string, offset: number, length: number): void;
    };
  };
  process?: { versions?: { node?: string } };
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
