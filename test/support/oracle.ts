import { expect } from 'vitest';

/** The naive search, for bytes or strings. */
export function naive(haystack, needle, options = {}) {
  const {
    start = 0,
    end = haystack.length,
    overlapping = true,
    limit = Infinity,
    step = 1,
  } = options;
  const offsets = [];
  const isString = typeof haystack === 'string';
  const last = Math.min(end, haystack.length) - needle.length;
  for (let at = start; at <= last && offsets.length < limit; at++) {
    const isMatch = isString ? haystack.startsWith(needle, at) : bytesAt(haystack, needle, at);
    if (!isMatch || at % step !== 0) continue;
    offsets.push(at);
    if (!overlapping) at += Math.max(needle.length - 1, 0);
  }
  return offsets;
}

function bytesAt(haystack, needle, at) {
  for (let index = 0, { length } = needle; index < length; index++)
    if (haystack[at + index] !== needle[index]) return false;
  return true;
}

function withoutOverlap(offsets, length) {
  const kept = [];
  for (const offset of offsets)
    if (kept.length === 0 || offset >= kept.at(-1) + length) kept.push(offset);
  return kept;
}

/** `toEqual`, but quick enough for millions of calls and for long lists. */
export function expectSame(actual, expected, describeCase = () => '') {
  let index = 0;
  while (index < expected.length && actual[index] === expected[index]) index++;
  if (index === expected.length && actual.length === index) return;
  const around = (list) => Array.from(list.slice(Math.max(index - 2, 0), index + 3));
  expect({ length: actual.length, around: around(actual) }, describeCase()).toEqual({
    length: expected.length,
    around: around(expected),
  });
}

/** Checks every way of asking against `all`, the offsets of all matches of `length`. */
export function expectMatches(searcher, haystack, all, length, describeCase) {
  const apart = withoutOverlap(all, length);
  expectSame(searcher.findAll(haystack), all, describeCase);
  expectSame(searcher.findAll(haystack, { overlapping: false }), apart, describeCase);
  expectSame([...searcher.matches(haystack)], all, describeCase);
  expectSame([...searcher.matches(haystack, { overlapping: false })], apart, describeCase);
  expectSame(
    [
      searcher.count(haystack),
      searcher.count(haystack, { overlapping: false }),
      searcher.indexOf(haystack),
      searcher.lastIndexOf(haystack),
    ],
    [all.length, apart.length, all[0] ?? -1, all.at(-1) ?? -1],
    describeCase,
  );
}

/** Code unit offsets of every match under RegExp's `iu` flags. */
export function regExpMatches(text, needle) {
  const escaped = [...needle].map((character) => `\\u{${character.codePointAt(0).toString(16)}}`);
  return [...text.matchAll(new RegExp(`(?=${escaped.join('')})`, 'giu'))].map(({ index }) => index);
}
