// A naive search for several needles, with every option, on strings and in each encoding.

import { utf8, utf16 } from './data.js';

export const ENCODERS = {
  'utf-8': utf8,
  'utf-16le': utf16,
  'utf-16be': (text) => utf16(text, false),
};

// Not anchored with `$`, before which some versions of V8 miss an astral letter.
const isWordCharacter = (character = '') => /[\p{L}\p{M}\p{N}_]/u.test(character);

/** Each match as `[offset, length, index]`: in code units, or in bytes if there is an `encoding`. */
export function naiveSet(text, needles, options = {}) {
  const {
    encoding,
    ignoreCase,
    wholeWord,
    overlapping = true,
    start = 0,
    end = Infinity,
    limit = Infinity,
  } = options;
  const sizes = [0];
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    const inUtf8 = unit < 0x80 ? 1 : unit < 0x800 || (unit & 0xf800) === 0xd800 ? 2 : 3;
    sizes.push(sizes[at] + (encoding === 'utf-8' ? inUtf8 : encoding ? 2 : 1));
  }
  const all = needles.flatMap((needle, index) => {
    const escaped = [...needle].map((character) => `\\u{${character.codePointAt(0).toString(16)}}`);
    const expression = new RegExp(`(?=${escaped.join('')})`, ignoreCase ? 'giu' : 'gu');
    return [...text.matchAll(expression)].flatMap(({ index: at }) => {
      const after = at + needle.length;
      const isJoined =
        wholeWord &&
        (isWordCharacter([...text.slice(Math.max(at - 2, 0), at)].at(-1)) ||
          isWordCharacter([...text.slice(after, after + 2)][0]));
      return isJoined ? [] : [[sizes[at], sizes[after] - sizes[at], index]];
    });
  });
  const kept = [];
  for (const match of all.sort((a, b) => a[0] - b[0] || b[1] - a[1] || a[2] - b[2])) {
    const [offset, length] = match;
    const [lastOffset, lastLength] = kept.at(-1) ?? [-1, 0];
    if (offset < start || offset + length > end || (offset === lastOffset && length === lastLength))
      continue;
    if (kept.length < limit && (overlapping || offset >= lastOffset + lastLength)) kept.push(match);
  }
  return kept;
}

export const rows = ({ offsets, lengths, indexes }) =>
  Array.from(offsets, (offset, place) => [offset, lengths[place], indexes[place]]);
export const rowOf = ({ offset, length, index }) => [offset, length, index];
