import type { FoldMap } from '../folding.js';

/** The needles of one pass: encoded, folded and laid end to end. */
export interface NeedleList {
  readonly bytes: Uint8Array;
  /** Where each starts, and then where the last ends. */
  readonly starts: Int32Array;
  /** 2 for UTF-16, where a match starts at an even offset; otherwise 1. */
  readonly unitSize: number;
  /** Which byte of a unit the filters read. */
  readonly lowByte: number;
  readonly folding: FoldMap | undefined;
}

export function byteLengthOf({ starts }: NeedleList, needle: number): number {
  return starts[needle + 1] - starts[needle];
}

/** The byte that filters see at a place in a needle. */
export function unitAt(
  { bytes, starts, unitSize, lowByte }: NeedleList,
  needle: number,
  place: number,
): number {
  return bytes[starts[needle] + place * unitSize + lowByte];
}
