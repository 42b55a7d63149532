import { chooseFilter } from './choose-filter.js';
import type { Filter } from './filter.js';
import { NIBBLES } from './format.js';
import { buildKeyTable, type KeyTable } from './key-table.js';
import { byteLengthOf, type NeedleList } from './needle-list.js';
import { buildTrie, type Trie } from './trie.js';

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
