import { expect, test } from 'vitest';
import { buildShiftTables } from '../../src/core/tables.js';
import { utf8, wordsUpTo } from '../support/data.js';
import { expectSame } from '../support/oracle.js';

/** The strong rule, straight from its definition. */
function bruteForceShift(word, matched) {
  const mismatch = word.length - 1 - matched;
  for (let shift = 1; ; shift++) {
    let fits = mismatch - shift < 0 || word[mismatch - shift] !== word[mismatch];
    for (let at = Math.max(mismatch + 1, shift); at < word.length; at++)
      fits &&= word[at - shift] === word[at];
    if (fits) return shift;
  }
}

test('the good-suffix table of every needle up to 8 letters over 3', () => {
  for (const word of wordsUpTo(8, 'abc')) {
    if (word === '') continue;
    const expected = Array.from({ length: word.length + 1 }, (_, matched) =>
      bruteForceShift(word, matched),
    );
    expectSame(buildShiftTables(utf8(word)).goodSuffix, expected, () => word);
  }
});

test('the bad-character table, for bytes above 127 too', () => {
  const needle = Uint8Array.of(200, 7, 255, 200, 0);
  const distances = (bytes) =>
    Array.from({ length: 256 }, (_, byte) => (bytes.includes(byte) ? bytes.indexOf(byte) : 5));
  expect([...buildShiftTables(needle).badCharacter]).toEqual(distances(needle.toReversed()));
});
