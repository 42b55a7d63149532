// Writes a set's tables as the kernel reads them.

import type { GroupFilter } from '../../pattern/set/group-filter.js';
import type { NibbleFilter } from '../../pattern/set/nibble-filter.js';
import type { SetPattern } from '../../pattern/set/set-pattern.js';
import { foldTableSize, writeFoldTable } from '../wasm/fold-table.js';
import * as layout from '../wasm/layout.js';

/** Each table is aligned for vectors, and has room for one to be loaded at its end. */
const VECTOR = 16;

/** Gives their size. Without `memory`, the bytes from the header on, it only measures. */
export function writeTables(pattern: SetPattern, memory: Uint8Array | undefined): number {
  const { list, trie, shortcuts } = pattern;
  const filters = pattern.simdFilters();
  const words = memory && new Int32Array(memory.buffer, memory.byteOffset, memory.length >> 2);
  const put = (address: number, values: ArrayLike<number>): void =>
    words?.set(values, address >> 2);
  let size = layout.SET_FILTERS + filters.length * layout.FILTER_SIZE;
  const reserve = (byteLength: number): number => {
    const address = size;
    size += (byteLength + 2 * VECTOR - 1) & -VECTOR;
    return address;
  };
  const append = (field: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void => {
    const address = reserve(byteLength);
    put(field, [address]);
    memory?.set(new Uint8Array(buffer, byteOffset, byteLength), address);
  };

  put(layout.SET_UNIT_SIZE, [list.unitSize]);
  put(layout.SET_LOW_BYTE, [list.lowByte]);
  put(layout.SET_MAX_LENGTH, [pattern.maxLength]);
  put(layout.SET_FILTER_COUNT, [filters.length]);
  put(layout.SET_ROOT, trie.root);
  put(layout.SET_SHORTCUT_LENGTH, [shortcuts.length]);
  put(layout.SET_SHORTCUT_SHIFT, [shortcuts.shift]);
  append(layout.SET_SHORTCUTS, shortcuts.nodes);
  append(layout.SET_NODES, trie.nodes);
  append(layout.SET_KEYS, trie.keys);
  append(layout.SET_BYTES, list.bytes);
  append(layout.SET_STARTS, list.starts);
  const folding = list.folding ? reserve(foldTableSize(list.folding)) : 0;
  put(layout.SET_FOLDING, [folding]);
  if (list.folding && words) writeFoldTable(list.folding, words, folding);

  filters.forEach((filter: GroupFilter | NibbleFilter, place: number): void => {
    const record = layout.SET_FILTERS + place * layout.FILTER_SIZE;
    append(record + layout.FILTER_TABLE, filter.table);
    put(record + layout.FILTER_STRIDE, ['places' in filter ? 0 : filter.stride]);
    put(record + layout.FILTER_WORDS, 'places' in filter ? filter.places : filter.words);
    if ('places' in filter) return;
    put(record + layout.FILTER_FROM, [filter.from]);
    put(record + layout.FILTER_LOOSE_WORD, [filter.looseWord]);
    put(record + layout.FILTER_MULTIPLIERS, filter.multipliers);
    put(record + layout.FILTER_SHIFT, [filter.shift]);
    put(record + layout.FILTER_WORD_MULTIPLIERS, filter.wordMultipliers);
    put(record + layout.FILTER_PREFIX_SHIFT, [filter.prefixShift]);
    append(record + layout.FILTER_PREFIXES, filter.prefixes);
  });
  return size;
}
