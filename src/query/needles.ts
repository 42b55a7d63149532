// The needle as a user gives it: bytes, a string, or something compiled, by this copy of the package
// or by another.

import { wrongType } from '../input/arguments.js';
import { viewBytesOrByte } from '../input/bytes.js';
import { MAX_UTF8_BYTES_PER_UNIT } from '../text/characters.js';
import { type Encoding, HEX, UTF8, utf8Length } from '../text/encodings.js';
import { hexLength } from '../text/hex.js';
import type { EngineChoice, MergeOptions } from '../types.js';

/** The tables for a needle take several times its size, and must fit a 32-bit memory. */
export const MAX_NEEDLE_LENGTH = 16 * 1024 * 1024;

/** A string, or a private copy of bytes. */
export type RawNeedle = string | Uint8Array;

/** Where a searcher and a set keep their `Description`. Registered, so that another copy finds it. */
export const NEEDLE_KEY: unique symbol = Symbol.for('boyer-moore-wasm.needle');
export const SET_KEY: unique symbol = Symbol.for('boyer-moore-wasm.set');
/** Where both keep the `merge` that they were compiled with. */
export const MERGE_KEY: unique symbol = Symbol.for('boyer-moore-wasm.merge');

/** What was compiled. Other versions of the package read these names, so they must never change. */
export interface Description<Source = RawNeedle | readonly RawNeedle[]> {
  readonly source: Source;
  readonly encoding: Pick<Encoding, 'name' | 'encode'>;
  readonly ignoreCase: boolean;
  readonly engine: EngineChoice;
  // Older versions lack these.
  readonly hasOwnEncoding?: boolean;
  readonly ignoreAccents?: boolean;
  readonly wholeWord?: boolean | RegExp;
  readonly buildId?: string;
}

interface Compiled {
  readonly [NEEDLE_KEY]?: Description<RawNeedle>;
  readonly [SET_KEY]?: Description<readonly RawNeedle[]>;
  readonly [MERGE_KEY]?: boolean;
}

/** What something compiled keeps under `key`. Any other needle has nothing there. */
export function keptAt<Key extends keyof Compiled>(
  needle: unknown,
  key: Key,
): Compiled[Key] | undefined {
  return typeof needle === 'object' ? (needle as Compiled | null)?.[key] : undefined;
}

/**
 * Whether replacing merges matches: as the options say, or else as the needle was compiled. Programs
 * for 0.3.0 may compile with any value, so none is refused. A truthy one merges: to ignore it could leave
 * part of a secret unmasked.
 */
export function defaultMerge(needle: unknown, { merge }: MergeOptions): boolean {
  return Boolean(merge ?? keptAt(needle, MERGE_KEY));
}

/** One needle that is not compiled. Bytes are not copied yet. */
export function viewNeedle(needle: unknown): string | Uint8Array {
  if (typeof needle === 'string') return needle;
  if (!Array.isArray(needle)) return viewBytesOrByte(needle, 'needle');
  const hint = '. For several, use compileSet of boyer-moore-wasm/set; for bytes, a Uint8Array';
  throw wrongType('needle', 'one needle', needle, hint);
}

export function checkLength(byteLength: number, name: string): void {
  if (byteLength > MAX_NEEDLE_LENGTH) {
    throw new RangeError(
      `${name} must be at most 16 MiB (${MAX_NEEDLE_LENGTH} bytes), but got ${byteLength} or more`,
    );
  }
}

export function notTextForString(name: string): TypeError {
  return new TypeError(`${name} must be text when the haystack is a string, but got bytes or hex`);
}

export function nameOf(index: number): string {
  return `the needle at index ${index}`;
}

/** Checks one needle, and copies it if it is bytes. */
export function readNeedle(needle: unknown, encoding: Encoding): RawNeedle {
  const raw = viewNeedle(needle);
  if (typeof raw !== 'string') {
    checkLength(raw.length, 'needle');
    return new Uint8Array(raw);
  }
  checkLength(encoding === HEX ? hexLength(raw) : raw.length, 'needle');
  if (encoding === UTF8 && raw.length * MAX_UTF8_BYTES_PER_UNIT > MAX_NEEDLE_LENGTH)
    checkLength(utf8Length(raw), 'needle');
  return raw;
}
