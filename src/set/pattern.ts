import type { Walker } from '../finder/finder.js';
import type { Tally } from '../finder/matches.js';
import type { Engine, Window } from '../finder/windows.js';
import type { EngineChoice } from '../types.js';
import { Automaton } from './automaton.js';
import { chooseFilter } from './filters/choose.js';
import type { Filter } from './filters/filter.js';
import { NIBBLES } from './format.js';
import { buildKeyTable, type KeyTable } from './key-table.js';
import { byteLengthOf, type NeedleList } from './needle-list.js';
import { buildTrie, type Trie } from './trie.js';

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

export interface Lookup {
  readonly filter: Filter;
  readonly keys: KeyTable;
}

/** A set as the engines see it. Lengths are in bytes. */
export class SetPattern {
  readonly list: NeedleList;
  readonly trie: Trie;
  readonly unitSize: number;
  readonly minLength: number = Infinity;
  readonly maxLength: number = 0;
  /** Whether some needle is a prefix of another. */
  readonly hasNesting: boolean = false;
  private withSimd: Lookup | undefined;
  private portable: Lookup | undefined;

  constructor(list: NeedleList) {
    this.list = list;
    this.trie = buildTrie(list);
    this.unitSize = list.unitSize;
    for (const needle of this.trie.distinct) {
      this.minLength = Math.min(this.minLength, byteLengthOf(list, needle));
      this.maxLength = Math.max(this.maxLength, byteLengthOf(list, needle));
      this.hasNesting ||= this.trie.nesting[needle] > 1;
    }
  }

  /** Built on first use. Both engines share one, unless it takes SIMD. */
  lookup(hasSimd: boolean): Lookup {
    const best = (this.withSimd ??= this.build(true));
    return hasSimd || best.filter.kind !== NIBBLES ? best : (this.portable ??= this.build(false));
  }

  private build(hasSimd: boolean): Lookup {
    const filter = chooseFilter(this.list, this.trie.distinct, hasSimd);
    return { filter, keys: buildKeyTable(this.list, filter.buckets) };
  }
}
