// What ignoring accents makes of each character. It comes from the host's `normalize`, on first use.

import { COMBINING_MARK, MAX_MARKS } from '../core/layout.js';
import { cached } from '../input/cache.js';
import type { Encoding } from './encodings.js';
import { type FoldMap, pack } from './folding.js';

/** Those of Latin, Greek and Cyrillic; of Hebrew, without its punctuation; and of Arabic. */
const MARKS =
  /[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u064b-\u065f\u0670]/g;
/** Letters that differ from a plain one by a stroke or a dot that is no mark to Unicode, and those plain ones. */
const VARIANTS = 'øłđħıØŁĐĦ';
const PLAIN = 'oldhiOLDH';
/** All marks, and all letters that decompose into one, lie in these ranges. */
const RANGES = [
  [0xc0, 0x500],
  [0x591, 0x6d4],
  [0x1e00, 0x2000],
  [0x212b, 0x212c],
  [0xfb1d, 0xfb4f],
  [0x105c0, 0x10600],
];
/** The same ranges, the last by its high surrogate. */
const IN_RANGES = /[\xc0-\u04ff\u0591-\u06d3\u1e00-\u1fff\u212b\ufb1d-\ufb4e\ud801]/;

/** Not a literal, for which the host would load the property's data on import. */
const LETTER = '\\p{L}';

let knownBases: Map<string, string> | undefined;
const tables = new Map<Encoding, FoldMap>();

/** `false` means that there is nothing to strip. */
export function mayHaveAccents(text: string): boolean {
  return IN_RANGES.test(text);
}

/** For each letter with an accent, that letter without it; for each mark, the empty string. */
function listBases(): Map<string, string> {
  if (knownBases) return knownBases;
  const bases = new Map<string, string>();
  const letter = new RegExp(LETTER, 'u');
  for (const [start, end] of RANGES) {
    for (let codePoint = start; codePoint < end; codePoint++) {
      const character = String.fromCodePoint(codePoint);
      const decomposed = character.normalize('NFD');
      const bare = decomposed.replace(MARKS, '');
      const base = (bare !== '' && PLAIN[VARIANTS.indexOf(bare)]) || bare;
      if (base !== decomposed && (base === '' || letter.test(character)))
        bases.set(character, base);
    }
  }
  return (knownBases = bases);
}

/** The needle as it is compared. Throws a `RangeError` if nothing is left of it. */
export function stripNeedle(needle: string, name: () => string): string {
  if (!mayHaveAccents(needle)) return needle;
  if (needle.replace(MARKS, '') === '')
    throw new RangeError(`${name()} has only combining marks, which ignoreAccents leaves out`);
  let marks = 0;
  const strip = (character: string): string => {
    const base = listBases().get(character);
    marks = base === '' ? marks + 1 : 0;
    return base === undefined || marks > MAX_MARKS ? character : base;
  };
  // In pieces, since an array of all the characters of a long needle would fill a small heap.
  return needle.replace(/.{1,4096}/gsu, (piece: string): string =>
    Array.from(piece, strip).join(''),
  );
}

/**
 * As a folding, in which characters of one byte are in `characterFolds` too. In the place of `byteFolds`, it has
 * a bit for each code point below U+0800, which is set if that changes.
 */
export function accentTable(encoding: Encoding): FoldMap {
  return cached(tables, encoding, buildAccentTable);
}

function buildAccentTable(encoding: Encoding): FoldMap {
  const characterFolds = new Map<number, number>();
  const packed = (character: string): number => pack(encoding.encode(character, 'needle'));
  const changed = new Uint8Array(0x800 / 8);
  for (const [character, base] of listBases()) {
    const code = character.charCodeAt(0);
    if (code < 0x800) changed[code >> 3] |= 1 << (code & 7);
    if (encoding.holds(character) && (base === '' || encoding.holds(base)))
      characterFolds.set(packed(character), base === '' ? COMBINING_MARK : packed(base));
  }
  return { kind: encoding.foldKind, byteFolds: changed, characterFolds };
}
