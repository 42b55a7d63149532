// Writes a set's tables as the kernel reads them.

import { FOLD_BYTES } from '../../pattern/fold-format.js';
import type { SetPattern } from '../../pattern/set/set-pattern.js';
import { foldTableSize, writeFoldTable } from '../wasm/fold-table.js';
import * as layout from '../wasm/layout.js';

/** Each table is aligned for vectors, and has room for one to be loaded at its end. */
const VECTOR = 16;

/** Gives their size. Without `memory`, the bytes from the header on, it only measures. */
export function writeTables(pattern: SetPattern, memory: Uint8Array | undefined): number {
  const { list, trie } = pattern;
  const { filter, keys } = pattern.lookup(true);
  const words = memory && new Int32Array(memory.buffer, memory.byteOffset, memory.length >> 2);
  const put = (address: number, values: ArrayLike<number>): void =>
    words?.set(values, address >> 2);
  let size = layout.SET_HEADER_SIZE;
  const reserve = (field: number, byteLength: number): number => {
    const address = size;
    put(field, [address]);
    size += (byteLength + 2 * VECTOR - 1) & -VECTOR;
    return address;
  };
  const append = (field: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void => {
    const address = reserve(field, byteLength);
    memory?.set(new Uint8Array(buffer, byteOffset, byteLength), address);
  };

  put(layout.SET_UNIT_SIZE, [list.unitSize]);
  put(layout.SET_LOW_BYTE, [list.lowByte]);
  put(layout.SET_MAX_LENGTH, [pattern.maxLength]);
  put(layout.FILTER_KIND, [filter.kind]);
  put(layout.FILTER_PLACES_AT, filter.places);
  put(layout.FILTER_STRIDE, [filter.stride]);
  put(layout.FILTER_LOOSE_WORD, [filter.looseWord]);
  put(layout.FILTER_MULTIPLIERS, filter.multipliers);
  put(layout.FILTER_SHIFT, [filter.shift]);
  put(layout.SET_BUCKETS, keys.buckets);
  put(layout.SET_ROOT, trie.root);
  append(layout.FILTER_TABLE, filter.table);
  append(layout.SET_KEY_BITS, keys.bits);
  append(layout.SET_SLOTS, keys.slots);
  append(layout.SET_RECORDS, keys.records);
  append(layout.SET_NODES, trie.nodes);
  append(layout.SET_KEYS, trie.keys);
  append(layout.SET_BYTES, list.bytes);
  append(layout.SET_STARTS, list.starts);
  if (list.folding === undefined) put(layout.SET_FOLDING, [0]);
  else {
    const address = reserve(layout.SET_FOLDING, foldTableSize(list.folding));
    const { kind, byteFolds } = list.folding;
    const isAscii = (folded: number, byte: number): boolean => byte < 0x80 || folded === byte;
    put(layout.SET_FOLDS_ONLY_ASCII, [Number(kind === FOLD_BYTES && byteFolds.every(isAscii))]);
    if (words) writeFoldTable(list.folding, words, address);
  }
  return size;
}
