// Filters read the text unfolded, so they must know each byte that may stand for a needle's.

import type { NeedleList } from './needle-list.js';

/** For each byte that filters see in a needle, the bytes of text that may fold to it. */
export type AlikeBytes = readonly (readonly number[])[];

let themselves: AlikeBytes | undefined;

export function alikeBytes({ folding, unitSize, lowByte }: NeedleList): AlikeBytes {
  themselves ??= Array.from({ length: 256 }, (_: unknown, byte: number): number[] => [byte]);
  if (folding === undefined) return themselves;
  const alike = themselves.map((bytes: readonly number[]): Set<number> => new Set(bytes));
  folding.byteFolds.forEach((folded: number, byte: number): void => void alike[folded].add(byte));
  for (const [character, folded] of folding.characterFolds) {
    for (let shift = 8 * lowByte; shift < 32; shift += 8 * unitSize)
      alike[(folded >> shift) & 0xff].add((character >> shift) & 0xff);
  }
  return alike.map((bytes: Set<number>): number[] => [...bytes]);
}

/** The same, for a filter that sets `looseBits` in each byte that it reads. */
export function loosen(alike: AlikeBytes, looseBits: number): AlikeBytes {
  if (looseBits === 0) return alike;
  return alike.map((bytes: readonly number[]): number[] => [
    ...new Set(bytes.map((byte: number): number => byte | looseBits)),
  ]);
}
