import fc from 'fast-check';
import { test } from 'vitest';
import { compileSet } from '../../src/set/index.js';
import { Scanner } from '../../src/stream/index.js';
import { cut, pushAll } from '../support/chunks.js';
import { scaled, textOf, utf8 } from '../support/data.js';
import { expectSame } from '../support/oracle.js';
import { naiveSet, rows } from '../support/set-oracle.js';

test("a set's automaton gives the needles at each start", () => {
  const lists = fc.array(textOf('ab', 1, 9), { minLength: 1, maxLength: 7, size: 'max' });
  fc.assert(
    fc.property(textOf('aaabbc', 20, 80), lists, (body, short) => {
      // While much is held back and chunks are short, the automaton reads them. One needle holds all back.
      const held = '.'.repeat(70) + body;
      const [text, needles] = [`${held}!`, [...short, `${held}?`]];
      const scanner = new Scanner(compileSet(needles, { engine: 'js' }));
      expectSame(
        pushAll(scanner, cut(utf8(text), [68, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9]))
          .flatMap(rows)
          .flat(),
        naiveSet(text, needles).flat(),
      );
    }),
    { numRuns: scaled(2000) },
  );
});
