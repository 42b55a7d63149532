// The Aho–Corasick automaton over a set's trie, which keeps a search linear on any text. A state's links are
// worked out when the text first reaches it, so most searches build next to none of it.

import * as layout from '../core/layout.js';
import type { Matches } from '../finder/matches.js';
import type { Walker } from '../finder/prefixes.js';
import { cached } from '../input/cache.js';
import type { Text } from '../input/text.js';
import { createReader } from '../text/folding.js';
import type { SetPattern } from './pattern.js';
import { byteLengthOf, childFor } from './trie.js';

/** One for each set, which all its walkers share. */
const automata = new WeakMap<SetPattern, Automaton>();
/** The walker that `searchByAutomaton` reuses. It is taken out meanwhile, so one that is cut off is not used again. */
const guards = new WeakMap<SetPattern, SetWalker>();

/** A state is a prefix of a needle, and is known by where that ends in the needles' bytes. 0 is the root. */
class Automaton {
  /** Links followed. */
  work: number = 0;
  /** The state's longest proper suffix that is a state. */
  readonly fallback: Int32Array;
  /**
   * A state's suffixes are partial matches that started later, and a step drops those that cannot take its byte.
   * With the needles `abcd`, `bcx` and `cd`, the step from `abc` to `abcd` drops `bc`, and takes `c` on to `cd`.
   * For `abcd` this is `bc`: the longest suffix that the step may have dropped.
   */
  readonly firstDropped: Int32Array;
  /** The nearest state on the chain of fallbacks, this one included, whose last step dropped a partial match; or 0. */
  readonly nextDropping: Int32Array;
  /** The trie's node at or below the state; 0 until its links are known. */
  private readonly nodeOf: Int32Array;
  /** Where `child` leaves the node of the state that it gives. */
  private childNode: number = 0;

  constructor(private readonly pattern: SetPattern) {
    const states = pattern.list.bytes.length + 1;
    this.fallback = new Int32Array(states);
    this.firstDropped = new Int32Array(states);
    this.nextDropping = new Int32Array(states);
    this.nodeOf = new Int32Array(states);
  }

  depthOf(state: number): number {
    return state - this.field(state, layout.NODE_START);
  }

  /** The longest needle that the state starts with, or -1. */
  longestIn(state: number): number {
    const { list, trie } = this.pattern;
    const needle = this.field(state, layout.NODE_LONGEST);
    return needle >= 0 && byteLengthOf(list, needle) > this.depthOf(state)
      ? trie.shorter[needle]
      : needle;
  }

  /** Whether some needle goes on from the state. */
  isOpen(state: number): boolean {
    return (
      this.depthOf(state) < this.field(state, layout.NODE_DEPTH) ||
      (this.field(state, layout.NODE_CHILDREN) & layout.COUNT_MASK) > 0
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
    const { fallback, firstDropped, nextDropping, nodeOf } = this;
    const fresh: [state: number, node: number][] = [];
    for (let state = first, suffix = parent; state !== 0 && nodeOf[state] === 0; ) {
      fresh.push([state, this.childNode]);
      firstDropped[state] = fallback[suffix];
      let next = 0;
      for (; next === 0 && suffix !== 0; this.work++)
        next = this.child((suffix = fallback[suffix]), byte);
      state = fallback[state] = next;
    }
    for (const [state, node] of fresh.reverse()) {
      const dropped = firstDropped[state];
      const dropsAny = dropped !== 0 && this.depthOf(dropped) >= this.depthOf(fallback[state]);
      nextDropping[state] = dropsAny ? state : nextDropping[fallback[state]];
      // Last, since this says that the links are known, and the call may be cut off before.
      nodeOf[state] = node;
    }
  }

  private child(state: number, byte: number): number {
    const { list, trie } = this.pattern;
    const depth = this.depthOf(state);
    this.childNode = this.nodeOf[state];
    if (depth < this.field(state, layout.NODE_DEPTH))
      return list.bytes[state] === byte ? state + 1 : 0;
    this.childNode = childFor(trie, this.childNode, byte);
    return (
      this.childNode &&
      trie.nodes[layout.NODE_SIZE * this.childNode + layout.NODE_START] + depth + 1
    );
  }

  private field(state: number, index: number): number {
    return this.pattern.trie.nodes[layout.NODE_SIZE * this.nodeOf[state] + index];
  }
}

/**
 * The longest match at a start is known when the partial match from there is dropped. That happens once for each
 * start, however many needles match. The match then waits until those that start before it have been reported.
 */
export class SetWalker implements Walker {
  depth: number = 0;
  /** It reports no match that starts here or later. */
  stop: number = Infinity;
  private readonly automaton: Automaton;
  private aligned: number = 0;
  /** The position up to which it has read. */
  private end: number = 0;
  private state: number = 0;
  /** A ring with a place for each start: 1 more than the needle of the match that waits there, or 0. */
  private readonly waiting: Int32Array;
  private waitingCount: number = 0;

