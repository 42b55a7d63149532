// A map of cases or accents, in the form in which the kernel reads it.

import * as layout from '../core/layout.js';
import type { FoldMap } from '../text/folding.js';

/** 16 KiB, half of a level 1 cache. */
const MAX_SPARSE_BITS = 11;

export function foldTableSize(folding: FoldMap | undefined): number {
  return folding === undefined ? 0 : layout.FOLD_TABLE + (8 << tableBits(folding));
}

/** The character folds become a hash table of (character, folded) pairs, with linear probing. */
export function writeFoldTable(folding: FoldMap, words: Int32Array, address: number): void {
  const bits = tableBits(folding);
  const table = (address + layout.FOLD_TABLE) >> 2;
  words[(address + layout.FOLD_KIND) >> 2] = folding.kind;
  words[(address + layout.FOLD_TABLE_BITS) >> 2] = bits;
  new Uint8Array(words.buffer, words.byteOffset + address + layout.BYTE_FOLDS).set(
    folding.byteFolds,
  );
  words.fill(0, table, table + (2 << bits));
  for (const [character, folded] of folding.characterFolds) {
    let slot = Math.imul(character, layout.HASH_MULTIPLIER) >>> (32 - bits);
    while (words[table + 2 * slot] !== 0) slot = (slot + 1) & ((1 << bits) - 1);
    words[table + 2 * slot] = character;
    words[table + 2 * slot + 1] = folded;
  }
}

/** At most a quarter full, and a small one far less, so that a character that is not in it is known at once. */
function tableBits({ characterFolds }: FoldMap): number {
  const least = 34 - Math.clz32(characterFolds.size);
  return Math.max(least, Math.min(least + 2, MAX_SPARSE_BITS));
}
