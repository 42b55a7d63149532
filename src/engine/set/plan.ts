import { byteLengthOf } from '../../pattern/set/needle-list.js';
import type { SetPattern } from '../../pattern/set/set-pattern.js';
import type { EngineChoice } from '../../types.js';
import type { Walker } from '../pass.js';
import type { Tally } from '../tally.js';
import type { Engine, Window } from '../windows.js';
import { Automaton } from './automaton.js';

/** A set's pattern, with what searches for it have built. */
export class SetPlan {
  readonly pattern: SetPattern;
  readonly engine: EngineChoice;
  readonly minLength: number;
  readonly maxLength: number;
  readonly unitSize: number;
  inKernel: { load(window: Window): Engine<SetPlan> | undefined } | undefined = undefined;
  /** The guard's walker, whose making costs the longest needle's length. */
  guard: (Walker & { finish(tally: Tally): void }) | undefined = undefined;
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
    if (tally.isFull) return;
    tally.add(position, byteLengthOf(list, longest), longest);
    if (!tally.isNested) return;
    if (tally.list === undefined)
      tally.count = Math.min(tally.count + trie.nesting[longest] - 1, tally.limit);
    else {
      for (let needle = longest; (needle = trie.shorter[needle]) >= 0 && !tally.isFull; )
        tally.add(position, byteLengthOf(list, needle), needle);
    }
  }
}
