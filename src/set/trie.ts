// The needles as a trie whose chains are collapsed, so that it has under two nodes for each needle.

import {
  COUNT_BITS,
  COUNT_MASK,
  NODE_CHILDREN,
  NODE_DEPTH,
  NODE_INHERITED,
  NODE_LONGEST,
  NODE_SIZE,
  NODE_START,
} from './format.js';
import { byteLengthOf, type NeedleList } from './needle-list.js';

/** For `he`, `she`, `hers`: the root, then `he` and `she` under it, then `hers` under `he`. */
export interface Trie {
  /** As `format.ts` has them. The root is node 0. */
  readonly nodes: Int32Array;
  /** For each node, the byte that leads to it from its parent. */
  readonly keys: Uint8Array;
  /** For each byte, the root's child or 0. */
  readonly root: Int32Array;
  /** The needles that have no equal before them, shorter prefixes first. */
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
  const nodes = new Int32Array(NODE_SIZE * 2 * count + NODE_SIZE);
  const keys = new Uint8Array(2 * count + 1);
  const [shorter, prefixCounts] = [new Int32Array(count), new Int32Array(count)];
  const distinct: number[] = [];
  // The needles under a node are `order` from its `lows` to its `highs`, in the order given.
  const order = new Int32Array(count).map((_: number, needle: number): number => needle);
  const [lows, highs] = [new Int32Array(keys.length), new Int32Array(keys.length)];
  const spare = new Int32Array(count);
  const sizes = new Int32Array(256);
  let nodeCount = 1;
  highs[0] = count;
  nodes[NODE_LONGEST] = -1;

  for (let node = 0; node < nodeCount; node++) {
    const record = NODE_SIZE * node;
    const [low, high] = [lows[node], highs[node]];
    const depth = node === 0 ? 0 : commonLength(list, order, low, high, nodes[record + NODE_DEPTH]);
    nodes[record + NODE_START] = starts[order[low]];
    nodes[record + NODE_DEPTH] = depth;

    const firstChild = nodeCount;
    const inherited = (nodes[record + NODE_INHERITED] = nodes[record + NODE_LONGEST]);
    let longer = 0;
    for (let place = low; place < high; place++) {
      const needle = order[place];
      if (byteLengthOf(list, needle) > depth) {
        const key = bytes[starts[needle] + depth];
        if (sizes[key]++ === 0) keys[nodeCount++] = key;
        spare[longer++] = needle;
      } else if (nodes[record + NODE_LONGEST] === inherited) {
        nodes[record + NODE_LONGEST] = needle;
        shorter[needle] = inherited;
        prefixCounts[needle] = inherited < 0 ? 0 : prefixCounts[inherited] + 1;
        distinct.push(needle);
      }
    }
    nodes[record + NODE_CHILDREN] = (firstChild << COUNT_BITS) | (nodeCount - firstChild);

    // Each size becomes the place for the child's next needle, and is cleared after.
    for (let child = firstChild, next = low; child < nodeCount; child++) {
      lows[child] = next;
      highs[child] = next += sizes[keys[child]];
      sizes[keys[child]] = lows[child];
      nodes[NODE_SIZE * child + NODE_DEPTH] = depth + 1;
      nodes[NODE_SIZE * child + NODE_LONGEST] = nodes[record + NODE_LONGEST];
    }
    for (let place = 0; place < longer; place++)
      order[sizes[bytes[starts[spare[place]] + depth]]++] = spare[place];
    for (let child = firstChild; child < nodeCount; child++) sizes[keys[child]] = 0;
  }

  const root = new Int32Array(256);
  for (let child = 1; child <= (nodes[NODE_CHILDREN] & COUNT_MASK); child++)
    root[keys[child]] = child;
  return {
    nodes: nodes.slice(0, NODE_SIZE * nodeCount),
    keys: keys.slice(0, nodeCount),
    root,
    distinct,
    shorter,
    prefixCounts,
  };
}

/** The child of `node` that `byte` leads to, or 0. */
export function childFor({ nodes, keys, root }: Trie, node: number, byte: number): number {
  if (node === 0) return root[byte];
  const children = nodes[NODE_SIZE * node + NODE_CHILDREN];
  const first = children >> COUNT_BITS;
  for (let child = first, end = first + (children & COUNT_MASK); child < end; child++)
    if (keys[child] === byte) return child;
  return 0;
}

/** How many bytes the needles from `low` to `high` share, given that they share `known`. */
function commonLength(
  list: NeedleList,
  order: Int32Array,
  low: number,
  high: number,
  known: number,
): number {
  const { bytes, starts } = list;
  const length = byteLengthOf(list, order[low]);
  if (high - low === 1) return length;
  for (let depth = known; depth < length; depth++) {
    const byte = bytes[starts[order[low]] + depth];
    for (let place = low + 1; place < high; place++) {
      const at = starts[order[place]] + depth;
      if (at === starts[order[place] + 1] || bytes[at] !== byte) return depth;
    }
  }
  return length;
}
