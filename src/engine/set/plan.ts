import { byteLengthOf } from '../../pattern/set/needle-list.js';
import type { SetPattern } from '../../pattern/set/set-pattern.js';
import type { EngineChoice } from '../../types.js';
import type { Tally } from '../tally.js';
import { Automaton } from './automaton.js';

/** A set's pattern, with what searches for it have built. */
export class SetPlan {
  readonly pattern: SetPattern;
  readonly engine: EngineChoice;
  readonly minLength: number;
  readonly maxLength: number;
  readonly unitSize: number;
  /** How many bytes its tables take in the kernel's memory, once that is known. */
  tablesSize: number | undefined = undefined;
  private built: Automaton | undefined = undefined;

  constructor(pattern: SetPattern, engine: EngineChoice) {
    this.pattern = pattern;
    this.engine = engine;
    this.minLength = pattern.minLength;
    this.maxLength = pattern.maxLength;
    this.unitSize = pattern.unitSize;
  }

  get automaton(): Automaton {
    return (this.built ??= new Automaton(this.pattern));
  }

  /** Reports the longest match at a position, and with it the shorter ones if they are wanted. */
  report(position: number, longest: number, tally: Tally): void {
    const { list, trie } = this.pattern;
    for (let needle = longest; needle >= 0 && !tally.isFull; needle = trie.shorter[needle]) {
      tally.add(position, byteLengthOf(list, needle), needle);
      if (!tally.overlapping) break;
    }
  }
}
