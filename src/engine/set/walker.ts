import type { Walker } from '../pass.js';
import type { Tally } from '../tally.js';
import type { Automaton } from './automaton.js';
import type { SetPlan } from './plan.js';

/**
 * The automaton finds matches by their ends, and they are wanted by their starts. So the longest at
 * each start waits until no prefix of a needle reaches back to it.
 */
export class SetWalker implements Walker {
  depth: number = 0;
  stop: number = Infinity;
  private readonly plan: SetPlan;
  private readonly automaton: Automaton;
  private aligned: number = 0;
  /** The position up to which it has read. */
  private end: number = 0;
  private state: number = 0;
  /** A ring of the needles that wait, plus 1, by their start. */
  private readonly waiting: Int32Array;
  private waitingCount: number = 0;

  constructor(plan: SetPlan) {
    this.plan = plan;
    this.automaton = plan.automaton;
    this.waiting = new Int32Array(2 ** (32 - Math.clz32(plan.maxLength)));
  }

  begin(start: number): void {
    this.release(this.end - this.depth, this.end, undefined);
    this.aligned = this.end = start;
    this.state = this.depth = 0;
  }

  step(byte: number, end: number, tally: Tally): void {
    const { automaton, waiting } = this;
    const { fallback, output } = automaton;
    const oldest = end - 1 - this.depth;
    let state = automaton.next(this.state, byte);
    for (let match = output[state]; match !== 0; match = output[fallback[match]], tally.work++) {
      const start = end - automaton.depthOf(match);
      if (start >= this.stop || ((start - this.aligned) & (this.plan.unitSize - 1)) !== 0) continue;
      const slot = start & (waiting.length - 1);
      if (waiting[slot] === 0) this.waitingCount++;
      waiting[slot] = automaton.needleAt(match) + 1;
    }
    while (state !== 0 && !automaton.isOpen(state)) state = fallback[state];
    this.state = state;
    this.end = end;
    this.depth = automaton.depthOf(state);
    this.release(oldest, end - this.depth, tally);
    tally.work += automaton.work;
    automaton.work = 0;
  }

  /** Takes the text to end here, and reports the rest. */
  finish(tally: Tally): void {
    this.release(this.end - this.depth, this.end, tally);
  }

  private release(from: number, to: number, tally: Tally | undefined): void {
    const { waiting } = this;
    for (let start = from; start < to && this.waitingCount > 0; start++) {
      const slot = start & (waiting.length - 1);
      if (waiting[slot] === 0) continue;
      if (tally && start >= tally.positionOf(tally.resumeAt))
        this.plan.report(start, waiting[slot] - 1, tally);
      waiting[slot] = 0;
      this.waitingCount--;
    }
  }
}
