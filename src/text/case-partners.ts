// Case partners come from the host's own `RegExp`, so they need no table and follow its version
// of Unicode. `toLowerCase` cannot list them: nothing leads from σ to ς, and in WebKitGTK it knows
// an older Unicode.

import { cached } from '../input/cache.js';

/** Partners lie in the same block of this size: for astral letters, under one high surrogate. */
const ASTRAL_BLOCK = 0x400;
const BASIC_PLANE = 0x10000;

/** The Kelvin sign and the long s. Knowing these spares ASCII needles a scan of all letters. */
const BEYOND_ASCII: Readonly<Record<string, string>> = { k: '\u212a', s: '\u017f' };

/** Not a literal, for which the host would load the property's data on import. */
const CASED = '\\p{Changes_When_Casemapped}';

const partnersByLetter = new Map<string, readonly string[]>();
const lettersByBlock = new Map<number, string>();

/** The characters that the `iu` flags take for this one, itself included, in code point order. */
export function casePartners(character: string): readonly string[] {
  if (character < '\x80') {
    const cases = [character.toUpperCase(), character.toLowerCase()];
    if (cases[0] === cases[1]) return [character];
    return cases[1] in BEYOND_ASCII ? [...cases, BEYOND_ASCII[cases[1]]] : cases;
  }
  if (!new RegExp(CASED, 'u').test(character)) return [character];
  return cached(partnersByLetter, character, (): readonly string[] => {
    const codePoint = character.codePointAt(0) as number;
    const block = codePoint < BASIC_PLANE ? 0 : codePoint - (codePoint % ASTRAL_BLOCK);
    const letters = cached(lettersByBlock, block, casedLettersFrom);
    return letters.match(new RegExp(character, 'giu')) ?? [character];
  });
}

function casedLettersFrom(start: number): string {
  const end = start === 0 ? BASIC_PLANE : start + ASTRAL_BLOCK;
  const codePoints: number[] = new Array<number>(ASTRAL_BLOCK);
  const uncased = new RegExp(`[^${CASED}]+`, 'gu');
  let letters = '';
  for (let first = start; first < end; first += ASTRAL_BLOCK) {
    for (let index = 0; index < ASTRAL_BLOCK; index++) codePoints[index] = first + index;
    // Spaces keep U+FB17 from U+FF21, which WebKit's `RegExp` would take for a surrogate pair.
    letters += String.fromCodePoint(...codePoints).replace(uncased, ' ');
  }
  return letters;
}
