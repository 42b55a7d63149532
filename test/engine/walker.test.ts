import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MatchList } from '../../src/engine/match-list.js';
import { partsOfList } from '../../src/engine/set/parts.js';
import { tallyOfLongest } from '../../src/engine/tally.js';
import { BYTE_UNITS } from '../../src/pattern/encodings.js';
import { textOf, utf8 } from '../support/data.js';

test("a set's automaton gives the longest needle at each start", () => {
  const lists = fc.array(textOf('ab', 1, 9), { minLength: 1, maxLength: 8, size: 'max' });
  fc.assert(
    fc.property(textOf('aaabbc', 20, 80), lists, (text, needles) => {
      const starts = Int32Array.from(
        [...needles, ''],
        (_, index) => needles.slice(0, index).join('').length,
      );
      const list = { ...BYTE_UNITS, bytes: utf8(needles.join('')), starts, folding: undefined };
      const walker = partsOfList(list, 'js', false)[0].pass.prefixes().createWalker();
      const found = new MatchList(false);
      const tally = tallyOfLongest(found);
      walker.begin(0);
      for (const [at, byte] of utf8(text).entries()) walker.step(byte, at + 1, tally);
      walker.finish(tally);
      const longestAt = (at) =>
        Math.max(
          0,
          ...needles.filter((needle) => text.startsWith(needle, at)).map(({ length }) => length),
        );
      expect(
        Array.from({ length: found.length }, (_, place) => [
          found.offsets[place],
          found.lengths[place],
        ]),
      ).toEqual([...text].map((_, at) => [at, longestAt(at)]).filter(([, length]) => length > 0));
    }),
    { numRuns: 2000 },
  );
});
