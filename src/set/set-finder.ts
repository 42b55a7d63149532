// The finder for a list of needles, and the choice between one such finder and several.

import { type Finder, findFirstOf, type Part, type Prefixes } from '../finder/finder.js';
import type { Tally } from '../finder/matches.js';
import { followRoutes, type Route, type Routed } from '../finder/routes.js';
import type { Text } from '../input/bytes.js';
import { coldCost, wantsKernel } from '../kernel/host.js';
import { MIN_LENGTH_FOR_GROUPS } from '../needle/needle-finder.js';
import type { FoldMap } from '../text/folding.js';
import type { EngineChoice } from '../types.js';
import { MIN_SHIFT_OR_LENGTH } from './filters/shift-or.js';
import { setInKernel } from './in-kernel.js';
import { setInTypeScript } from './in-typescript.js';
import { byteLengthOf, type NeedleList, sublist } from './needle-list.js';
import { SetPattern } from './pattern.js';
import { prefixesOfSet } from './prefixes.js';

/** A search that may end early starts with this many shifts. */
const FIRST_SPAN = 512;
/** One search for a set takes about as long as this many for a short needle. */
const SET_SEARCH_COST = 3;
/** Each finder has its share of each slice to set up, and of the matches to put in order. */
const MAX_SEPARATE_FINDERS = 32;

export class SetFinder extends SetPattern implements Finder, Routed<SetPattern> {
  readonly maxLength: number;
  readonly step: number;
  readonly isSet: boolean = true;
  readonly folding: FoldMap | undefined = this.list.folding;
  readonly isMasked: boolean = false;
  readonly shorter: Int32Array | undefined = this.hasNesting ? this.trie.shorter : undefined;
  readonly maxListed: number = 1;
  readonly firstSpan: number = FIRST_SPAN;
  searched: number = 0;
  private builtPrefixes: Prefixes | undefined = undefined;

  constructor(
    list: NeedleList,
    engine: EngineChoice,
    private readonly forStrings: boolean,
  ) {
    super(list, engine);
    this.maxLength = forStrings ? this.maxBytes >> 1 : this.maxBytes;
    this.step = forStrings ? 1 : list.unitSize;
  }

  lengthOf(index: number): number {
    return byteLengthOf(this.list, index) >> (this.forStrings ? 1 : 0);
  }

  find(text: Text, from: number, stop: number, end: number, tally: Tally): number {
    return followRoutes(this, text, from, stop, end, tally);
  }

  findFirst(text: Text, from: number, end: number): number {
    return findFirstOf(this, text, from, end);
  }

  routeFor(_: Text, span: number): Route<SetPattern> {
    return wantsKernel(this.engine, coldCost(span)) ? setInKernel : setInTypeScript;
  }

  prefixes(): Prefixes {
    return (this.builtPrefixes ??= prefixesOfSet(
      this,
      (list: NeedleList): Finder => new SetFinder(list, this.engine, this.forStrings),
    ));
  }
}

/** Whether needles of these lengths are found sooner by a finder for each. Long ones are skipped for. */
export function prefersSeparateFinders(lengths: readonly number[]): boolean {
  if (lengths.length > MAX_SEPARATE_FINDERS) return false;
  const costOf = (length: number): number => Math.min(MIN_LENGTH_FOR_GROUPS.bytes / length, 1);
  return (
    lengths.reduce((sum: number, length: number) => sum + costOf(length), 0) <= SET_SEARCH_COST
  );
}

/** The filter of nibbles takes this many needles of any lengths. */
const MAX_MIXED_WITH_TINY = 8;

/** `passFor` gives a needle's own pass, if it may have one. A part's indexes are the list's. */
export function partsOfList(
  list: NeedleList,
  engine: EngineChoice,
  forStrings: boolean,
  passFor?: (needle: number) => Finder,
): Part[] {
  const all = Array.from({ length: list.starts.length - 1 }, (_: unknown, own: number) => own);
  // Needles too short for the other filters would blunt them for all.
  const isTiny = (needle: number): boolean =>
    byteLengthOf(list, needle) < MIN_SHIFT_OR_LENGTH * list.unitSize;
  const tiny = all.length > MAX_MIXED_WITH_TINY ? all.filter(isTiny) : [];
  const isMixed = tiny.length > 0 && tiny.length < all.length;
  const groups = isMixed ? [tiny, all.filter((needle: number) => !isTiny(needle))] : [all];

  return groups.flatMap((needles: number[]): Part[] => {
    const pass = new SetFinder(isMixed ? sublist(list, needles) : list, engine, forStrings);
    const { distinct } = pass.trie;
    if (
      passFor &&
      prefersSeparateFinders(distinct.map((own: number) => byteLengthOf(pass.list, own)))
    )
      return distinct.map((own: number) => ({
        pass: passFor(needles[own]),
        indexes: [needles[own]],
      }));
    return [{ pass, indexes: isMixed ? needles : undefined }];
  });
}
