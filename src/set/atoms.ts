// Picks from each needle with wildcards the run of fixed bytes that tells most about it.

import type { EncodedNeedle } from '../needle/pattern.js';

/** A longer atom tells little more. */
const MAX_ATOM_LENGTH = 16;
/** In executables, runs of these two bytes are as common as if they were this share of all. */
const PADDING_SHARE = 1 / 4;
/** A byte that repeats the one before it tells only this share of what it would alone. */
const REPEAT_SHARE = 1 / 4;

/** Where an atom lies in a signature, and four other bytes of it as a word under a mask. */
export interface AtomUse {
  readonly signature: number;
  readonly at: number;
  readonly wordAt: number;
  readonly word: number;
  readonly mask: number;
}

export interface Atoms {
  /** The atoms, which all differ, end to end as in a `NeedleList`. */
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly uses: readonly (readonly AtomUse[])[];
}

export function chooseAtoms(signatures: readonly EncodedNeedle[]): Atoms {
  const bits = bitsOfBytes(signatures);
  const uses = new Map<string, AtomUse[]>();
  signatures.forEach(({ bytes, wildBits }: EncodedNeedle, signature: number): void => {
    const wild = wildBits as Uint8Array;
    const worth = Array.from(bytes, (byte: number, at: number): number => {
      if (wild[at] !== 0) return wild[at] === 0xff ? 0 : 1;
      return (
        bits[byte] * (at > 0 && wild[at - 1] === 0 && bytes[at - 1] === byte ? REPEAT_SHARE : 1)
      );
    });
    const isFixed = (at: number): boolean => wild[at] === 0;
    let [at, end] = bestRun(worth, MAX_ATOM_LENGTH, isFixed);
    // Without a whole fixed byte, each value of a half-fixed one is an atom.
    if (at === end) [at, end] = bestRun(worth, 1, (): boolean => true);
    const [wordAt] = bestRun(worth.fill(0, at, end), 4, (): boolean => true);
    let [word, mask] = [0, 0];
    for (let index = 0; index < 4 && wordAt + index < bytes.length; index++) {
      word |= bytes[wordAt + index] << (8 * index);
      mask |= (wild[wordAt + index] ^ 0xff) << (8 * index);
    }
    for (let first = bytes[at]; first <= (bytes[at] | wild[at]); first++) {
      if ((first & ~wild[at]) !== bytes[at]) continue;
      const atom = String.fromCharCode(first, ...bytes.subarray(at + 1, end));
      if (!uses.has(atom)) uses.set(atom, []);
      uses.get(atom)?.push({ signature, at, wordAt, word, mask });
    }
  });
  const atoms = [...uses.keys()];
  const starts = new Int32Array(atoms.length + 1);
  atoms.forEach(({ length }: string, atom: number): void => {
    starts[atom + 1] = starts[atom] + length;
  });
  const bytes = Uint8Array.from(atoms.join(''), (byte: string): number => byte.charCodeAt(0));
  return { bytes, starts, uses: [...uses.values()] };
}

/** The start and end of the run of allowed places that is worth most. */
function bestRun(
  worth: readonly number[],
  maxLength: number,
  isAllowed: (at: number) => boolean,
): [start: number, end: number] {
  let best: [number, number] = [0, 0];
  let most = 0;
  for (let start = 0; start < worth.length; start++) {
    let sum = 0;
    let end = start;
    while (end < worth.length && end - start < maxLength && isAllowed(end)) sum += worth[end++];
    if (sum > most) [best, most] = [[start, end], sum];
  }
  return best;
}

/** The text is likely to be made of the same bytes as the signatures: this is what each tells. */
function bitsOfBytes(signatures: readonly EncodedNeedle[]): Float64Array {
  const counts = new Float64Array(256).fill(1);
  let total = counts.length;
  for (const { bytes, wildBits } of signatures) {
    for (let at = 0; at < bytes.length; at++, total++)
      if (wildBits?.[at] === 0) counts[bytes[at]]++;
  }
  for (const byte of [0x00, 0xff]) counts[byte] = Math.max(counts[byte], PADDING_SHARE * total);
  return counts.map((count: number): number => Math.log2(total / count));
}
