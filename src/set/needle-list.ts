import { copyBytes } from '../input/bytes.js';
import type { Units } from '../text/encodings.js';
import type { FoldMap } from '../text/folding.js';

/** The needles of one pass: encoded, folded and laid end to end. */
export interface NeedleList extends Units {
  readonly bytes: Uint8Array;
  /** Where each starts, and then where the last ends. */
  readonly starts: Int32Array;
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

/** A list of these needles alone, each of the length in bytes that `lengthOf` gives. */
export function sublist(
  list: NeedleList,
  needles: readonly number[],
  lengthOf: (needle: number) => number = (needle: number): number => byteLengthOf(list, needle),
): NeedleList {
  const starts = new Int32Array(needles.length + 1);
  needles.forEach((needle: number, own: number): void => {
    starts[own + 1] = starts[own] + lengthOf(needle);
  });
  const bytes = new Uint8Array(starts[needles.length]);
  needles.forEach((needle: number, own: number): void => {
    const start = list.starts[needle];
    copyBytes(list.bytes, start, start + starts[own + 1] - starts[own], bytes, starts[own]);
  });
  return { ...list, bytes, starts };
}
