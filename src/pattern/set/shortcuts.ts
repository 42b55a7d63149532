// A walk down the trie costs a mispredicted branch at each node. A hash of a candidate's first bytes
// leads straight to the node that they would reach, which a comparison then confirms.

import { HASH_MULTIPLIER } from '../fold-format.js';
import {
  COUNT_BITS,
  COUNT_MASK,
  NODE_CHILDREN,
  NODE_DEPTH,
  NODE_SIZE,
  NODE_START,
} from './format.js';
import { byteLengthOf, type NeedleList } from './needle-list.js';
import type { Trie } from './trie.js';

export interface Shortcuts {
  /** How many bytes are hashed: three words, at their start, middle and end. */
  readonly length: number;
  readonly shift: number;
  /** A node at least that deep, or 0. Of two with one hash, the other is found from the root. */
  readonly nodes: Int32Array;
}

const MIN_LENGTH = 4;
const MAX_LENGTH = 32;
/** At most this share of the needles may be too short for a shortcut. */
const MAX_SHORT_SHARE = 1 / 16;
/** Slots for each needle, as a power of two. */
const SPARSITY = 2;

export function buildShortcuts(list: NeedleList, { nodes, distinct }: Trie): Shortcuts {
  const counts = new Int32Array(MAX_LENGTH + 1);
  for (const needle of distinct) counts[Math.min(byteLengthOf(list, needle), MAX_LENGTH)]++;
  let length = 0;
  for (let short = 0; (short += counts[length]) <= MAX_SHORT_SHARE * distinct.length; ) length++;
  length = Math.max(length, MIN_LENGTH);

  const shift = Math.clz32(distinct.length) - SPARSITY;
  const table = new Int32Array(2 ** (32 - shift));
  for (let record = 0; record < nodes.length; record += NODE_SIZE) {
    if (nodes[record + NODE_DEPTH] >= length) continue;
    const first = nodes[record + NODE_CHILDREN] >> COUNT_BITS;
    for (let child = first; child < first + (nodes[record + NODE_CHILDREN] & COUNT_MASK); child++) {
      if (nodes[NODE_SIZE * child + NODE_DEPTH] >= length)
        table[hashStart(list.bytes, nodes[NODE_SIZE * child + NODE_START], length) >>> shift] =
          child;
    }
  }
  return { length, shift, nodes: table };
}

export function hashStart(bytes: Uint8Array, start: number, length: number): number {
  const first = Math.imul(wordAt(bytes, start), HASH_MULTIPLIER);
  const second = Math.imul(first + wordAt(bytes, start + ((length - 4) >> 1)), HASH_MULTIPLIER);
  return Math.imul(second + wordAt(bytes, start + length - 4), HASH_MULTIPLIER);
}

function wordAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}
