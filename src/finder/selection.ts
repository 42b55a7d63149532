// The finder for a set that a basic finder cannot search alone: matches must be whole words, the needles
// are shared out among several finders, or some are prefixes of others. Each of those finders lists
// the longest match at every offset of a slice. The selection goes through them in order, and adds those that count.

import { max, UNSET } from '../core/numbers.js';
import { type Text, widthOf } from '../input/text.js';
import { SharedCopy } from '../kernel/placing.js';
import { MAX_CHARACTER } from '../text/characters.js';
import { type BasicFinder, type Finder, sliceEnd } from './finder.js';
import { borrowInner, type Matches, returnInner } from './matches.js';
import { EVERY_MATCH } from './request.js';
import type { BoundaryRule } from './whole-words.js';

/** `select` may pause after this many steps: a few milliseconds of work, and a few MiB of matches. */
const MIN_STEPS = 64 * 1024;

/** A finder for some of a set's needles. */
export interface Member {
  readonly finder: BasicFinder;
  /** For each of the finder's needles, its index in the set; absent if those are the same. */
  readonly indexes?: readonly number[] | undefined;
}

/** The simplest finder that selects from these members. `areDisjoint` says that no needle is in two of them. */
export function selectFrom(
  members: readonly Member[],
  rule: BoundaryRule | undefined,
  areDisjoint: boolean,
): Finder {
  const only = onlyFinder(members, rule);
  return only && !only.nesting ? only : new Selection(members, rule, areDisjoint);
}

/** Where there is one member and no rule, its finder can do all but list nested matches. */
function onlyFinder(members: readonly Member[], rule: unknown): BasicFinder | undefined {
  return members.length === 1 && !rule && !members[0].indexes ? members[0].finder : undefined;
}

export class Selection implements Finder {
  readonly maxLength: number;
  readonly isUniform: boolean = false;
  readonly margin: number = this.rule ? MAX_CHARACTER : 0;
  /** The longest needles first, so that the kernel's copy of the text for them serves the others too. */
  private readonly queues: readonly Queue[];
  private readonly only: BasicFinder | undefined = onlyFinder(this.members, this.rule);

  constructor(
    readonly members: readonly Member[],
    readonly rule: BoundaryRule | undefined,
    readonly areDisjoint: boolean,
  ) {
    this.queues = members
      .map((member: Member): Queue => new Queue(member))
      .sort((a: Queue, b: Queue): number => b.finder.maxLength - a.finder.maxLength);
    this.maxLength = this.queues[0]?.finder.maxLength ?? 0;
  }

  find(text: Text, from: number, wantedStop: number, end: number, matches: Matches): number {
    const { queues, only } = this;
    const { request, isListing } = matches;
    if (only && !(request.nested && isListing))
      return only.find(text, from, wantedStop, end, matches);
    // If every match counts, and none is listed, the members can count straight into the total.
    const countsAddUp =
      !isListing && !this.rule && this.areDisjoint && request.nested && request.limit === Infinity;
    let stop = sliceEnd(this, text, from, wantedStop, matches);
    const { sharedCopy } = matches;
    matches.sharedCopy ??= new SharedCopy();
    for (const queue of queues)
      stop = countsAddUp
        ? queue.finder.find(text, from, stop, end, matches)
        : queue.fill(text, from, stop, end, matches);
    matches.sharedCopy = sharedCopy;
    if (countsAddUp) return stop;
    // The next call lists the rest of the slice again, so this one must do at least that much work to keep the time linear.
    const reached = this.select(text, stop, max(MIN_STEPS, 2 * (stop - from)), matches);
    for (const { listed } of queues) returnInner(listed as Matches, matches);
    return reached;
  }

  /** Decides the listed matches that start before `stop`. Gives the index from which it has not. */
  private select(text: Text, stop: number, maxSteps: number, matches: Matches): number {
    const { queues, rule } = this;
    const { origin, request, last, lastEnd } = matches;
    let previous = -1;
    /** Where the latest match of a needle without wildcards ends. Another one with the same start and end is a duplicate. */
    let exactEnd = -1;
    for (let steps = 0; queues.length > 0 && !matches.isFull; steps++) {
      let next = queues[0];
      for (let place = 1; place < queues.length; place++)
        if (queues[place].comesBefore(next)) next = queues[place];
      const { offset, length } = next;
      if (offset >= origin + stop) break;
      const at = offset - origin;
      if (at !== previous) {
        if (steps >= maxSteps) return at;
        previous = at;
        exactEnd = -1;
      }
      const isHidden = offset < matches.resumeAt || (offset === matches.last && !request.nested);
      const isBadStart = isHidden || (rule ? rule.rejectsStart(text, at, matches) : false);
      if (isBadStart === undefined) return at;
      if (isBadStart) {
        next.toNextOffset();
        continue;
      }
      const isBadEnd = rule ? rule.rejectsEnd(text, at, at + length, matches) : false;
      if (isBadEnd === undefined) return at;
      // The last call may have added this match, and then stopped at the same offset to wait for the character after a shorter one.
      const isRepeat =
        (offset === last && offset + length >= lastEnd) ||
        (at + length === exactEnd && !next.finder.isMasked);
      if (!isBadEnd && !isRepeat) matches.add(offset, length, next.index);
      if (!next.finder.isMasked) exactEnd = at + length;
      next.toShorter(widthOf(text));
    }
    return stop;
  }
}

/** One member's matches during one call of `find`, with the first of them in its fields. */
class Queue {
  /** `Infinity` while there is none. */
  offset: number = UNSET;
  length: number = 0;
  listed: Matches | undefined = undefined;
  readonly finder: BasicFinder = this.member.finder;
  /** The needle's index within the member. */
  private needle: number = 0;

  constructor(private readonly member: Member) {}

  get index(): number {
    return this.member.indexes?.[this.needle] ?? this.needle;
  }

  fill(text: Text, from: number, stop: number, end: number, outer: Matches): number {
    this.listed = borrowInner(outer, this.finder.isUniform);
    // With wildcards, the longest match at an offset does not tell which shorter ones lie there.
    if (this.finder.isMasked) this.listed.ask(EVERY_MATCH);
    const reached = this.finder.find(text, from, stop, end, this.listed);
    this.toNextOffset();
    return reached;
  }

  comesBefore(other: Queue): boolean {
    if (this.offset !== other.offset) return this.offset < other.offset;
    return this.length === other.length ? this.index < other.index : this.length > other.length;
  }

  /** To the longest needle that is a prefix of this one, if there is one. */
  toShorter(width: number): void {
    const { nesting } = this.finder;
    const needle = nesting ? nesting.shorter[this.needle] : -1;
    if (nesting === undefined || needle < 0) this.toNextOffset();
    else {
      this.needle = needle;
      this.length = (nesting.starts[needle + 1] - nesting.starts[needle]) >> (width - 1);
    }
  }

  toNextOffset(): void {
    const listed = this.listed as Matches;
    if (listed.taken === listed.length) this.offset = Infinity;
    else {
      const place = listed.taken++;
      this.offset = listed.offsetAt(place);
      this.length = listed.lengthAt(place);
      this.needle = listed.indexAt(place);
    }
  }
}
