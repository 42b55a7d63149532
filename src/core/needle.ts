// The needle as a user gives it: bytes, one byte, a string, or something compiled.

import type { EngineChoice } from '../types.js';
import { wrongType } from './arguments.js';
import { viewBytesOrByte } from './bytes.js';

/** A needle's tables take several times its size. */
export const MAX_NEEDLE_LENGTH = 16 * 1024 * 1024;
/** That of package.json. */
export const VERSION = '0.4.0';

/** Where a searcher keeps its `Description`. Registered, so that the ES and CommonJS copies of the package share it. */
export const NEEDLE_KEY: unique symbol = /* @__PURE__ */ Symbol.for('boyer-moore-wasm.needle');

/** A string, or a private copy of bytes. */
export type RawNeedle = string | Uint8Array;

/** What was compiled. */
export interface Description {
  readonly version: string;
  readonly source: RawNeedle | readonly RawNeedle[];
  readonly engine: EngineChoice;
}

/** What a searcher or a set keeps under `key`. Any other needle has nothing there. */
export function describedAt<Kept extends Description>(
  needle: unknown,
  key: symbol,
): Kept | undefined {
  const kept =
    typeof needle === 'object' ? (needle as Record<symbol, Kept> | null)?.[key] : undefined;
  if (kept && kept.version !== VERSION)
    throw new TypeError(
      'needle was compiled by another version of boyer-moore-wasm. Compile it again',
    );
  return kept;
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

export const A_LONE_SURROGATE = 'a lone surrogate';

/** By hand, since some hosts have no `TextEncoder`, and on a short needle it is slower. */
export function encodeUtf8(text: string, argument: string): Uint8Array {
  const bytes = new Uint8Array(utf8Length(text));
  for (let index = 0, at = 0; index < text.length; index++) {
    const code = text.codePointAt(index) as number;
    if (code >= 0xd800 && code <= 0xdfff)
      throw cannotEncode(argument, A_LONE_SURROGATE, code, index, 'utf-8');
    let rest = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    if (rest === 3) index++;
    // A lead byte starts with a one for each byte of its character.
    bytes[at++] = (rest && 0xff80 >> rest) | (code >> (6 * rest));
    while (rest-- > 0) bytes[at++] = 0x80 | ((code >> (6 * rest)) & 0x3f);
  }
  return bytes;
}

export function utf8Length(text: string): number {
  let length = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x80) length += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return length;
}

/** `shown` is how the character with this `code` appears in the message. */
export function cannotEncode(
  argument: string,
  shown: string,
  code: number,
  index: number,
  name: string,
): RangeError {
  const number = code.toString(16).toUpperCase().padStart(4, '0');
  return new RangeError(
    `${argument} has ${shown} (U+${number}) at index ${index}, which ${name} cannot encode`,
  );
}
