import type { MatchRange } from '../input/range.js';
import type { Encoding } from '../text/encodings.js';
import type { Cursor, Matcher } from './cursor.js';
import type { Finder, Part } from './finder.js';
import type { Tally } from './matches.js';
import { PassCursor } from './pass-cursor.js';
import { Selection } from './selection.js';
import { NEIGHBOUR_LENGTH } from './whole-words.js';

/** The passes for a needle or a set, and whether their matches must be whole words. */
export class PassMatcher implements Matcher {
  readonly maxLength: number = 0;
  readonly step: number = 2;
  readonly isSet: boolean;
  readonly isUniform: boolean;
  readonly margin: number;
  readonly maxListed: number = 0;
  readonly pass: Finder | undefined;
  private readonly parts: readonly Part[];
  private readonly words: Encoding | undefined;
  private readonly areDisjoint: boolean;

  /** Neighbours are read in `words`. `areDisjoint` says that no needle is in two of the parts. */
  constructor(
    parts: readonly Part[],
    isSet: boolean,
    words: Encoding | undefined,
    areDisjoint: boolean,
  ) {
    this.parts = parts;
    this.isSet = isSet;
    this.isUniform = !isSet;
    this.words = words;
    this.areDisjoint = areDisjoint;
    this.margin = words ? NEIGHBOUR_LENGTH : 0;
    for (const { pass } of parts) {
      this.maxLength = Math.max(this.maxLength, pass.maxLength);
      this.step = Math.min(this.step, pass.step);
      this.maxListed += pass.maxListed;
    }
    const isAlone = this.maxListed === 1 && !words && parts[0].indexes === undefined;
    this.pass = isAlone ? parts[0].pass : undefined;
  }

  open(range: MatchRange, tally: Tally): Cursor {
    const { pass, parts, words } = this;
    const { isNested, list, limit } = tally;
    // The pass would list all the nested matches of a stretch at once.
    if (pass && !(pass.shorter && isNested && list)) return new PassCursor(pass, range, tally);
    if (parts.length === 0) return { decided: Infinity, needed: Infinity, advance: () => false };
    const onlyCounts = this.areDisjoint && !words && !list && isNested && limit === Infinity;
    return new Selection(parts, words, range, tally, onlyCounts);
  }
}
