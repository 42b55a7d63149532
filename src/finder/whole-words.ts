// What a whole word is. With `wholeWord: true`, it is a match with no word character on either side. With a `RegExp`
// for the word characters, it is a match that cuts no run of them: `API` is one in `でAPIを` if only Latin letters count.

import { asIndex, NO_BYTES, type Text, widthOf } from '../input/text.js';
import {
  type ByteReader,
  codePointAt,
  codePointBefore,
  MAX_CHARACTER,
  NO_CHARACTER,
  readerOf,
} from '../text/characters.js';
import type { Encoding } from '../text/encodings.js';
import { type BasicFinder, type Finder, sliceEnd } from './finder.js';
import { borrowInner, type Matches, returnInner } from './matches.js';

/** What a reader gives for a byte of a stream that has not come yet. */
const NOT_YET = -2;
/** Stands for a neighbour that must be decoded. */
const BEYOND_ASCII = 0x80;

/** Variation selectors and the keycap are marks too, but follow emoji. For a literal, the host would load the properties' data on import. */
const WORD_CHARACTER = '(?![\\ufe00-\\ufe0f]|\\u20e3)[\\p{L}\\p{M}\\p{N}_]';
const [WORD, OTHER] = [1, 2];
/** 1 for each word character. A table is read without a branch that the text could mispredict. */
const ASCII_WORDS = /* @__PURE__ */ new Uint8Array(BEYOND_ASCII)
  .fill(1, 0x30, 0x3a)
  .fill(1, 0x41, 0x5b)
  .fill(1, 0x5f, 0x60)
  .fill(1, 0x61, 0x7b);

/** The characters that an expression takes. It is asked about each once. */
export class WordCharacters {
  /** For each 256 code points, what it has said of each, or 0 if it has not been asked. */
  private readonly pages: Uint8Array[] = [];

  constructor(private readonly expression: RegExp) {}

  has(code: number): boolean {
    if (code < 0) return false;
    const verdicts = (this.pages[code >> 8] ??= new Uint8Array(256));
    return (verdicts[code & 0xff] ||= this.ask(code) ? WORD : OTHER) === WORD;
  }

  /** Half of a surrogate pair is no character. */
  private ask(code: number): boolean {
    return (code < 0xd800 || code > 0xdfff) && this.expression.test(String.fromCodePoint(code));
  }
}

let usualCharacters: WordCharacters | undefined;

/** Where a match may start and end, by indexes into the text. `undefined` means that the next chunk must decide. */
export interface BoundaryRule {
  rejectsStart(text: Text, at: number, matches: Matches): boolean | undefined;
  /** For a match whose start has passed. */
  rejectsEnd(text: Text, start: number, end: number, matches: Matches): boolean | undefined;
}

/** The finder for the whole words of one needle. Those of a set must be put in order, which a `Selection` does. */
export class WordFinder implements Finder {
  readonly maxLength: number = this.finder.maxLength;
  readonly isUniform: boolean = true;
  readonly margin: number = MAX_CHARACTER;

  constructor(
    readonly finder: BasicFinder,
    readonly words: WordRule,
  ) {}

  find(text: Text, from: number, wantedStop: number, end: number, matches: Matches): number {
    const listed = borrowInner(matches, true);
    const stop = sliceEnd(this, text, from, wantedStop, matches);
    const reached = this.finder.find(text, from, stop, end, listed);
    const undecided = this.words.keepWhole(text, listed);
    const { length, uniformLength } = listed;
    // All but the last can be added at once, unless one may hide the next or reach the limit.
    const { overlapping, limit } = matches.request;
    let place = overlapping && length > 1 && length <= limit - matches.count ? length - 1 : 0;
    if (place > 0) matches.addColumns(place, listed, uniformLength);
    for (; place < length && !matches.isFull; place++)
      if (listed.offsets[place] >= matches.resumeAt)
        matches.add(listed.offsetAt(place), uniformLength, 0);
    returnInner(listed, matches);
    return undecided ?? reached;
  }
}

