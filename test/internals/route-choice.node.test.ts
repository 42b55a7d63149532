// Which route a finder takes. The facts of the host, and what the finder has learnt, are set to lead there.

import { afterEach, describe, expect, test, vi } from 'vitest';
import { matchesBySlice } from '../../src/finder/cursor.js';
import { EVERY_MATCH } from '../../src/finder/request.js';
import { allocate } from '../../src/index.js';
import { getHost } from '../../src/kernel/host.js';
import { compileSet } from '../../src/set/index.js';
import { prefersSeparateFinders } from '../../src/set/set-finder.js';
import { randomBytes, seededRandom } from '../support/data.js';
import { finderOf, matchesOf } from '../support/engine.js';

const MB = 1e6;
const TEXTS = { bytes: new Uint8Array(), resident: allocate(1), string: '' };
const NODE = { ...getHost(), coldWork: 0 };
const BROWSER = { ...NODE, byteSearch: 'none', buffer: undefined, copyString: undefined };
const HOSTS = {
  Node: NODE,
  'a new Node': { ...NODE, kernel: 'unloaded' },
  'a busy new Node': { ...NODE, kernel: 'unloaded', coldWork: 7 * MB },
  'Node without WebAssembly': { ...NODE, kernel: 'failed' },
  Bun: { ...NODE, byteSearch: 'memmem' },
  'a browser': BROWSER,
  'a new browser': { ...BROWSER, kernel: 'unloaded' },
};
const SAMPLED = { searched: MB, rarestShare: 0.02 };
const RARE = { searched: MB, nextSampleAt: 9 * MB, rarestShare: 0.0001 };
afterEach(() => Object.assign(getHost(), NODE));

/** `length` is in bytes. */
function finderOn(host, kind, { length = 8, engine, ignoreCase, resting = [], ...learnt }) {
  Object.assign(getHost(), HOSTS[host]);
  const needle = 'a'.repeat(kind === 'string' ? length / 2 - 1 : length - 1).concat('b');
  const finder = finderOf(needle, { engine, ignoreCase }, TEXTS[kind]);
  for (const skip of resting) finder[`${skip}Credit`].settle(0, Infinity);
  return Object.assign(finder, learnt);
}

