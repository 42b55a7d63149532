import { casePartners } from './case-partners.js';
import type { Encoding } from './encodings.js';
import { FOLD_BYTES } from './fold-format.js';
import { packCharacter } from './folding.js';
import { Pattern } from './pattern.js';

/** The encoded cases of one character. The others fold to the first. */
type Cases = readonly Uint8Array[];

const ASCII_CASE_BIT = 0x20;
const IDENTITY: Uint8Array = new Uint8Array(256).map((_: number, byte: number): number => byte);

/** For a needle given as bytes, which has no known letters beyond ASCII. */
export function foldAsciiLetters(needle: Uint8Array): Pattern {
  const byteFolds = IDENTITY.slice();
  const bytes = new Uint8Array(needle);
  const looseBits = new Uint8Array(needle.length);
  let hasLetters = false;
  for (let index = 0; index < needle.length; index++) {
    const lower = needle[index] | ASCII_CASE_BIT;
    if (lower < 0x61 || lower > 0x7a) continue;
    hasLetters = true;
    byteFolds[lower ^ ASCII_CASE_BIT] = lower;
    bytes[index] = lower;
    looseBits[index] = ASCII_CASE_BIT;
  }
  if (!hasLetters) return new Pattern(needle, 1);
  const characterFolds = new Map<number, number>();
  const folding = { kind: FOLD_BYTES, byteFolds, characterFolds, looseBits, looseBitsDecide: true };
  return new Pattern(bytes, 1, folding);
}

/** `encoded` is `text` in `encoding`. */
export function foldText(text: string, encoded: Uint8Array, encoding: Encoding): Pattern {
  // Outside UTF-16, no ASCII letter has a partner of its own length beyond ASCII.
  if (encoding.unitSize === 1 && /^\p{ASCII}*$/u.test(text)) return foldAsciiLetters(encoded);
  refuseHalfLetter(text);

  const bytes = new Uint8Array(encoded.length);
  const looseBits = new Uint8Array(encoded.length);
  const letters = new Map<string, { cases: Cases; loose: Uint8Array }>();
  let offset = 0;
  for (const character of text) {
    let letter = letters.get(character);
    if (letter === undefined) {
      const cases = encodeCases(character, encoding);
      letter = { cases, loose: differingBits(cases) };
      letters.set(character, letter);
    }
    bytes.set(letter.cases[0], offset);
    looseBits.set(letter.loose, offset);
    offset += letter.loose.length;
  }

  const byteFolds = IDENTITY.slice();
  const characterFolds = new Map<number, number>();
  let looseBitsDecide = true;
  let hasLetters = false;
  for (const { cases, loose } of letters.values()) {
    for (const variant of cases.slice(1)) {
      hasLetters = true;
      if (variant.length === 1) byteFolds[variant[0]] = cases[0][0];
      else characterFolds.set(pack(variant), pack(cases[0]));
    }
    looseBitsDecide &&= cases.length === 2 ** countBits(pack(loose));
  }
  if (!hasLetters) return new Pattern(encoded, encoding.unitSize);
  const kind = characterFolds.size > 0 ? encoding.foldKind : FOLD_BYTES;
  const folding = { kind, byteFolds, characterFolds, looseBits, looseBitsDecide };
  return new Pattern(bytes, encoding.unitSize, folding);
}

function encodeCases(character: string, encoding: Encoding): Cases {
  const { length } = encoding.encode(character, 'needle');
  return casePartners(character)
    .filter((partner: string): boolean => encoding.holds(partner))
    .map((partner: string): Uint8Array => encoding.encode(partner, 'needle'))
    .filter((variant: Uint8Array): boolean => variant.length === length);
}

function differingBits(cases: Cases): Uint8Array {
  return cases[0].map((byte: number, index: number): number =>
    cases.reduce((bits: number, variant: Uint8Array): number => bits | (variant[index] ^ byte), 0),
  );
}

function pack(character: Uint8Array): number {
  return packCharacter((index: number): number => character[index], 0, character.length);
}

function countBits(bits: number): number {
  return bits === 0 ? 0 : 1 + countBits(bits & (bits - 1));
}

/**
 * A leading lone surrogate has to match as it is. If it is half of a letter that the needle also
 * holds whole, the same text would have to be both folded and not.
 */
function refuseHalfLetter(text: string): void {
  if (!/^[\udc00-\udfff]/.test(text)) return;
  for (const character of new Set(text)) {
    const partners = casePartners(character);
    if (partners.length > 1 && partners.some((partner: string) => partner[1] === text[0])) {
      throw new RangeError(
        `needle starts with half of a case of the letter ${character}, which ignoreCase cannot fold`,
      );
    }
  }
}
