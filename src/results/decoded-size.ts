// How much of the heap bytes will take once they are one string, known before they are decoded.

import { viewRange } from '../input/bytes.js';
import type { Encoding } from '../pattern/encodings.js';
import { decoderFor } from '../pattern/text-format.js';
import { heapSize, UNCHECKED_SIZE } from './heap.js';
import { isWide } from './string-builder.js';

/** Bytes of up to this share of the heap fit it at any width, so they are not worth a pass to measure. */
const UNMEASURED_SHARE = 1 / 4;
/** Strings this short die young, and cost the collector nothing. */
const STEP_LENGTH = 16 * 1024;
/** At the edges of a step, U+FFFD may stand for a character that is only cut. */
const CUT_CHARACTERS = /^\ufffd{1,3}|\ufffd$/g;

/** A string takes a byte for each code unit, or two if any is past Latin-1. Few bytes get a guess. */
export function decodedSize(bytes: Uint8Array, encoding: Encoding): number {
  if (2 * bytes.length <= UNCHECKED_SIZE || bytes.length <= UNMEASURED_SHARE * heapSize())
    return bytes.length;
  const decode = decoderFor(encoding);
  let [length, width] = [0, 1];
  for (let start = 0; start < bytes.length; start += STEP_LENGTH) {
    const text = decode(viewRange(bytes, start, Math.min(start + STEP_LENGTH, bytes.length)));
    length += text.length;
    if (isWide(text.replace(CUT_CHARACTERS, ''))) width = 2;
  }
  return width * length;
}

/** The host collects all garbage before it gives up on one string, so what is used now does not count. */
export function exceedsHeap(stringSize: number): boolean {
  return stringSize > UNCHECKED_SIZE && stringSize > heapSize();
}
