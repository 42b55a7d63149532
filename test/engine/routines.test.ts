// Each of the kernel's routines beside its twin in TypeScript.

import { expect, test } from 'vitest';
import { allocate, compile } from '../../src/index.js';
import { compileSet } from '../../src/set/index.js';
import { Scanner, searchLines } from '../../src/stream/index.js';
import { collect, pushAll } from '../support/chunks.js';
import { concat, ENGINES, scaled, seededRandom, utf8 } from '../support/data.js';
import { naiveLines } from '../support/line-oracle.js';
import { expectSame } from '../support/oracle.js';
import { ENCODERS, rows } from '../support/set-oracle.js';

compile('a', { engine: 'wasm' });
const random = seededRandom(1);
const mixture = (parts, count) =>
  concat(Array.from({ length: count }, () => parts[random(parts.length)]));

test.each(Object.keys(ENCODERS))('the line index of %s', async (encoding) => {
  const texts = ['\n', '\r', '\r\n', '\u0a0d', 'a', '.'.repeat(70), '\n'.repeat(70)];
  const parts = texts.map(ENCODERS[encoding]);
  for (let round = 0; round < scaled(200); round++) {
    const text = mixture(parts, 40);
    // Every line is listed, or those from the first match on, or those of a range.
    const range = { start: random(9), end: random(text.length), invert: true };
    const options = { ...[{ invert: true }, {}, range][round % 3], encoding, details: true };
    const [inKernel, inTwin] = await Promise.all(
      ENGINES.map((engine) =>
        collect(searchLines([text], 'a', { ...options, engine, batch: true })),
      ),
    );
    expect(JSON.stringify(inKernel.flat())).toBe(JSON.stringify(inTwin.flat()));
  }
});

test('the line index of a text with few matches, which lists only the pages near them', async () => {
  const parts = ['\n', '\r', '\r\n', '.', '.'.repeat(70), '\n'.repeat(9), '.'.repeat(1500)];
  for (let round = 0; round < scaled(60); round++) {
    const pieces = Array.from({ length: 1500 }, () => (random(90) ? parts[random(7)] : 'a'));
    const text = pieces.join('');
    const [before, after] = [random(3) * random(40), random(3) * random(40)];
    const options = { encoding: 'utf-8', before, after, start: random(2) * random(9999) };
    const chunk = round % 2 ? allocate(text.length) : new Uint8Array(text.length);
    chunk.set(utf8(text));
    const found = await collect(searchLines([chunk], 'a', { ...options, engine: 'wasm' }));
    expect(JSON.stringify(found)).toBe(JSON.stringify(naiveLines(text, ['a'], options)));
  }
});

test.each(Object.keys(ENCODERS))('stripping accents from %s, broken characters too', (name) => {
  const texts = [
    'é',
    'ệ',
    'ά',
    '语',
    '𐐀',
    'a',
    'plain text, more than a vector',
    '\u0301',
    '\u0301'.repeat(29),
  ];
  const parts = [...texts.map(ENCODERS[name]), [0xcc, 0xe1], [0xd8, 0xd8], [0x80, 0xff]];
  const letters = ['e', 'α', '语', '𐐀', ...'aplintx,morhvc ', 'a\u0301'.padEnd(32, '\u0301')];
  const sets = ENGINES.map((engine) =>
    compileSet([...letters, 'eα', 'a语'], { encoding: name, ignoreAccents: true, engine }),
  );
  for (let round = 0; round < scaled(200); round++) {
    const text = mixture(parts, 40);
    // The second chunk starts after any number of marks.
    const head = ENCODERS[name]('a'.padEnd(1 + (round % 31), '\u0301'));
    const [inKernel, inTwin] = sets.map((set) =>
      pushAll(new Scanner(set), [head, text]).flatMap(rows).flat(),
    );
    expect(inKernel.length).toBeGreaterThan(9);
    expectSame(inKernel, inTwin);
  }
});

test.each([0, 1, 33, 600, 200_000])('splicing, with replacements of about %i bytes', (length) => {
  const text = mixture(
    ['ab', 'abc', '.', '.'.repeat(40), '.'.repeat(700)].map(utf8),
    length > 999 ? 30 : scaled(30_000) / (1 + length / 50),
  );
  const inserts = ['x'.repeat(length), 'y'.repeat(length + 1)];
  const plain = new TextDecoder().decode(text);
  for (const engine of ENGINES) {
    expectSame(
      compile('ab', { engine }).replaceAll(text, inserts[0]),
      utf8(plain.replaceAll('ab', inserts[0])),
    );
    expectSame(
      compileSet(['ab', 'abc'], { engine }).replaceAll(text, inserts),
      utf8(plain.replace(/abc?/g, (match) => inserts[match.length - 2])),
    );
  }
});

test('a function that changes the haystack and searches it finds what it now holds', () => {
  const bytes = utf8('a needle '.repeat(300));
  const needle = compile('needle', { engine: 'wasm' });
  const counts = [];
  needle.replaceAll(bytes, (match) => counts.push(needle.count(bytes)) && match.fill(46));
  expect(counts.slice(0, 3)).toEqual([300, 299, 298]);
});