test.each([
  ['Node', 'bytes', 40, {}, 'byScan'],
  ['Node', 'bytes', 100, {}, 'inKernel'],
  ['Node', 'bytes', 40, { engine: 'wasm' }, 'inKernel'],
  ['Node', 'bytes', 40, { engine: 'js' }, 'inTypeScript'],
  ['Node', 'bytes', 40, { length: 5000 }, 'inKernel'],
  ['Node', 'bytes', 40, { ignoreCase: true }, 'inKernel'],
  ['a new Node', 'bytes', MB, {}, 'byBuffer'],
  ['a new Node', 'bytes', MB, { length: 5000 }, 'inTypeScript'],
  ['a new Node', 'bytes', MB, { ignoreCase: true }, 'inKernel'],
  ['a new Node', 'bytes', 64 * MB, {}, 'inKernel'],
  ['a busy new Node', 'bytes', 1000, {}, 'inKernel'],
  ['a new browser', 'bytes', 1000, {}, 'inTypeScript'],
  ['a new browser', 'bytes', MB, {}, 'inKernel'],
  ['Node without WebAssembly', 'bytes', MB, {}, 'inTypeScript'],
  ['Node', 'bytes', MB, SAMPLED, 'inKernel'],
  ['Node', 'bytes', MB, RARE, 'byFragment'],
  ['Node', 'bytes', MB, { ...RARE, resting: ['fragment'] }, 'inKernel'],
  ['Node', 'bytes', MB, { ...RARE, length: 383 }, 'byFragment'],
  ['Node', 'bytes', MB, { ...RARE, length: 384 }, 'byGroups'],
  ['Node', 'bytes', MB, { ...RARE, length: 64, rarestShare: 1 / 1024 }, 'byFragment'],
  ['Node', 'bytes', MB, { ...RARE, length: 64, rarestShare: 1 / 600 }, 'byGroups'],
  ['Node', 'bytes', MB, { ...RARE, length: 256, resting: ['fragment'] }, 'byGroups'],
  [
    'Node',
    'bytes',
    MB,
    { ...RARE, length: 256, resting: ['fragment'], nextSampleAt: 1 },
    'inKernel',
  ],
  ['Node', 'bytes', MB, { ...RARE, length: 64, resting: ['fragment'] }, 'byGroups'],
  ['Node', 'bytes', 65_536, { ...RARE, length: 64, resting: ['fragment'] }, 'byGroups'],
  ['Node', 'bytes', 65_536, { ...RARE, length: 63, resting: ['fragment'] }, 'inKernel'],
  ['Node', 'bytes', MB, { ...RARE, length: 32, resting: ['fragment'] }, 'inKernel'],
  ['Node', 'bytes', MB, { ...RARE, rarestShare: 1 / 300 }, 'byFragment'],
  ['Node', 'bytes', 9000, { ...RARE, rarestShare: 1 / 300 }, 'inKernel'],
  ['Node', 'bytes', 65_536, { ...RARE, rarestShare: 1 / 300 }, 'inKernel'],
  ['Node', 'bytes', MB, { ...RARE, length: 256, resting: ['group'] }, 'byFragment'],
  ['Node', 'bytes', MB, { ...RARE, length: 256, resting: ['fragment', 'group'] }, 'inKernel'],
  ['Node', 'bytes', MB, { ...RARE, ignoreCase: true }, 'inKernel'],
  ['Node', 'resident', MB, RARE, 'inKernel'],
  ['a browser', 'bytes', MB, RARE, 'inKernel'],
  ['Bun', 'bytes', MB, SAMPLED, 'byFragment'],
  ['Bun', 'bytes', MB, { ...SAMPLED, passedShare: 30_000 }, 'inKernel'],
  ['Bun', 'bytes', MB, { ...SAMPLED, length: 1024 }, 'byGroups'],
  ['Node', 'bytes', MB, { ...SAMPLED, length: 128 }, 'byGroups'],
  ['Node', 'bytes', 1000, { ...SAMPLED, length: 40 }, 'inKernel'],
  ['Node', 'bytes', 1000, { ...SAMPLED, length: 128 }, 'inKernel'],
  ['Node', 'resident', MB, { ...SAMPLED, length: 128 }, 'inKernel'],
  ['Node', 'resident', MB, { ...SAMPLED, length: 64, passedShare: 30_000 }, 'byGroups'],
  ['Node', 'string', 200, {}, 'byString'],
  ['Node', 'string', MB, {}, 'inKernel'],
  ['Node', 'string', MB, { engine: 'js' }, 'byString'],
  ['Node', 'string', 200, { ignoreCase: true }, 'byString'],
  ['Node', 'string', MB, { ignoreCase: true }, 'inKernel'],
  ['a new Node', 'string', MB, {}, 'byString'],
  ['a browser', 'string', MB, {}, 'byString'],
  ['a browser', 'string', MB, { ignoreCase: true }, 'byString'],
  ['a browser', 'string', MB, { ignoreCase: true, engine: 'wasm' }, 'inKernel'],
  ['a browser', 'string', MB, { length: 5000 }, 'inTypeScript'],
])('%s, %s of %i, %j: %s', (host, kind, shifts, needle, route) => {
  expect(finderOn(host, kind, needle).routeFor(TEXTS[kind], shifts).name).toBe(route);
});

test.each([
  ['Node', MB, {}, 'nearInKernel'],
  ['a new Node', MB, {}, undefined],
  ['Node', MB, { length: 1 }, 'nearByBuffer'],
  ['Node', 200, {}, 'nearByBuffer'],
  ['Node', MB, { firstShifts: 256 }, 'nearByBuffer'],
  ['Node', MB, { firstShifts: 256, length: 60 }, 'nearInKernel'],
  ['Node', MB, RARE, 'nearByFragment'],
  ['Node', MB, { ...RARE, resting: ['fragment'] }, 'nearInKernel'],
  ['Bun', MB, {}, 'nearByBuffer'],
  ['a browser', 200, {}, 'nearInKernel'],
])('the first match in %s, in %i bytes, %j: %s', (host, shifts, needle, route) => {
  expect(finderOn(host, 'bytes', needle).nearRouteFor(shifts)?.name).toBe(route);
});

test.each([
  ['Node', 'bytes', 10, {}, 'setByTrie'],
  ['Node', 'bytes', 10, { engine: 'wasm' }, 'setInKernel'],
  ['Node', 'bytes', 10, { searched: MB }, 'setInKernel'],
  ['Node', 'bytes', MB, { engine: 'js' }, 'setInTypeScript'],
  ['a new Node', 'bytes', 1000, {}, 'setInTypeScript'],
  ['a new Node', 'bytes', MB, {}, 'setInKernel'],
  ['Node without WebAssembly', 'bytes', MB, {}, 'setInTypeScript'],
  ['Node', 'string', 1000, {}, 'setByRegExp'],
  ['Node', 'string', 100, { searched: MB }, 'setByRegExp'],
  ['Node', 'string', 1000, { searched: MB }, 'setInKernel'],
  ['Node', 'string', 100, { engine: 'wasm' }, 'setInKernel'],
  ['a new Node', 'string', 1000, { searched: 10_000 }, 'setByRegExp'],
  ['a new Node', 'string', MB, {}, 'setInKernel'],
])('a set in %s, %s of %i, %j: %s', (host, kind, shifts, { engine, ...learnt }, route) => {
  Object.assign(getHost(), HOSTS[host]);
  const finder = Object.assign(finderOf(compileSet([...'abcde']), { engine }, TEXTS[kind]), learnt);
  expect(finder.routeFor(TEXTS[kind], shifts).name).toBe(route);
});

