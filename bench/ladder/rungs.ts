// The sizes that programs bring: a token, a message, a packet, a page and a chunk of a file.
// Free of Node's modules, so that browsers share it.

import type { Build } from '../build.js';
import type { Job, Peer } from '../job.js';
import { type Run, sumOf } from '../race.js';
import { cut } from '../workload.js';

export const RUNGS = [32, 128, 1024, 8192, 65_536];

/** Each rung cuts up this much: 32 calls at the top, and under a second of them at the bottom. */
export const RUNG_INPUT_SIZE = 2 * 1024 * 1024;

export const BY_HAND = 'by hand';

export interface Row<Haystack> {
  readonly name: string;
  /** Compiles, and gives the call that is timed. */
  ours(build: Build): (haystack: Haystack) => number;
  byHand(haystack: Haystack): number;
}

export function sizeLabel(size: number): string {
  return size < 1024 ? `${size} B` : `${size / 1024} KiB`;
}

/** Each string is decoded apart, so that it is flat, and no slice of a larger one. */
export function cutIntoStrings(bytes: Uint8Array, size: number): string[] {
  const decoder = new TextDecoder();
  return cut(bytes, size).map((piece: Uint8Array): string =>
    decoder.decode(piece, { stream: true }),
  );
}

/** The rows of the ladder, as jobs on one of its rungs. */
export function jobsOnRung<Haystack>(
  rows: readonly Row<Haystack>[],
  size: number,
  haystacks: readonly Haystack[],
): Job[] {
  return rows.map(
    ({ name, ours, byHand }: Row<Haystack>): Job => ({
      series: 'in memory',
      name,
      column: sizeLabel(size),
      calls: haystacks.length,
      ours(build: Build): Run {
        const call = ours(build);
        return (): number => sumOf(haystacks, call);
      },
      peers: (): Peer[] => [{ name: BY_HAND, run: (): number => sumOf(haystacks, byHand) }],
    }),
  );
}
