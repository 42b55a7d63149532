import { type AlikeBytes, alikeBytes } from './alike-bytes.js';
import { buildGroupFilter, type GroupFilter } from './group-filter.js';
import { chooseClasses, type LengthClass } from './length-classes.js';
import { byteLengthOf, type NeedleList } from './needle-list.js';
import { buildNibbleFilter, type NibbleFilter } from './nibble-filter.js';
import { buildShortcuts, type Shortcuts } from './shortcuts.js';
import { buildTrie, type Trie } from './trie.js';

/** A set as the engines see it. Lengths are in bytes. Filters are built on first use. */
export class SetPattern {
  readonly list: NeedleList;
  readonly trie: Trie;
  readonly shortcuts: Shortcuts;
  readonly unitSize: number;
  readonly minLength: number = Infinity;
  readonly maxLength: number = 0;
  readonly maxNesting: number = 0;
  private classes:
    | { all: readonly LengthClass[]; alike: AlikeBytes; groups: GroupFilter[] }
    | undefined;
  private portable: readonly GroupFilter[] | undefined;
  private withSimd: readonly (GroupFilter | NibbleFilter)[] | undefined;

  constructor(list: NeedleList) {
    this.list = list;
    this.trie = buildTrie(list);
    this.shortcuts = buildShortcuts(list, this.trie);
    this.unitSize = list.unitSize;
    for (const needle of this.trie.distinct) {
      this.minLength = Math.min(this.minLength, byteLengthOf(list, needle));
      this.maxLength = Math.max(this.maxLength, byteLengthOf(list, needle));
      this.maxNesting = Math.max(this.maxNesting, this.trie.nesting[needle]);
    }
  }

  portableFilters(): readonly GroupFilter[] {
    return (this.portable ??= this.buildFilters(false) as GroupFilter[]);
  }

  simdFilters(): readonly (GroupFilter | NibbleFilter)[] {
    return (this.withSimd ??= this.buildFilters(true));
  }

  private buildFilters(hasSimd: boolean): (GroupFilter | NibbleFilter)[] {
    const { list } = this;
    const { all, alike, groups } = (this.classes ??= {
      all: chooseClasses(list, this.trie.distinct),
      alike: alikeBytes(list),
      groups: [] as GroupFilter[],
    });
    return all.map((own: LengthClass, place: number): GroupFilter | NibbleFilter =>
      hasSimd && own.suitsNibbles
        ? buildNibbleFilter(list, own, alike)
        : (groups[place] ??= buildGroupFilter(list, own, alike)),
    );
  }
}
