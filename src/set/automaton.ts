// The Aho–Corasick automaton over a set's trie. A state's links are worked out when the text first
// reaches it, so most searches build next to none of it.

import {
  COUNT_MASK,
  NODE_CHILDREN,
  NODE_DEPTH,
  NODE_LONGEST,
  NODE_SIZE,
  NODE_START,
} from './format.js';
import { byteLengthOf, type NeedleList } from './needle-list.js';
import { childFor, type Trie } from './trie.js';

/** A state is a prefix of a needle, and is known by where that ends in the needles' bytes. 0 is the root. */
export class Automaton {
  /** Links followed. */
  work: number = 0;
  /** The state's longest proper suffix that is a state. */
  readonly fallback: Int32Array;
  /**
   * The step to a state ends those suffixes of its parent that lie between the parent and that of its
   * fallback. This is the first of them, if there is any,
   */
  readonly firstEnded: Int32Array;
  /** and this is the state's longest suffix, itself included, that has such; or 0. */
  readonly nextEnding: Int32Array;
  private readonly pattern: { list: NeedleList; trie: Trie };
  /** The trie's node at or below the state; 0 until its links are known. */
  private readonly nodeOf: Int32Array;
  /** Where `child` leaves the node of the state that it gives. */
  private childNode: number = 0;

  constructor(pattern: { list: NeedleList; trie: Trie }) {
    const states = pattern.list.bytes.length + 1;
    this.pattern = pattern;
    this.fallback = new Int32Array(states);
    this.firstEnded = new Int32Array(states);
    this.nextEnding = new Int32Array(states);
    this.nodeOf = new Int32Array(states);
  }

  depthOf(state: number): number {
    return state - this.field(state, NODE_START);
  }

  /** The longest needle that the state starts with, or -1. */
  longestIn(state: number): number {
    const { list, trie } = this.pattern;
    const needle = this.field(state, NODE_LONGEST);
    return needle >= 0 && byteLengthOf(list, needle) > this.depthOf(state)
      ? trie.shorter[needle]
      : needle;
  }

  /** Whether some needle goes on from the state. */
  isOpen(state: number): boolean {
    return (
      this.depthOf(state) < this.field(state, NODE_DEPTH) ||
      (this.field(state, NODE_CHILDREN) & COUNT_MASK) > 0
    );
  }

  next(from: number, byte: number): number {
    let state = from;
    let next = this.child(state, byte);
    for (; next === 0 && state !== 0; this.work++)
      next = this.child((state = this.fallback[state]), byte);
    if (next !== 0 && this.nodeOf[next] === 0) this.link(next, state, byte);
    return next;
  }

  /**
   * The suffixes of a new state are the children by `byte` of its parent's suffixes, whose links are
   * known. Each is linked to the next, until one is met that has its links already.
   */
  private link(first: number, parent: number, byte: number): void {
    const { fallback, firstEnded, nextEnding, nodeOf } = this;
    const fresh: number[] = [];
    for (let state = first, suffix = parent; state !== 0 && nodeOf[state] === 0; ) {
      fresh.push(state);
      nodeOf[state] = this.childNode;
      firstEnded[state] = fallback[suffix];
      let next = 0;
      for (; next === 0 && suffix !== 0; this.work++)
        next = this.child((suffix = fallback[suffix]), byte);
      state = fallback[state] = next;
    }
    for (const state of fresh.reverse()) {
      const ended = firstEnded[state];
      const endsAny = ended !== 0 && this.depthOf(ended) >= this.depthOf(fallback[state]);
      nextEnding[state] = endsAny ? state : nextEnding[fallback[state]];
    }
  }

  private child(state: number, byte: number): number {
    const { list, trie } = this.pattern;
    const depth = this.depthOf(state);
    this.childNode = this.nodeOf[state];
    if (depth < this.field(state, NODE_DEPTH)) return list.bytes[state] === byte ? state + 1 : 0;
    this.childNode = childFor(trie, this.childNode, byte);
    return this.childNode && trie.nodes[NODE_SIZE * this.childNode + NODE_START] + depth + 1;
  }

  private field(state: number, index: number): number {
    return this.pattern.trie.nodes[NODE_SIZE * this.nodeOf[state] + index];
  }
}
