// Compares signatures with the text, at the hits of their atoms.
//
// The tables are one array of i32s. First come the checks. Each names a signature and the next check, which may be that
// of a shorter atom that stands at the same place. Then each atom's first check, group by group. Last come the
// signatures, in rows of 16 bytes and their 16 masks.

import * as layout from '../core/layout.js';
import type { Workspace } from '../core/workspace.js';
import type { Matches } from '../finder/matches.js';
import { loadTables, type Tables } from '../kernel/tables.js';
import type { EncodedNeedle } from '../needle/encoded-needle.js';
import type { EngineChoice } from '../types.js';
import { setKernel } from './kernel.js';
import { startsOf } from './trie.js';

/** TypeScript has checked fewer hits before the kernel has its copy of them. */
const MIN_HITS_FOR_KERNEL = 8;
const ROW = 16;

/** A signature by its place in the list, and where an atom lies in it. */
export type AtomUse = readonly [signature: number, atomAt: number];

export interface Atom {
  readonly uses: AtomUse[];
  /** The longest atom of its group that is a prefix of it. */
  shorter?: Atom | undefined;
}

/** The atoms that are sought together, by the index that a hit has. It may have holes. */
export type AtomGroup = readonly Atom[];

/** A match's key is its start, shifted left by `signatureBits`, and its signature. So keys sort as matches do. */
export class Checks implements Tables {
  readonly size: number;
  readonly textSize: number = 0;
  readonly workSize: number = 0;
  address: number = 0;
  arena: object | undefined = undefined;
  /** `check` can give this many keys, which are at least those of one offset. */
  readonly maxKeys: number;
  readonly signatureBits: number;
  private readonly words: Int32Array;
  private readonly bytes: Uint8Array;
  /** Where the first checks of each group start. */
  private readonly groupStarts: Int32Array;

  constructor(
    signatures: readonly EncodedNeedle[],
    atoms: readonly Atom[],
    groups: readonly AtomGroup[],
    private readonly engine: EngineChoice,
  ) {
    // No check has the index 0, which ends a chain.
    let size = 1;
    const firstChecks = new Map<Atom | undefined, number>();
    for (const atom of atoms) {
      firstChecks.set(atom, size);
      size += layout.CHECK_SIZE * atom.uses.length;
    }
    const groupStarts = startsOf(groups, ({ length }) => length).map((start) => size + start);
    const rowsOf = ({ bytes }: EncodedNeedle): number => 2 * ROW * Math.ceil(bytes.length / ROW);
    const rows = startsOf(signatures, rowsOf).map((at) => 4 * groupStarts[groups.length] + at);
    this.maxKeys = Math.max(layout.MAX_KEYS / 2, signatures.length);
    this.signatureBits = 32 - Math.clz32(signatures.length - 1);
    this.groupStarts = groupStarts;
    this.size = rows[signatures.length];
    const tables = (this.bytes = new Uint8Array(this.size));
    const words = (this.words = new Int32Array(tables.buffer));

    let at = 1;
    for (const { uses, shorter } of atoms) {
      for (const [signature, atomAt] of uses) {
        words[at + layout.CHECK_SIGNATURE] = signature;
        words[at + layout.CHECK_ATOM_AT] = atomAt;
        words[at + layout.CHECK_LENGTH] = signatures[signature].bytes.length;
        words[at + layout.CHECK_ROWS] = rows[signature];
        words[at + layout.CHECK_NEXT] = at + layout.CHECK_SIZE;
        at += layout.CHECK_SIZE;
      }
      words[at - layout.CHECK_SIZE + layout.CHECK_NEXT] = firstChecks.get(shorter) ?? 0;
    }
    groups.forEach((group: AtomGroup, place: number): void => {
      group.forEach((atom: Atom, index: number): void => {
        words[groupStarts[place] + index] = firstChecks.get(atom) as number;
      });
    });
    signatures.forEach(({ bytes, wildBits }: EncodedNeedle, signature: number): void => {
      for (let index = 0; index < bytes.length; index++) {
        tables[rows[signature] + placeInRows(index)] = bytes[index];
        tables[rows[signature] + placeInRows(index) + ROW] = ~(wildBits as Uint8Array)[index];
      }
    });
  }

  write({ scratchBytes }: Workspace, address: number): void {
    scratchBytes.set(this.bytes, address);
  }

  /**
   * Finds the matches that start by `lastStart`, from the hits of one group. Without `hits`, each two bytes of the text are
   * an index into the group. Gives their number, and stops once that is over `most`. Up to that, it fills `keys`, if given.
   */
  check(
    text: Uint8Array,
    lastStart: number,
    group: number,
    hits: Matches | undefined,
    most: number,
    keys: Int32Array | undefined,
  ): number {
    const { length } = hits ?? text;
    const suitsKernel = length >= MIN_HITS_FOR_KERNEL && this.maxKeys < layout.MAX_KEYS;
    const workspace = suitsKernel && this.engine !== 'js' && loadTables(this);
    const kernel = workspace && setKernel(workspace);
    if (!workspace || !kernel)
      return this.inTypeScript(text, lastStart, this.groupStarts[group], hits, most, keys);
    const { scratch, fields } = workspace;
    const tables = scratch + this.address;
    if (hits) {
      fields.set(hits.offsets.subarray(0, length), layout.HIT_POSITIONS >> 2);
      fields.set(hits.indexes.subarray(0, length), layout.HIT_ATOMS >> 2);
    }
    const count = kernel.checkSignatures(
      scratch,
      tables,
      tables + 4 * this.groupStarts[group],
      workspace.place(text, 0, text.length),
      text.length,
      lastStart,
      hits ? length : -1,
      this.signatureBits,
      most,
    );
    if (count <= most) keys?.set(fields.subarray(layout.MATCH_KEYS >> 2).subarray(0, count));
    return count;
  }

  private inTypeScript(
    text: Uint8Array,
    lastStart: number,
    group: number,
    hits: Matches | undefined,
    most: number,
    keys: Int32Array | undefined,
  ): number {
    const { words, bytes, signatureBits } = this;
    let count = 0;
    for (let place = 0, stop = (hits ?? text).length; place < stop && count <= most; place++) {
      const hit = hits ? hits.offsets[place] | 0 : place;
      const atom = hits
        ? hits.indexes[place]
        : text[hit] | (hit + 1 < stop ? text[hit + 1] << 8 : 0);
      for (let at = words[group + atom]; at !== 0; at = words[at + layout.CHECK_NEXT]) {
        const start = hit - words[at + layout.CHECK_ATOM_AT];
        const length = words[at + layout.CHECK_LENGTH];
        if (start < 0 || start > lastStart || start + length > text.length) continue;
        let matched = 0;
        for (const rows = words[at + layout.CHECK_ROWS]; matched < length; matched++) {
          const fixed = rows + placeInRows(matched);
          if ((text[start + matched] & bytes[fixed + ROW]) !== bytes[fixed]) break;
        }
        if (matched < length) continue;
        if (keys && count < most)
          keys[count] = (start << signatureBits) | words[at + layout.CHECK_SIGNATURE];
        count++;
      }
    }
    return count;
  }
}

/** Where a signature's byte stands in its rows. Its mask is a `ROW` further on. */
function placeInRows(index: number): number {
  return index + (index & -ROW);
}
