import { FOLD_BYTES } from '../core/layout.js';
import { casePartners } from './case-partners.js';
import { isLowSurrogate } from './characters.js';
import { type Encoding, type Units, UTF16LE, unitsOf } from './encodings.js';
import { type Folding, type FoldMap, pack, unfoldedBytes } from './folding.js';

/** A character of a needle, encoded: what its cases fold to, and the bits in which they differ. */
interface Letter {
  readonly folded: Uint8Array;
  readonly ignoredBits: Uint8Array;
  /** Its other cases, each packed into an int32. */
  readonly others: readonly number[];
}

const ASCII_CASE_BIT = 0x20;

/** Folds needles in place, and gathers the map through which the text must then be read. */
export class Folder {
  /** Whether any bytes that differ from a needle only in ignored bits are a match. */
  ignoredBitsDecide: boolean = true;
  private readonly letters: Map<string, Letter> = new Map();
  private readonly characterFolds: Map<number, number> = new Map();
  private readonly byteFolds: Uint8Array = unfoldedBytes().slice();
  private hasLetters: boolean = false;

  constructor(private readonly encoding: Encoding) {}

  /** Absent while no needle has a letter with a case. */
  get map(): FoldMap | undefined {
    const { byteFolds, characterFolds } = this;
    const kind = characterFolds.size > 0 ? this.encoding.foldKind : FOLD_BYTES;
    return this.hasLetters ? { kind, byteFolds, characterFolds } : undefined;
  }

  /** `bytes` are `text` encoded. Without `text` they have no known letters beyond ASCII. */
  fold(bytes: Uint8Array, text: string | undefined, ignoredBits?: Uint8Array): void {
    // Outside UTF-16, no ASCII letter has a partner of its own length beyond ASCII.
    if (text === undefined || (this.encoding.unitSize === 1 && !/[\x80-\uffff]/.test(text))) {
      this.foldAscii(bytes, ignoredBits);
      return;
    }
    let offset = 0;
    for (const character of text) {
      const letter = this.letters.get(character) ?? this.addLetter(character);
      ignoredBits?.set(letter.ignoredBits, offset);
      for (const byte of letter.folded) bytes[offset++] = byte;
    }
  }

  /**
   * A leading lone surrogate has to match as it is. If it is half of a letter that has been folded
   * whole, the same text would have to be both folded and not.
   */
  refuseHalfLetter(text: string, argument: string): void {
    if (!isLowSurrogate(text.charCodeAt(0))) return;
    for (const character of this.letters.keys()) {
      const partners = casePartners(character);
      const sharesHalf = partners.some((partner: string): boolean => partner[1] === text[0]);
      if (partners.length > 1 && sharesHalf) {
        throw new RangeError(
          `${argument} starts with half of a case of the letter ${character}, which ignoreCase cannot fold`,
        );
      }
    }
  }

  private foldAscii(bytes: Uint8Array, ignoredBits: Uint8Array | undefined): void {
    for (let index = 0; index < bytes.length; index++) {
      const lower = bytes[index] | ASCII_CASE_BIT;
      if (lower < 0x61 || lower > 0x7a) continue;
      this.hasLetters = true;
      this.byteFolds[lower ^ ASCII_CASE_BIT] = bytes[index] = lower;
      if (ignoredBits) ignoredBits[index] = ASCII_CASE_BIT;
    }
  }

  private addLetter(character: string): Letter {
    const letter = letterOf(character, this.encoding);
    const { folded, ignoredBits, others } = letter;
    for (const other of others) {
      this.hasLetters = true;
      if (folded.length === 1) this.byteFolds[other] = folded[0];
      else this.characterFolds.set(other, pack(folded));
    }
    this.ignoredBitsDecide &&= 1 + others.length === 2 ** countBits(pack(ignoredBits));
    this.letters.set(character, letter);
    return letter;
  }
}

/** Those of ASCII in strings, which a search box compiles again at each keystroke. */
const knownLetters: Letter[] = [];

function letterOf(character: string, encoding: Encoding): Letter {
  const code = encoding === UTF16LE && character < '\x80' ? character.charCodeAt(0) : undefined;
  if (code !== undefined && knownLetters[code]) return knownLetters[code];
  const [folded, ...others] = encodeCases(character, encoding);
  const ignoredBits = folded.map((byte: number, at: number) =>
    others.reduce((bits: number, other: Uint8Array) => bits | (other[at] ^ byte), 0),
  );
  const letter = { folded, ignoredBits, others: others.map(pack) };
  if (code !== undefined) knownLetters[code] = letter;
  return letter;
}

/** One needle, folded. `encoded` is `text` in `encoding`, or a needle given as bytes. */
export function foldNeedle(
  encoded: Uint8Array,
  text: string | undefined,
  encoding: Encoding,
): Units & { bytes: Uint8Array; folding: Folding | undefined } {
  const folder = new Folder(encoding);
  const bytes = new Uint8Array(encoded);
  const ignoredBits = new Uint8Array(bytes.length);
  folder.fold(bytes, text, ignoredBits);
  if (text !== undefined) folder.refuseHalfLetter(text, 'needle');
  const { map, ignoredBitsDecide } = folder;
  return {
    bytes,
    ...unitsOf(text, encoding),
    folding: map && { ...map, ignoredBits, ignoredBitsDecide },
  };
}

/** The others fold to the first, which is the lower case, since most text is in that. */
function encodeCases(character: string, encoding: Encoding): Uint8Array[] {
  const { length } = encoding.encode(character, 'needle');
  const partners = casePartners(character);
  const lower = partners[0].toUpperCase().toLowerCase();
  return [...partners]
    .sort((a: string, b: string): number => Number(b === lower) - Number(a === lower))
    .filter((partner: string): boolean => encoding.holds(partner))
    .map((partner: string): Uint8Array => encoding.encode(partner, 'needle'))
    .filter((variant: Uint8Array): boolean => variant.length === length);
}

function countBits(bits: number): number {
  return bits === 0 ? 0 : 1 + countBits(bits & (bits - 1));
}