test('80 shifts go to the kernel for a needle that is sought again, and are scanned for needles in turns', () => {
  const [a, b] = [finderOn('Node', 'bytes', {}), finderOn('Node', 'bytes', {})];
  const routes = [a, b, a, a, a].map((finder) => finder.routeFor(TEXTS.bytes, 80).name);
  expect(routes).toEqual(['byScan', 'byScan', 'byScan', 'inKernel', 'inKernel']);
});

test('a search that may end early copies little, and skips from the start where it can', () => {
  const text = new Uint8Array(MB).fill(0x2e);
  const [short, long] = [8, 256].map((length) => finderOn('Node', 'bytes', { ...SAMPLED, length }));
  expect(matchesOf(long, text, { limit: 1 }).work).toBeLessThan(MB / 200);
  text.set(short.bytes, 100);
  expect(matchesOf(short, text, { limit: 1 }).work).toBeLessThan(2000);
});

test.each([
  ['a long needle that is new', 'ab'.repeat(128), {}],
  ['wildcards in TypeScript', '4d5a??5045', { encoding: 'hex', engine: 'js' }],
])('an early match of %s costs no table and little work', (_, needle, options) => {
  const text = new Uint8Array(MB);
  const finder = finderOf(needle, options);
  const groupTable = vi.spyOn(finder, 'groupTable');
  text.set(finder.bytes, 6000);
  const { last, work } = matchesOf(finder, text, { limit: 1 });
  expect([last, groupTable.mock.calls.length]).toEqual([6000, 0]);
  expect(work).toBeLessThan(20_000);
});

test('wildcards in TypeScript skip no further than the match that fills the limit', () => {
  const finder = finderOf('4d5a??5045', { encoding: 'hex', engine: 'js' });
  const text = new Uint8Array(MB);
  text.set(finder.bytes, 100);
  const { last, work } = matchesOf(finder, text, { limit: 1 });
  expect(last).toBe(100);
  expect(work).toBeLessThan(120);
});

test.each([
  [255, false],
  [256, true],
])('a fragment of %i bytes that is hit every 3,000 makes way for groups: %s', (length, rests) => {
  const needle = Uint8Array.from({ length }, (_, index) => 255 - index);
  const finder = Object.assign(finderOf(needle, {}), RARE, { probes: [0] });
  const text = Buffer.alloc(MB / 2, Buffer.alloc(3000).fill(255, 0, 1));
  expect([matchesOf(finder, text, {}).count, finder.fragmentCredit.isResting]).toEqual([0, rests]);
});

describe('the first probe of a needle', () => {
  const newFinder = () => finderOf(Uint8Array.of(1, 2, 3), { engine: 'wasm' });
  /** Samples a text that repeats the needle's bytes at these places, and gives the first probe's place. */
  const sample = (finder, ...places) => {
    const filler = Buffer.from([0, 0, ...places.map((place) => finder.bytes[place])]);
    Object.assign(finder, { searched: 0, nextSampleAt: 0, rarestShare: 1 });
    matchesOf(finder, Buffer.alloc(20_000, filler), {});
    expect(finder.rarestShare).toBeLessThan(1);
    return finder.probes[0];
  };

  test('is not a byte that only the latest sample lacks', () => {
    const finder = newFinder();
    expect([sample(finder, 0, 1), sample(finder, 1)]).toEqual([2, 2]);
  });

  test('follows a text that changes', () => {
    const finder = newFinder();
    for (let round = 0; round < 200; round++) sample(finder, 0, 1);
    sample(finder, 0, 2);
    expect(sample(finder, 0, 2)).toBe(1);
  });

  test('is not a byte that was seen long ago, if another never was', () => {
    const finder = newFinder();
    sample(finder, 0, 1);
    for (let round = 0; round < 20; round++) sample(finder, 1);
    expect(finder.probes[0]).toBe(2);
  });

  test('has its true share after many samples', () => {
    const finder = newFinder();
    for (let round = 0; round < 20; round++) sample(finder, 0, 1, 2, 0, 1, 0);
    expect(finder.rarestShare).toBeCloseTo(1 / 8, 2);
  });

  test('owes nothing to junk that is written beside an allocated array', () => {
    const [finder, text] = [newFinder(), allocate(20_000)];
    const counts = [0, 255].map((junk) => {
      new Uint8Array(text.buffer).fill(junk).set([1, 2, 3, 1, 2, 0, 1, 0, 3, 0, 2, 3]);
      Object.assign(finder, { searched: 0, nextSampleAt: 0 });
      return matchesOf(finder, text, {}).count;
    });
    expect([counts, finder.probes.toSorted()]).toEqual([
      [1, 1],
      [0, 1, 2],
    ]);
  });

  test('owes nothing to the samples for another needle', () => {
    sample(newFinder(), 0, 1);
    expect(sample(newFinder(), 1)).toBe(0);
  });
});

