// A naive search for several needles, with every option, on strings and in each encoding.

import { utf8, utf16 } from './data.js';

export const ENCODERS = {
  'utf-8': utf8,
  'utf-16le': utf16,
  'utf-16be': (text) => utf16(text, false),
};

// Not anchored with `$`, before which some versions of V8 miss an astral letter.
const isWordCharacter = (character = '') =>
  /[\p{L}\p{M}\p{N}_]/u.test(character) && !/[\ufe00-\ufe0f]|\u20e3/.test(character);

function joinsWord(text, start, end, wholeWord) {
  const before = (at) => [...text.slice(Math.max(at - 2, 0), at)].at(-1);
  const after = (at) => [...text.slice(at, at + 2)][0];
  if (wholeWord === true) return isWordCharacter(before(start)) || isWordCharacter(after(end));
  const isChosen = (character) => character !== undefined && character.search(wholeWord) >= 0;
  return [start, end].some((edge) => isChosen(before(edge)) && isChosen(after(edge)));
}

const isMark = (character) =>
  /[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670]/.test(character) && /\p{Mn}/u.test(character);

const bases = new Map();

function baseOf(character) {
  if (!bases.has(character)) {
    const parts = [...character.normalize('NFD')];
    const isAccented = /\p{L}/u.test(character) && parts.some(isMark);
    const base = isAccented ? parts.filter((part) => !isMark(part)).join('') : character;
    bases.set(
      character,
      base.replace(/[øłđħıØŁĐĦ]/, (variant) => 'oldhiOLDH'['øłđħıØŁĐĦ'.indexOf(variant)]),
    );
  }
  return bases.get(character);
}

/** The text without its accents, and for each code unit of that, and its end, where it stood. */
export function withoutAccents(text) {
  let [bare, at, marks] = ['', 0, 0];
  const origins = [];
  for (const character of text) {
    marks = character >= '\u0300' && isMark(character) ? marks + 1 : 0;
    const base = marks > 0 && marks <= 30 ? '' : baseOf(character);
    for (let unit = 0; unit < base.length; unit++) origins.push(at + unit);
    bare += base;
    at += character.length;
  }
  return { bare, origins: [...origins, at] };
}

/** Each match as `[offset, length, index]`: in code units, or in bytes if there is an `encoding`. */
export function naiveSet(text, needles, options = {}) {
  const { encoding, ignoreCase, ignoreAccents, wholeWord } = options;
  const sizes = [0];
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    const inUtf8 = unit < 0x80 ? 1 : unit < 0x800 || (unit & 0xf800) === 0xd800 ? 2 : 3;
    sizes.push(
      sizes[at] + (encoding === 'utf-8' ? inUtf8 : encoding?.startsWith('utf-16') ? 2 : 1),
    );
  }
  const { bare, origins } = ignoreAccents ? withoutAccents(text) : { bare: text };
  const offsetOf = (at) => sizes[origins ? origins[at] : at];
  const all = needles.flatMap((given, index) => {
    const needle = ignoreAccents ? withoutAccents(given).bare : given;
    const escaped = [...needle].map((character) => `\\u{${character.codePointAt(0).toString(16)}}`);
    const expression = new RegExp(`(?=${escaped.join('')})`, ignoreCase ? 'giu' : 'gu');
    return [...bare.matchAll(expression)].flatMap(({ index: at }) => {
      const after = at + needle.length;
      const isJoined = wholeWord && joinsWord(bare, at, after, wholeWord);
      return isJoined ? [] : [[offsetOf(at), offsetOf(after) - offsetOf(at), index]];
    });
  });
  const isRepeat = ([offset, length], place, sorted) =>
    sorted[place - 1]?.[0] === offset && sorted[place - 1][1] === length;
  return naiveChoice(
    inOrder(all).filter((...args) => !isRepeat(...args)),
    options,
  );
}

export const inOrder = (all) => all.sort((a, b) => a[0] - b[0] || b[1] - a[1] || a[2] - b[2]);

/** Of all occurrences in order, those that a range, a limit and a rule for overlap leave. */
export function naiveChoice(all, options) {
  const { merge, overlapping = true, start = 0, end = Infinity, limit = Infinity } = options;
  const kept = [];
  for (const [offset, length, index] of all) {
    if (offset < start || offset + length > end) continue;
    const last = kept.at(-1);
    if (!last || offset >= last[0] + last[1] || (overlapping && !merge))
      kept.push([offset, length, index]);
    else if (merge) last[1] = Math.max(last[1], offset + length - last[0]);
  }
  return kept.slice(0, limit);
}

export const rows = ({ offsets, lengths, indexes }) =>
  Array.from(offsets, (offset, place) => [offset, lengths[place], indexes[place]]);
export const rowOf = ({ offset, length, index }) => [offset, length, index];
