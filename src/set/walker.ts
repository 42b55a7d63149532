import type { Matches } from '../finder/matches.js';
import type { Walker } from '../finder/prefixes.js';
import type { Text } from '../input/bytes.js';
import { createReader } from '../text/folding.js';
import type { Automaton } from './automaton.js';
import type { SetPattern } from './pattern.js';

/**
 * The longest match at a start is known when the text stops being a needle's prefix from there. That
 * happens once for each start, however many needles match. It then waits for the starts before it.
 */
export class SetWalker implements Walker {
  depth: number = 0;
  /** It reports no match that starts here or later. */
  stop: number = Infinity;
  private readonly pattern: SetPattern;
  private readonly automaton: Automaton;
  private aligned: number = 0;
  /** The position up to which it has read. */
  private end: number = 0;
  private state: number = 0;
  /** A ring of the needles that wait, plus 1, by their start. */
  private readonly waiting: Int32Array;
  private waitingCount: number = 0;

  constructor(pattern: SetPattern) {
    this.pattern = pattern;
    this.automaton = pattern.automaton;
    this.waiting = new Int32Array(2 ** (32 - Math.clz32(pattern.maxLength)));
  }

  begin(start: number): void {
    this.release(this.end - this.depth, this.end, undefined);
    this.aligned = this.end = start;
    this.state = this.depth = 0;
  }

  step(byte: number, end: number, matches: Matches): void {
    const { automaton } = this;
    const { fallback, firstEnded, nextEnding } = automaton;
    const oldest = end - 1 - this.depth;
    const state = automaton.next(this.state, byte);
    this.note(this.state, automaton.depthOf(state), end - 1);
    for (let own = nextEnding[state]; own !== 0; own = nextEnding[fallback[own]])
      this.note(firstEnded[own], automaton.depthOf(fallback[own]), end - 1);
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
    for (
      ;
      state !== 0 && (!automaton.isOpen(state) || automaton.depthOf(state) > maxDepth);
      state = automaton.fallback[state]
    )
      this.note(state, automaton.depthOf(state), end);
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
      if (
        needle < 0 ||
        start >= this.stop ||
        ((start - this.aligned) & (this.pattern.unitSize - 1)) !== 0
      )
        continue;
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
  const walker = (pattern.guard ??= new SetWalker(pattern));
  walker.begin(first);
  walker.stop = last + 1;
  let at = first;
  while (at < end && at - walker.depth <= last && !matches.isFull)
    walker.step(read(at), ++at, matches);
  walker.shorten(0, matches);
  matches.work += at - first;
}
