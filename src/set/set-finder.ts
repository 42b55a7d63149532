// The finder for a list of needles, and the choice between one such finder and several.

import { MIN_LENGTH_FOR_GROUPS } from '../core/search.js';
import type { BasicFinder, Finder } from '../finder/finder.js';
import type { Matches } from '../finder/matches.js';
import {
  HEAD_LENGTH,
  headLength,
  Openings,
  type Prefixes,
  type Walker,
} from '../finder/prefixes.js';
import type { Member } from '../finder/selection.js';
import { type Text, widthOf } from '../input/text.js';
import type { ByteReader } from '../text/characters.js';
import type { EngineChoice } from '../types.js';
import { SetWalker } from './automaton.js';
import { alikeBytes, MIN_SHIFT_OR_LENGTH } from './filters.js';
import { setByRegExp } from './in-host.js';
import { setInKernel } from './in-kernel.js';
import { setByTrie, setInTypeScript } from './in-typescript.js';
import { SetPattern } from './pattern.js';
import type { Route } from './routes.js';
import { byteLengthOf, type NeedleList, sublist, unitAt, unitLengthOf } from './trie.js';

/** Compiling even a short `RegExp` takes about as long as the naive search takes on this many bytes. */
const BYTES_BEFORE_SETUP = 512;
/** That search may compare a whole needle at each shift. A longer list is usually kept for many searches, which repay its tables. */
const MAX_BYTES_FOR_TRIE = 256;
/** Building a few needles' tables takes about as long as a `RegExp` takes on this many bytes. */
const BYTES_BEFORE_TABLES = 4096;
/** On strings this short the kernel is barely ahead, so it takes this many bytes of them to repay the tables. */
const MAX_MESSAGE = 512;
const MESSAGES_BEFORE_TABLES = 512 * 1024;
/** A `RegExp` has tried this many shifts of a string before the kernel has its copy. */
const MAX_SHIFTS_FOR_REGEXP = 128;
/** For a longer list, a `RegExp` takes longer to compile than the tables. */
const MAX_BYTES_FOR_REGEXP = 4096;
/** It may compare a whole needle at each shift, so that is bounded. */
const MAX_LENGTH_FOR_REGEXP = 128;
/** One search for a set takes about as long as this many for a short needle. */
const SET_SEARCH_COST = 3;
/** Each finder has its share of each slice to set up, and of the matches to put in order. */
const MAX_SEPARATE_FINDERS = 32;

class SetFinder extends SetPattern {
  private readonly suitsTrie: boolean =
    this.engine === 'auto' && this.list.bytes.length <= MAX_BYTES_FOR_TRIE;
  /** Letters beyond U+FFFF fold as pairs, which a class of code units cannot say. */
  private readonly suitsRegExp: boolean =
    this.engine === 'auto' &&
    this.list.bytes.length <= MAX_BYTES_FOR_REGEXP &&
    this.maxLength <= MAX_LENGTH_FOR_REGEXP &&
    [...(this.list.folding?.characterFolds.keys() ?? [])].every(
      (letter: number) => letter >>> 16 === 0,
    );

  override find(text: Text, from: number, stop: number, end: number, matches: Matches): number {
    const reached = super.find(text, from, stop, end, matches);
    if (matches.request.limit !== 1) return reached;
    // What is copied past a match is wasted, so the distance to one counts only a quarter.
    const distance = matches.isFull ? (matches.last - matches.origin - from) >> 2 : stop - from;
    this.learnDistance(widthOf(text) * distance);
    return reached;
  }

  routeFor(text: Text, shifts: number): Route<SetPattern> {
    const seen = this.searched + shifts;
    if (seen < BYTES_BEFORE_SETUP && this.suitsTrie) return setByTrie;
    const isSmall =
      shifts <= MAX_SHIFTS_FOR_REGEXP ||
      seen < (shifts < MAX_MESSAGE ? MESSAGES_BEFORE_TABLES : BYTES_BEFORE_TABLES);
    if (typeof text === 'string' && this.suitsRegExp && isSmall) return setByRegExp;
    return this.engine === 'js' ? setInTypeScript : setInKernel;
  }

  createPrefixes(): Prefixes {
    const { list } = this;
    const alike = alikeBytes(list);
    const openings = new Openings(list);
    for (const needle of this.trie.distinct) {
      const seconds = unitLengthOf(list, needle) > 1 ? alike[unitAt(list, needle, 1)] : undefined;
      openings.allow(alike[unitAt(list, needle, 0)], seconds);
    }
    return {
      openings,
      unitSize: list.unitSize,
      folding: list.folding,
      isPartial: (read: ByteReader, start: number, end: number, matches: Matches): boolean => {
        this.longestAt(read, start, end, matches);
        return this.reachedEnd;
      },
      createHeadFinder: (): Finder => new SetFinder(listHeads(this), this.engine),
      createWalker: (): Walker => new SetWalker(this),
    };
  }
}

/** Whether needles of these lengths are found sooner by a finder for each. A long one costs little, since its search skips. */
export function prefersSeparateFinders(lengths: readonly number[]): boolean {
  if (lengths.length > MAX_SEPARATE_FINDERS) return false;
  const costOf = (length: number): number => Math.min(MIN_LENGTH_FOR_GROUPS / length, 1);
  return (
    lengths.reduce((sum: number, length: number) => sum + costOf(length), 0) <= SET_SEARCH_COST
  );
}

/** The filter of nibbles takes this many needles of any lengths. */
const MAX_MIXED_WITH_TINY = 8;

/** `finderFor` gives a needle's own finder, if it may have one. A member's indexes are the list's. */
export function membersOfList(
  list: NeedleList,
  engine: EngineChoice,
  finderFor?: (needle: number) => BasicFinder,
): Member[] {
  const all = [...Array(list.starts.length - 1).keys()];
  // A needle of one or two units would let most of the text through the filter for the others.
  const isTiny = (needle: number): boolean =>
    byteLengthOf(list, needle) < MIN_SHIFT_OR_LENGTH * list.unitSize;
  const tiny = all.length > MAX_MIXED_WITH_TINY ? all.filter(isTiny) : [];
  const isMixed = tiny.length > 0 && tiny.length < all.length;
  const subsets = isMixed ? [tiny, all.filter((needle: number) => !isTiny(needle))] : [all];

  return subsets.flatMap((needles: number[]): Member[] => {
    const finder = new SetFinder(isMixed ? sublist(list, needles) : list, engine);
    const { distinct } = finder.trie;
    const lengths = distinct.map((place: number): number => byteLengthOf(finder.list, place));
    if (finderFor && prefersSeparateFinders(lengths)) {
      const separate = distinct.map((place: number): number => needles[place]);
      return separate.map((needle: number) => ({ finder: finderFor(needle), indexes: [needle] }));
    }
    return [{ finder, indexes: isMixed ? needles : undefined }];
  });
}

/** The head of each needle that is longer than a head. */
function listHeads({ list, trie }: SetPattern): NeedleList {
  const long = trie.distinct.filter((needle: number) => byteLengthOf(list, needle) > HEAD_LENGTH);
  return sublist(list, long, (needle: number): number =>
    headLength(list.bytes.subarray(list.starts[needle]), list.folding),
  );
}
