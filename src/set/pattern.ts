// A set's needles as its routes see them: a trie, and the tables that are built from it on first use.
// `SetFinder` adds the choice of route. They are two classes so that the routes need not import their chooser.

import * as layout from '../core/layout.js';
import { max, min } from '../core/numbers.js';
import type { Sought, Workspace } from '../core/workspace.js';
import type { Nesting } from '../finder/finder.js';
import type { Columns, Matches } from '../finder/matches.js';
import { cached } from '../input/cache.js';
import type { Tables } from '../kernel/tables.js';
import type { ByteReader } from '../text/characters.js';
import type { EngineChoice } from '../types.js';
import { chooseFilter, MAX_FOR_NIBBLES } from './choose-filter.js';
import type { Filter } from './filters.js';
import { buildKeyTable, type KeyTable } from './key-table.js';
import { ANY_SHIFTS, RoutedFinder } from './routes.js';
import { buildTrie, byteLengthOf, childFor, type NeedleList, type Trie } from './trie.js';

/** A search that may end early starts with this many shifts. */
const FIRST_SHIFTS = 512;

const outboxes = new WeakMap<Workspace, Columns>();

function outboxOf({ outbox, scratchBytes: { buffer }, scratch }: Workspace): Columns {
  return {
    offsets: outbox,
    lengths: new Float64Array(buffer, scratch + layout.OUTBOX_LENGTHS),
    indexes: new Uint32Array(buffer, scratch + layout.OUTBOX_INDEXES),
  };
}

export abstract class SetPattern extends RoutedFinder implements Sought {
  readonly isUniform: boolean = false;
  readonly isMasked: boolean = false;
  readonly trie: Trie;
  readonly unitSize: number;
  readonly minLength: number = ANY_SHIFTS;
  readonly maxLength: number = 0;
  readonly nesting: Nesting | undefined = undefined;
  /** Caches of in-host.ts and in-kernel.ts. */
  expression: object | undefined = undefined;
  kernelTables: Tables | undefined = undefined;
  /** Whether the latest `longestAt` ran out of text inside a longer needle. Only a stream asks. */
  protected reachedEnd: boolean = false;
  private readonly filters: Filter[] = [];
  private readonly keyTables: Map<Filter, KeyTable> = new Map();

  constructor(
    readonly list: NeedleList,
    readonly engine: EngineChoice,
  ) {
    super(FIRST_SHIFTS);
    this.trie = buildTrie(list);
    this.unitSize = list.unitSize;
    const { distinct, shorter, prefixCounts: counts } = this.trie;
    for (const needle of distinct) {
      this.minLength = min(this.minLength, byteLengthOf(list, needle));
      this.maxLength = max(this.maxLength, byteLengthOf(list, needle));
      if (counts[needle] > 0) this.nesting ??= { shorter, counts, starts: list.starts };
    }
  }

  /** TypeScript has no filter of nibbles, so a short list may have one filter for each engine. */
  filter(hasSimd: boolean): Filter {
    const { distinct } = this.trie;
    const mayUseNibbles = hasSimd && distinct.length <= MAX_FOR_NIBBLES;
    return (this.filters[Number(mayUseNibbles)] ??= chooseFilter(
      this.list,
      distinct,
      mayUseNibbles,
    ));
  }

  keyTable(filter: Filter): KeyTable {
    return cached(this.keyTables, filter, () => buildKeyTable(this.list, filter.buckets));
  }

  /**
   * Follows the text from `start` down the trie, and gives the longest needle that it passes, or -1. It notes in
   * `reachedEnd` whether it has reached `end` on the way to a longer needle.
   */
  longestAt(read: ByteReader, start: number, end: number, matches: Matches): number {
    const { trie } = this;
    const { nodes } = trie;
    const { bytes } = this.list;
    const length = end - start;
    for (let node = 0, matched = 0, longest = -1; ; matched++) {
      const record = layout.NODE_SIZE * node;
      const depth = nodes[record + layout.NODE_DEPTH];
      const needleAt = nodes[record + layout.NODE_START];
      const most = min(depth, length);
      while (matched < most && read(start + matched) === bytes[needleAt + matched]) matched++;
      if (matched === depth) longest = nodes[record + layout.NODE_LONGEST];
      node =
        matched === depth && matched < length ? childFor(trie, node, read(start + matched)) : 0;
      if (node !== 0) continue;
      const hasChildren = (nodes[record + layout.NODE_CHILDREN] & layout.COUNT_MASK) > 0;
      this.reachedEnd = matched === length && (matched < depth || hasChildren);
      matches.work += matched + 1;
      return longest;
    }
  }

  drainOutbox(workspace: Workspace, count: number, matches: Matches): void {
    const { nesting } = this;
    const outbox = cached(outboxes, workspace, outboxOf);
    matches.addColumns(count, outbox, undefined);
    if (nesting === undefined || !matches.request.nested) return;
    let shorter = 0;
    for (let place = 0; place < count; place++) shorter += nesting.counts[outbox.indexes[place]];
    matches.countShorter(shorter);
  }

  /** Reports the longest match at a position. */
  report(position: number, needle: number, matches: Matches): void {
    if (matches.isFull) return;
    matches.addAt(position, byteLengthOf(this.list, needle), needle);
    if (this.nesting) matches.countShorter(this.nesting.counts[needle]);
  }
}