/** The rule of `wholeWord: true`: it rejects a word character before the start, and one after the end. */
export class WordRule implements BoundaryRule {
  /** Whether two neighbours in ASCII decide by `ASCII_WORDS`. */
  protected readonly suitsTable: boolean = this.encoding.unitSize === 1;

  constructor(private readonly encoding: Encoding) {}

  rejectsStart(text: Text, at: number, _: Matches): boolean | undefined {
    let before = at > 0 ? this.asciiAt(text, at - 1) : NO_CHARACTER;
    if (before >= BEYOND_ASCII)
      before = codePointBefore(this.encoding, boundedReader(text, true), widthOf(text) * at);
    return this.isWord(before);
  }

  rejectsEnd(text: Text, _: number, end: number, { isTextFinal }: Matches): boolean | undefined {
    if (end >= text.length) return isTextFinal ? false : undefined;
    let after = this.asciiAt(text, end);
    if (after >= BEYOND_ASCII)
      after = codePointAt(this.encoding, boundedReader(text, isTextFinal), widthOf(text) * end);
    return after === NOT_YET ? undefined : this.isWord(after);
  }

  /**
   * Drops from one needle's matches those that are not whole words. Gives the index of the first that the next
   * chunk must decide, if there is one, and drops all from there on.
   */
  keepWhole(text: Text, found: Matches): number | undefined {
    const { offsets, origin, length: count, uniformLength: length } = found;
    const bytes = typeof text !== 'string' && this.suitsTable ? text : NO_BYTES;
    const lastInside = bytes.length - length - 1;
    const isWord = ASCII_WORDS;
    let kept = 0;
    let undecided: number | undefined;
    for (let place = 0; place < count; place++) {
      const offset = offsets[place];
      const at = asIndex(offset - origin);
      offsets[kept] = offset;
      if (at > 0 && at <= lastInside && (bytes[at - 1] | bytes[at + length]) < BEYOND_ASCII) {
        kept += 1 ^ (isWord[bytes[at - 1]] | isWord[bytes[at + length]]);
        continue;
      }
      let isRejected = this.rejectsStart(text, at, found);
      if (isRejected === false) isRejected = this.rejectsEnd(text, at, at + length, found);
      if (isRejected === false) kept++;
      else if (isRejected === undefined) {
        undecided = at;
        break;
      }
    }
    found.length = kept;
    return undecided;
  }

  protected isWord(code: number): boolean {
    if (code < BEYOND_ASCII) return code > 0 && ASCII_WORDS[code] !== 0;
    return (usualCharacters ??= new WordCharacters(new RegExp(WORD_CHARACTER, 'u'))).has(code);
  }

  /** Most neighbours are ASCII, which needs no decoding. */
  private asciiAt(text: Text, at: number): number {
    if (typeof text === 'string') return text.charCodeAt(at);
    return this.encoding.unitSize === 1 ? text[at] : BEYOND_ASCII;
  }
}

/** The rule of a `RegExp`: it rejects a start or an end that has word characters on both sides. */
export class RunRule extends WordRule {
  protected override readonly suitsTable: boolean = false;

  constructor(
    encoding: Encoding,
    private readonly characters: WordCharacters,
  ) {
    super(encoding);
  }

  override rejectsStart(text: Text, at: number, matches: Matches): boolean | undefined {
    return super.rejectsStart(text, at, matches) && super.rejectsEnd(text, at, at, matches);
  }

  override rejectsEnd(text: Text, _: number, end: number, matches: Matches): boolean | undefined {
    return this.rejectsStart(text, end, matches);
  }

  protected override isWord(code: number): boolean {
    return this.characters.has(code);
  }
}

function boundedReader(text: Text, isFinal: boolean): ByteReader {
  const read = readerOf(text);
  const size = widthOf(text) * text.length;
  const beyond = isFinal ? NO_CHARACTER : NOT_YET;
  return (index: number): number =>
    index < 0 ? NO_CHARACTER : index < size ? read(index) : beyond;
}