test.each([-256, -1, 0, 1])(
  'groups give the text back to a fragment that has rested, with a match %i from there',
  (distance) => {
    const needle = Uint8Array.from({ length: 256 }, (_, index) => 255 - index);
    const finder = Object.assign(finderOf(needle, {}), RARE, { probes: [0] });
    finder.fragmentCredit.settle(0, Infinity);
    const offset = finder.fragmentCredit.rest + distance;
    const routeFor = vi.spyOn(finder, 'routeFor');
    const text = new Uint8Array(2 * MB);
    text.set(needle, offset);
    expect([...matchesOf(finder, text, { lists: true }).takeOffsets()]).toEqual([offset]);
    expect(routeFor.mock.results.map(({ value }) => value.name)).toEqual([
      'byGroups',
      'byFragment',
    ]);
  },
);

test.each([
  ['byFragment', 8, 0.5, true],
  ['byFragment', 8, 2, false],
  ['byGroups', 64, 0.5, true],
  ['byGroups', 64, 2, false],
])(
  '%s for %i bytes, at %f of the time of the kernel, keeps the text: %s',
  (name, length, cost, keeps) => {
    // Each byte of the needle is common in the text for groups, and absent from that for a fragment.
    const needle = Uint8Array.from({ length }, (_, index) => 1 + (index % 32));
    const filler =
      name === 'byGroups' ? randomBytes(seededRandom(1), 9999, 64).map((byte) => byte - 96) : 0;
    const text = Buffer.alloc(64 * MB, filler);
    const offsets = [0, 9 * MB - 3, 12 * MB - 1, 30 * MB, text.length - length];
    for (const offset of offsets) text.set(needle, offset);
    const finder = finderOf(needle, {});
    // The clock is made up: it moves on by what each route costs.
    let [time, skipped] = [0, 0];
    const clock = vi.spyOn(performance, 'now');
    const { runLong } = finder;
    finder.runLong = (route, ...rest) => {
      let reads = 0;
      clock.mockImplementation(() => {
        const bytes = Math.min(rest[2] - rest[1], route.name === 'inKernel' ? MB / 8 : MB);
        return (time += (reads++ % 2) * bytes * (route.name === 'inKernel' ? 1 : cost));
      });
      const next = runLong.call(finder, route, ...rest);
      if (route.name === name) skipped += next - rest[1];
      return next;
    };
    const found = [...matchesOf(finder, text, { lists: true }).takeOffsets()];
    clock.mockRestore();
    expect(found).toEqual(offsets);
    if (keeps) expect(skipped).toBeGreaterThan(56 * MB);
    else expect([skipped > 8 * MB, skipped < 16 * MB]).toEqual([true, true]);
  },
);

test.each([
  ['one plain needle', () => finderOf('needle', {}), true],
  ['wildcards', () => finderOf('6e ?? 65', { encoding: 'hex' }), false],
  ['a set', () => finderOf(compileSet([...'abcde']), {}), false],
])('long steps in an allocated array are for one plain needle alone: %s', (_, create, isLong) => {
  const steps = [...matchesBySlice(create(), allocate(8 * MB), EVERY_MATCH)].length;
  expect(steps < 10).toBe(isLong);
});

test("a new process's RegExp gets no long needle, and hands dense matches over", () => {
  Object.assign(getHost(), HOSTS['a new Node']);
  const finderWith = (length) => finderOf(compileSet(['a'.repeat(length), ...'qwer']), {}, '');
  expect(finderWith(65).routeFor('', 1000).name).toBe('setInTypeScript');
  expect(matchesOf(finderWith(64), 'a'.repeat(100_000)).count).toBe(99_937);
  expect(getHost().coldWork).toBeGreaterThan(6 * MB);
});

test.each([
  [[6], true],
  [[6, 7], true],
  [[6, 7, 8, 9, 10], false],
  [Array(10).fill(1000), true],
  [Array(100).fill(100_000), false],
])('needles of lengths %j get a finder each: %s', (lengths, isSeparate) => {
  expect(prefersSeparateFinders(lengths)).toBe(isSeparate);
});
