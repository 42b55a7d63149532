import { describe, expect, test } from 'vitest';
import { allocate, compile } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { ENGINES, utf8 } from '../support/data.js';

describe.each(ENGINES)('%s engine', (engine) => {
  test.each([
    ['ordinary', (length) => new Uint8Array(length)],
    ['allocated', allocate],
  ])('offsets past 2^31 in %s bytes', (_, create) => {
    const haystack = create(2 ** 31 + 70_000);
    const long = 'END'.padEnd(200, '.');
    const offsets = [2 ** 30 - 1, 2 ** 31 + 5];
    for (const offset of offsets) haystack.set(Buffer.from(long), offset);
    for (const needle of ['END', long]) {
      const searcher = compile(needle, { engine });
      expect([...searcher.findAll(haystack)]).toEqual(offsets);
      expect(searcher.indexOf(haystack, 2 ** 31)).toBe(2147483653);
      expect(searcher.lastIndexOf(haystack)).toBe(2147483653);
    }
    const dots = compile('.'.repeat(100), { engine });
    haystack.fill(46, 2 ** 30 - 250, 2 ** 30 + 250);
    expect([...dots.findAll(haystack, { overlapping: false, limit: 5 })]).toEqual(
      [-250, -150, -50, 50, 150].map((distance) => 2 ** 30 + distance),
    );
    expect(dots.lastIndexOf(haystack, 2 ** 31)).toBe(2 ** 30 + 150);
  });

  test("a set's offsets past 2^31, and across the edges of parts", () => {
    const haystack = new Uint8Array(2 ** 31 + 70_000);
    const offsets = [2 ** 30 - 3, 2 ** 31 + 5];
    for (const offset of offsets) haystack.set(utf8('THE END OF IT'), offset);
    const set = compileSet(
      ['THE END OF IT', 'a long needle', 'another needle', 'one more needle'],
      { engine },
    );
    expect([...set.findAll(haystack, { overlapping: false }).offsets]).toEqual(offsets);
  });
});
