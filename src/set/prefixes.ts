import type { Finder } from '../finder/finder.js';
import {
  HEAD_LENGTH,
  headLength,
  Openings,
  PARTIAL,
  type Prefixes,
  type Walker,
} from '../finder/prefixes.js';
import type { ByteReader } from '../text/characters.js';
import { alikeBytes } from './filters/filter.js';
import { COUNT_MASK, NODE_CHILDREN, NODE_DEPTH, NODE_SIZE, NODE_START } from './format.js';
import { byteLengthOf, type NeedleList, sublist, unitAt } from './needle-list.js';
import type { SetPattern } from './pattern.js';
import { childFor } from './trie.js';
import { SetWalker } from './walker.js';

/** `createFinder` gives the finder for another list. */
export function prefixesOfSet(
  pattern: SetPattern,
  createFinder: (list: NeedleList) => Finder,
): Prefixes {
  const { list, trie } = pattern;
  const alike = alikeBytes(list);
  const openings = new Openings(list);
  for (const needle of trie.distinct) {
    const hasSecond = byteLengthOf(list, needle) > list.unitSize;
    openings.allow(
      alike[unitAt(list, needle, 0)],
      hasSecond ? alike[unitAt(list, needle, 1)] : undefined,
    );
  }
  return {
    openings,
    compare: (read: ByteReader, start: number, end: number): number =>
      compareWithTrie(pattern, read, start, end - start),
    createHeadFinder: (): Finder => createFinder(listHeads(pattern)),
    createWalker: (): Walker => new SetWalker(pattern),
  };
}

function compareWithTrie(
  { list, trie }: SetPattern,
  read: ByteReader,
  start: number,
  length: number,
): number {
  const { nodes } = trie;
  for (let node = 0, matched = 0; ; ) {
    const depth = nodes[NODE_SIZE * node + NODE_DEPTH];
    const needle = nodes[NODE_SIZE * node + NODE_START];
    for (; matched < depth && matched < length; matched++)
      if (read(start + matched) !== list.bytes[needle + matched]) return matched + 1;
    if (matched === length) {
      const goesOn = matched < depth || (nodes[NODE_SIZE * node + NODE_CHILDREN] & COUNT_MASK) > 0;
      return goesOn ? PARTIAL : matched;
    }
    node = childFor(trie, node, read(start + matched++));
    if (node === 0) return matched;
  }
}

/** The first bytes of the needles that are longer than those. */
function listHeads({ list, trie }: SetPattern): NeedleList {
  const long = trie.distinct.filter((needle: number) => byteLengthOf(list, needle) > HEAD_LENGTH);
  return sublist(list, long, (needle: number): number =>
    headLength(list.bytes.subarray(list.starts[needle]), list.folding),
  );
}
