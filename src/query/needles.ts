// What a compiled needle or set tells of itself, and the checks of a needle in any encoding.

import { readBoolean } from '../core/arguments.js';
import {
  checkLength,
  type Description,
  MAX_NEEDLE_LENGTH,
  type RawNeedle,
  utf8Length,
  viewNeedle,
} from '../core/needle.js';
import { MAX_UTF8_BYTES_PER_UNIT } from '../text/characters.js';
import { type Encoding, HEX, UTF8 } from '../text/encodings.js';
import { hexLength } from '../text/hex.js';
import type { MergeOptions } from '../types.js';

/** Where a set keeps its `Description`. */
export const SET_KEY: unique symbol = /* @__PURE__ */ Symbol.for('boyer-moore-wasm.set');
/** Where a searcher and a set keep the `merge` that they were compiled with. */
export const MERGE_KEY: unique symbol = /* @__PURE__ */ Symbol.for('boyer-moore-wasm.merge');

/** A searcher of the entry `/bytes` has none of these options. */
export interface Compiled extends Description {
  readonly encoding?: Encoding;
  readonly hasOwnEncoding?: boolean;
  readonly ignoreCase?: boolean;
  readonly ignoreAccents?: boolean;
  readonly wholeWord?: boolean | RegExp;
}

/** Whether replacing merges matches: as the options say, or else as the needle was compiled. */
export function readMerge(needle: unknown, { merge }: MergeOptions): boolean {
  return readBoolean(
    merge,
    'merge',
    (needle as { [MERGE_KEY]?: boolean } | undefined)?.[MERGE_KEY] ?? false,
  );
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
