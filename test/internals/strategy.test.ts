import { expect, test } from 'vitest';
import {
  chooseNearRoute,
  chooseRoute,
  chooseRoutineRoute,
  prefersSeparatePasses,
} from '../../src/needle/routes.js';

const MB = 1e6;
const NODE = { byteSearch: 'memchr', copiesStrings: true, kernel: 'loaded', coldWork: 0 };
const BROWSER = { ...NODE, byteSearch: 'none', copiesStrings: false };
const HOSTS = {
  Node: NODE,
  'a new Node': { ...NODE, kernel: 'unloaded' },
  'a busy new Node': { ...NODE, kernel: 'unloaded', coldWork: 7 * MB },
  'Node without WebAssembly': { ...NODE, kernel: 'failed' },
  Bun: { ...NODE, byteSearch: 'memmem' },
  'a browser': BROWSER,
  'a new browser': { ...BROWSER, kernel: 'unloaded' },
};
const NEEDLE = {
  engine: 'auto',
  maxLength: 8,
  unitSize: 1,
  isFolded: false,
  suitsHost: false,
  suitsHostBackward: false,
  searched: 0,
  rarestShare: 1,
  isSparse: true,
  isResting: false,
  firstSpan: 1024,
};
const WORD = { unitSize: 2, suitsHost: true };
const SAMPLED = { searched: MB, rarestShare: 0.02 };
const RARE = { searched: MB, rarestShare: 0.0001 };

test.each([
  ['Node', 'bytes', 50, {}, 'scan'],
  ['Node', 'bytes', 50, { engine: 'wasm' }, 'wasm'],
  ['Node', 'bytes', 50, { engine: 'js' }, 'js'],
  ['Node', 'bytes', 50, { maxLength: 5000 }, 'wasm'],
  ['Node', 'bytes', 50, { isFolded: true }, 'wasm'],
  ['a new Node', 'bytes', MB, {}, 'host-bytes'],
  ['a new Node', 'bytes', MB, { maxLength: 5000 }, 'js'],
  ['a new Node', 'bytes', MB, { isFolded: true }, 'wasm'],
  ['a new Node', 'bytes', 64 * MB, {}, 'wasm'],
  ['a busy new Node', 'bytes', 1000, {}, 'wasm'],
  ['a new browser', 'bytes', 1000, {}, 'js'],
  ['a new browser', 'bytes', MB, {}, 'wasm'],
  ['Node without WebAssembly', 'bytes', MB, {}, 'js'],
  ['Node', 'bytes', MB, SAMPLED, 'wasm'],
  ['Node', 'bytes', MB, RARE, 'host-piece'],
  ['Node', 'bytes', MB, { ...RARE, isResting: true }, 'wasm'],
  ['Node', 'bytes', MB, { ...RARE, isFolded: true }, 'wasm'],
  ['Node', 'resident', MB, RARE, 'wasm'],
  ['a browser', 'bytes', MB, RARE, 'wasm'],
  ['Bun', 'bytes', MB, SAMPLED, 'host-piece'],
  ['Bun', 'bytes', MB, { ...SAMPLED, isSparse: false }, 'wasm'],
  ['Bun', 'bytes', MB, { ...SAMPLED, maxLength: 1024 }, 'groups'],
  ['Node', 'bytes', MB, { ...SAMPLED, maxLength: 128 }, 'groups'],
  ['Node', 'bytes', 1000, { ...SAMPLED, maxLength: 40 }, 'pairs'],
  ['Node', 'bytes', 1000, { ...SAMPLED, maxLength: 128 }, 'wasm'],
  ['Node', 'resident', MB, { ...SAMPLED, maxLength: 128 }, 'wasm'],
  ['Node', 'resident', MB, { ...SAMPLED, maxLength: 64, isSparse: false }, 'groups'],
  ['Node', 'string', 200, WORD, 'host-string'],
  ['Node', 'string', MB, WORD, 'wasm'],
  ['Node', 'string', MB, { ...WORD, engine: 'js' }, 'host-string'],
  ['Node', 'string', MB, { ...WORD, isFolded: true }, 'host-string'],
  ['Node', 'string', MB, { ...WORD, isFolded: true, maxLength: 4 }, 'wasm'],
  ['a new Node', 'string', MB, WORD, 'host-string'],
  ['a browser', 'string', MB, WORD, 'host-string'],
  ['a browser', 'string', MB, { ...WORD, isFolded: true }, 'host-string'],
  ['a browser', 'string', MB, { ...WORD, isFolded: true, engine: 'wasm' }, 'wasm'],
  ['a browser', 'string', MB, { unitSize: 2, maxLength: 5000 }, 'js'],
])('%s, %s of %i, %j: %s', (host, kind, span, needle, route) => {
  expect(chooseRoute({ ...NEEDLE, ...needle }, kind, span, 1, HOSTS[host])).toBe(route);
});

test.each([
  ['Node', MB, {}, 'wasm'],
  ['a new Node', MB, {}, undefined],
  ['Node', MB, { maxLength: 1 }, 'host-bytes'],
  ['Node', 200, {}, 'host-bytes'],
  ['Node', MB, { firstSpan: 256 }, 'host-bytes'],
  ['Node', MB, { firstSpan: 256, maxLength: 60 }, 'wasm'],
  ['Node', MB, RARE, 'host-piece'],
  ['Node', MB, { ...RARE, isResting: true }, 'wasm'],
  ['Node', 200, { engine: 'wasm' }, undefined],
  ['Bun', MB, {}, 'host-bytes'],
  ['a browser', 200, {}, 'wasm'],
])('the first match in %s, in %i bytes, %j: %s', (host, span, needle, route) => {
  expect(chooseNearRoute({ ...NEEDLE, ...needle }, span, HOSTS[host])).toBe(route);
});

test('a host searches a string backward only for a needle that suits that', () => {
  const route = (needle) =>
    chooseRoute({ ...NEEDLE, ...WORD, ...needle }, 'string', MB, -1, BROWSER);
  expect([route({}), route({ suitsHostBackward: true })]).toEqual(['js', 'host-string']);
});

test.each([
  ['Node', 'auto', 10, 'wasm'],
  ['Node', 'js', MB, 'js'],
  ['a new Node', 'auto', 1000, 'js'],
  ['a new Node', 'auto', MB, 'wasm'],
  ['Node without WebAssembly', 'auto', MB, 'js'],
])('a set in %s, engine %s, on %i bytes: %s', (host, engine, span, route) => {
  expect(chooseRoutineRoute(engine, span, HOSTS[host])).toBe(route);
});

test.each([
  [[6], true],
  [[6, 7], true],
  [[6, 7, 8, 9, 10], false],
  [Array(10).fill(1000), true],
  [Array(100).fill(100_000), false],
])('needles of lengths %j get a pass each: %s', (lengths, isSeparate) => {
  expect(prefersSeparatePasses(lengths)).toBe(isSeparate);
});
