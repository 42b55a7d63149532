// The route through the kernel for a set: gives it the tables, and the text a slice at a time.

import * as layout from '../core/layout.js';
import { max, min } from '../core/numbers.js';
import { COPY_ALIGNMENT } from '../core/workspace.js';
import { allocatedWorkspace } from '../kernel/allocated.js';
import { placeText } from '../kernel/placing.js';
import { loadTables, type Tables } from '../kernel/tables.js';
import { foldTableSize, writeFoldTable } from '../text/fold-table.js';
import { searchByAutomaton } from './automaton.js';
import { setInTypeScript } from './in-typescript.js';
import { setKernel } from './kernel.js';
import { VECTOR } from './key-table.js';
import type { SetPattern } from './pattern.js';
import { type Route, sliceShifts } from './routes.js';

export const setInKernel: Route<SetPattern> = (pattern, text, first, lastShift, matches, end) => {
  const tables = (pattern.kernelTables ??= tablesOf(pattern));
  // Users can write anywhere in an allocated array's buffer, so each search writes the tables there.
  const own = lastShift - first >= tables.size ? allocatedWorkspace(text) : undefined;
  const resident =
    own && tables.workSize + tables.size <= own.scratchBytes.length ? own : undefined;
  if (resident) tables.write(resident, tables.workSize);
  const workspace = resident ?? loadTables(tables);
  const search = workspace && setKernel(workspace)?.searchSet;
  if (!workspace || !search) return setInTypeScript(pattern, text, first, lastShift, matches, end);
  const set = workspace.scratch + (resident ? tables.workSize : tables.address);

  let shift = first;
  while (shift <= lastShift && !matches.isFull) {
    const last = min(shift + sliceShifts(pattern.maxLength, pattern.unitSize), lastShift);
    const size = min(last + pattern.maxLength, end) - shift;
    const address = placeText(workspace, text, shift, shift + size, matches.sharedCopy);
    workspace.fields[layout.SET_ADDRESS] = set;
    if (workspace.run(search, pattern, address, last - shift, size, 0, shift, matches) >= 0)
      matches.lastEnd = matches.last + (workspace.fields[layout.LAST_LENGTH] >> matches.unitShift);
    const gaveUpAt = workspace.fields[layout.GAVE_UP_AT];
    if (gaveUpAt >= 0) searchByAutomaton(pattern, text, shift + gaveUpAt, last, end, matches);
    shift = max(last + pattern.unitSize, matches.resumePosition);
  }
  return shift;
};

function tablesOf(pattern: SetPattern): Tables {
  const sliceSize = sliceShifts(pattern.maxLength, 0) + pattern.maxLength;
  const foldedSize = pattern.list.folding ? sliceSize : 0;
  return {
    size: writeTables(pattern, undefined),
    textSize: COPY_ALIGNMENT + sliceSize,
    workSize: (layout.FOLDED + foldedSize + 2 * layout.PADDING) & -layout.PADDING,
    address: 0,
    arena: undefined,
    write: ({ scratchBytes }, address) => void writeTables(pattern, scratchBytes.subarray(address)),
  };
}

/** Gives their size. Without `memory`, the bytes from the header on, it only measures. */
function writeTables(pattern: SetPattern, memory: Uint8Array | undefined): number {
  const { list, trie } = pattern;
  const filter = pattern.filter(true);
  const keys = pattern.keyTable(filter);
  const words = memory && new Int32Array(memory.buffer, memory.byteOffset, memory.length >> 2);
  const put = (address: number, values: ArrayLike<number>): void =>
    words?.set(values, address >> 2);
  let size = layout.SET_HEADER_SIZE;
  const reserve = (field: number, byteLength: number): number => {
    const address = size;
    put(field, [address]);
    // Each table is aligned for vectors, and has room for one to be loaded at its end.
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
  put(layout.FILTER_IGNORED_WORD, [filter.ignoredWord]);
  put(layout.FILTER_MULTIPLIERS, filter.multipliers);
  put(layout.FILTER_SHIFT, [filter.shift]);
  put(layout.SET_BUCKETS, keys.buckets);
  put(layout.SET_ROOT, trie.root);
  append(layout.FILTER_TABLE, filter.table);
  append(layout.SET_KEY_BITS, keys.bits);
  append(layout.SET_SLOTS, keys.slots);
  append(layout.SET_RECORDS, keys.records);
  append(layout.SET_NODES, trie.nodes);
  append(layout.SET_LABELS, trie.labels);
  append(layout.SET_BYTES, list.bytes);
  if (list.folding === undefined) put(layout.SET_FOLDING, [0]);
  else {
    const address = reserve(layout.SET_FOLDING, foldTableSize(list.folding));
    const { kind, byteFolds } = list.folding;
    const isAscii = (folded: number, byte: number): boolean => byte < 0x80 || folded === byte;
    put(layout.SET_FOLDS_ONLY_ASCII, [
      Number(kind === layout.FOLD_BYTES && byteFolds.every(isAscii)),
    ]);
    if (words) writeFoldTable(list.folding, words, address);
  }
  return size;
}