  constructor(private readonly pattern: SetPattern) {
    this.automaton = cached(automata, pattern, () => new Automaton(pattern));
    this.waiting = new Int32Array(2 ** (32 - Math.clz32(pattern.maxLength)));
  }

  begin(start: number): void {
    this.release(this.end - this.depth, this.end, undefined);
    this.aligned = this.end = start;
    this.state = this.depth = 0;
  }

  step(byte: number, end: number, matches: Matches): void {
    const { automaton } = this;
    const { fallback, firstDropped, nextDropping } = automaton;
    const oldest = end - 1 - this.depth;
    const state = automaton.next(this.state, byte);
    this.note(this.state, automaton.depthOf(state), end - 1);
    for (let suffix = nextDropping[state]; suffix !== 0; suffix = nextDropping[fallback[suffix]])
      this.note(firstDropped[suffix], automaton.depthOf(fallback[suffix]), end - 1);
    this.state = state;
    this.end = end;
    this.settle(oldest, Infinity, matches);
  }

  shorten(maxDepth: number, matches: Matches): void {
    this.settle(this.end - this.depth, maxDepth, matches);
  }

  /** Falls back to a state from which a needle goes on, and reports the matches from `oldest` up to its start. */
  private settle(oldest: number, maxDepth: number, matches: Matches): void {
    const { automaton, end } = this;
    let { state } = this;
    while (state !== 0 && (!automaton.isOpen(state) || automaton.depthOf(state) > maxDepth)) {
      this.note(state, automaton.depthOf(state), end);
      state = automaton.fallback[state];
    }
    this.state = state;
    this.depth = automaton.depthOf(state);
    this.release(oldest, end - this.depth, matches);
    matches.work += automaton.work;
    automaton.work = 0;
  }

  /** Takes the longest match of the state and of its suffixes down to `minDepth`, which all stop at `end`. */
  private note(first: number, minDepth: number, end: number): void {
    const { automaton, waiting } = this;
    for (let state = first; state !== 0; state = automaton.fallback[state], automaton.work++) {
      const depth = automaton.depthOf(state);
      if (depth < minDepth) return;
      const start = end - depth;
      const needle = automaton.longestIn(state);
      const isAligned = ((start - this.aligned) & (this.pattern.unitSize - 1)) === 0;
      if (needle < 0 || start >= this.stop || !isAligned) continue;
      waiting[start & (waiting.length - 1)] = needle + 1;
      this.waitingCount++;
    }
  }

  private release(from: number, to: number, matches: Matches | undefined): void {
    const { waiting } = this;
    for (let start = from; start < to && this.waitingCount > 0; start++) {
      const slot = start & (waiting.length - 1);
      if (waiting[slot] === 0) continue;
      if (matches && start >= matches.resumePosition)
        this.pattern.report(start, waiting[slot] - 1, matches);
      waiting[slot] = 0;
      this.waitingCount--;
    }
  }
}

/**
 * Many needles with one prefix, or repetitive text, can make each check cost a needle's length. When a
 * route's budget has run out, this adds the matches at the shifts from `first` to `last`.
 */
export function searchByAutomaton(
  pattern: SetPattern,
  text: Text,
  first: number,
  last: number,
  end: number,
  matches: Matches,
): void {
  const read = createReader(pattern.list.folding, text, first);
  const walker = guards.get(pattern) ?? new SetWalker(pattern);
  guards.delete(pattern);
  walker.begin(first);
  walker.stop = last + 1;
  let at = first;
  while (at < end && at - walker.depth <= last && !matches.isFull)
    walker.step(read(at), ++at, matches);
  walker.shorten(0, matches);
  matches.work += at - first;
  guards.set(pattern, walker);
}
