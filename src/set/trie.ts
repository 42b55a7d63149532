// A set's needles: as one list of bytes, and as a trie whose chains are collapsed, so that it has under two
// nodes for each needle.

import * as layout from '../core/layout.js';
import { copyBytes } from '../input/text.js';
import type { Units } from '../text/encodings.js';
import type { FoldMap } from '../text/folding.js';

/** The needles of one finder: encoded, folded and laid end to end. */
export interface NeedleList extends Units {
  readonly bytes: Uint8Array;
  /** Where each starts, and then where the last ends. */
  readonly starts: Int32Array;
  readonly folding: FoldMap | undefined;
}

export function byteLengthOf({ starts }: NeedleList, needle: number): number {
  return starts[needle + 1] - starts[needle];
}

export function unitLengthOf(list: NeedleList, needle: number): number {
  return byteLengthOf(list, needle) >> (list.unitSize - 1);
}

/** The byte that filters see at a place in a needle. */
export function unitAt(list: NeedleList, needle: number, place: number): number {
  return list.bytes[list.starts[needle] + place * list.unitSize + list.lowByte];
}

/** Where each of these starts if they are laid end to end, and then where the last ends. */
export function startsOf<Item>(
  items: readonly Item[],
  lengthOf: (item: Item) => number,
): Int32Array {
  const starts = new Int32Array(items.length + 1);
  for (let place = 0; place < items.length; place++)
    starts[place + 1] = starts[place] + lengthOf(items[place]);
  return starts;
}

/** A list of these needles alone, each of the length in bytes that `lengthOf` gives. */
export function sublist(
  list: NeedleList,
  needles: readonly number[],
  lengthOf: (needle: number) => number = (needle: number): number => byteLengthOf(list, needle),
): NeedleList {
  const starts = startsOf(needles, lengthOf);
  const bytes = new Uint8Array(starts[needles.length]);
  needles.forEach((needle: number, place: number): void => {
    const start = list.starts[needle];
    copyBytes(list.bytes, start, start + starts[place + 1] - starts[place], bytes, starts[place]);
  });
  return { ...list, bytes, starts };
}

/** For `he`, `she`, `hers`: the root, then `he` and `she` under it, then `hers` under `he`. */
export interface Trie {
  /** src/core/layout.ts has their fields. The root is node 0. */
  readonly nodes: Int32Array;
  /** For each node, the byte that leads to it from its parent. */
  readonly labels: Uint8Array;
  /** For each byte, the root's child or 0. */
  readonly root: Int32Array;
  /** The needles without their duplicates. A prefix comes before the needles that go on from it. */
  readonly distinct: number[];
  /** For each of those, the longest needle that is a proper prefix of it, or -1. */
  readonly shorter: Int32Array;
  /** For each, how many needles are its proper prefixes. */
  readonly prefixCounts: Int32Array;
}

/** A radix sort from the first byte, which reads each byte of each needle a bounded number of times. */
export function buildTrie(list: NeedleList): Trie {
  const { bytes, starts } = list;
  const count = starts.length - 1;
  const nodes = new Int32Array(layout.NODE_SIZE * 2 * count + layout.NODE_SIZE);
  const labels = new Uint8Array(2 * count + 1);
  const [shorter, prefixCounts] = [new Int32Array(count), new Int32Array(count)];
  const distinct: number[] = [];
  // The needles under a node are `order` from its `lows` to its `highs`, in the order given.
  const order = new Int32Array(count).map((_: number, needle: number): number => needle);
  const [lows, highs] = [new Int32Array(labels.length), new Int32Array(labels.length)];
  const spare = new Int32Array(count);
  const sizes = new Int32Array(256);
  let nodeCount = 1;
  highs[0] = count;
  nodes[layout.NODE_LONGEST] = -1;

  /** How many bytes the needles from `low` to `high` share, given that they share `known`. */
  const commonLength = (low: number, high: number, known: number): number => {
    const length = byteLengthOf(list, order[low]);
    for (let depth = known; depth < length && high - low > 1; depth++) {
      const byte = bytes[starts[order[low]] + depth];
      for (let place = low + 1; place < high; place++) {
        const at = starts[order[place]] + depth;
        if (at === starts[order[place] + 1] || bytes[at] !== byte) return depth;
      }
    }
    return length;
  };

  for (let node = 0; node < nodeCount; node++) {
    const record = layout.NODE_SIZE * node;
    const [low, high] = [lows[node], highs[node]];
    const depth = node === 0 ? 0 : commonLength(low, high, nodes[record + layout.NODE_DEPTH]);
    nodes[record + layout.NODE_START] = starts[order[low]];
    nodes[record + layout.NODE_DEPTH] = depth;

    const firstChild = nodeCount;
    const inherited = nodes[record + layout.NODE_LONGEST];
    let longer = 0;
    for (let place = low; place < high; place++) {
      const needle = order[place];
      if (byteLengthOf(list, needle) > depth) {
        const label = bytes[starts[needle] + depth];
        if (sizes[label]++ === 0) labels[nodeCount++] = label;
        spare[longer++] = needle;
      } else if (nodes[record + layout.NODE_LONGEST] === inherited) {
        nodes[record + layout.NODE_LONGEST] = needle;
        shorter[needle] = inherited;
        prefixCounts[needle] = inherited < 0 ? 0 : prefixCounts[inherited] + 1;
        distinct.push(needle);
      }
    }
    nodes[record + layout.NODE_CHILDREN] =
      (firstChild << layout.COUNT_BITS) | (nodeCount - firstChild);

    // Each size becomes the place for the child's next needle, and is cleared after.
    for (let child = firstChild, next = low; child < nodeCount; child++) {
      lows[child] = next;
      highs[child] = next += sizes[labels[child]];
      sizes[labels[child]] = lows[child];
      nodes[layout.NODE_SIZE * child + layout.NODE_DEPTH] = depth + 1;
      nodes[layout.NODE_SIZE * child + layout.NODE_LONGEST] = nodes[record + layout.NODE_LONGEST];
    }
    for (let place = 0; place < longer; place++)
      order[sizes[bytes[starts[spare[place]] + depth]]++] = spare[place];
    for (let child = firstChild; child < nodeCount; child++) sizes[labels[child]] = 0;
  }

  const root = new Int32Array(256);
  for (let child = 1; child <= (nodes[layout.NODE_CHILDREN] & layout.COUNT_MASK); child++)
    root[labels[child]] = child;
  return {
    nodes: nodes.slice(0, layout.NODE_SIZE * nodeCount),
    labels: labels.slice(0, nodeCount),
    root,
    distinct,
    shorter,
    prefixCounts,
  };
}

/** The child of `node` that `byte` leads to, or 0. */
export function childFor({ nodes, labels, root }: Trie, node: number, byte: number): number {
  if (node === 0) return root[byte];
  const children = nodes[layout.NODE_SIZE * node + layout.NODE_CHILDREN];
  const first = children >> layout.COUNT_BITS;
  for (let child = first, end = first + (children & layout.COUNT_MASK); child < end; child++)
    if (labels[child] === byte) return child;
  return 0;
}
