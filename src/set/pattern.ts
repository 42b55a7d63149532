// A set's needles as its routes see them: a trie, and the tables that are built from it on first use.

import type { Walker } from '../finder/finder.js';
import type { Tally } from '../finder/matches.js';
import { MAX_SPAN } from '../finder/routes.js';
import { STRETCH } from '../kernel/layout.js';
import type { Tables } from '../kernel/memory.js';
import type { EngineChoice } from '../types.js';
import { Automaton } from './automaton.js';
import { chooseFilter } from './filters/choose.js';
import type { Filter } from './filters/filter.js';
import { NIBBLES } from './format.js';
import { buildKeyTable, type KeyTable } from './key-table.js';
import { byteLengthOf, type NeedleList } from './needle-list.js';
import { buildTrie, type Trie } from './trie.js';

export interface Lookup {
  readonly filter: Filter;
  readonly keys: KeyTable;
}

export class SetPattern {
  readonly trie: Trie;
  readonly unitSize: number;
  readonly minBytes: number = MAX_SPAN;
  readonly maxBytes: number = 0;
  /** Whether some needle is a prefix of another. */
  readonly hasNesting: boolean = false;
  kernelTables: Tables | undefined = undefined;
  /** Takes over on hostile text. Making one costs the longest needle's length. */
  guard: (Walker & { finish(tally: Tally): void }) | undefined = undefined;
  private builtAutomaton: Automaton | undefined = undefined;
  private withSimd: Lookup | undefined = undefined;
  private portable: Lookup | undefined = undefined;

  constructor(
    readonly list: NeedleList,
    readonly engine: EngineChoice,
  ) {
    this.trie = buildTrie(list);
    this.unitSize = list.unitSize;
    for (const needle of this.trie.distinct) {
      this.minBytes = Math.min(this.minBytes, byteLengthOf(list, needle));
      this.maxBytes = Math.max(this.maxBytes, byteLengthOf(list, needle));
      this.hasNesting ||= this.trie.nesting[needle] > 1;
    }
  }

  get automaton(): Automaton {
    return (this.builtAutomaton ??= new Automaton(this));
  }

  /** Built on first use. Both engines share one, unless it takes SIMD. */
  lookup(hasSimd: boolean): Lookup {
    const best = (this.withSimd ??= this.build(true));
    return hasSimd || best.filter.kind !== NIBBLES ? best : (this.portable ??= this.build(false));
  }

  /** Reports the longest match at a position, and with it the shorter ones if they are wanted. */
  report(position: number, longest: number, tally: Tally): void {
    const { list, trie } = this;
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

  private build(hasSimd: boolean): Lookup {
    const filter = chooseFilter(this.list, this.trie.distinct, hasSimd);
    return { filter, keys: buildKeyTable(this.list, filter.buckets) };
  }
}

/** The last shift of a route's next window. Windows overlap by a needle's length, so they must outweigh it. */
export function lastShiftOf(
  { maxBytes, unitSize }: SetPattern,
  shift: number,
  finalShift: number,
): number {
  return Math.min(shift + Math.max(STRETCH - unitSize, 2 * maxBytes), finalShift);
}
