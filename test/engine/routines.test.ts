// Each of the kernel's routines beside its twin in TypeScript.

import { expect, test } from 'vitest';
import { LineIndex } from '../../src/engine/routines/line-index.js';
import { stripAccents } from '../../src/engine/routines/strip.js';
import { compile } from '../../src/index.js';
import { accentTable } from '../../src/pattern/accents.js';
import { resolveEncoding } from '../../src/pattern/encodings.js';
import { compileSet } from '../../src/set/index.js';
import { concat, ENGINES, seededRandom, utf8 } from '../support/data.js';
import { expectSame } from '../support/oracle.js';
import { ENCODERS } from '../support/set-oracle.js';

compile('a', { engine: 'wasm' });
const random = seededRandom(1);
const mixture = (parts, count) =>
  concat(Array.from({ length: count }, () => parts[random(parts.length)]));

test.each(Object.keys(ENCODERS))('the line index of %s', (name) => {
  const parts = ['\n', '\r', '\r\n', '\u0a0d', 'a', '.'.repeat(70), '\n'.repeat(70)].map(
    ENCODERS[name],
  );
  for (let round = 0; round < 200; round++) {
    const text = mixture(parts, 40);
    const end = text.length - 2 * random(2);
    const listFrom = random(2) * random(end - 2);
    const [inKernel, inTwin] = ENGINES.map((engine) => {
      const index = new LineIndex(resolveEncoding(name), engine);
      index.build(text, 2, end, listFrom);
      const lines = Array.from({ length: end - 2 - listFrom }, (_, at) =>
        index.lineAt(listFrom + at),
      );
      const first = Math.max(lines[0] - 1, 0);
      const ends = Array.from({ length: index.count - first }, (_, at) => index.endOf(first + at));
      return [...ends, ...lines];
    });
    expectSame(inKernel, inTwin);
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
  const table = accentTable(resolveEncoding(name));
  for (let round = 0; round < 200; round++) {
    const text = mixture(parts, 40);
    const [inKernel, inTwin] = ENGINES.map((engine) => {
      const { bytes, read, changes, marks } = stripAccents(
        engine,
        table,
        text,
        0,
        text.length,
        text.length,
        round % 31,
      );
      return [read, marks, ...changes, ...bytes];
    });
    expectSame(inKernel, inTwin);
  }
});

test.each([0, 1, 33, 600, 200_000])('splicing, with replacements of about %i bytes', (length) => {
  const text = mixture(
    ['ab', 'abc', '.', '.'.repeat(40), '.'.repeat(700)].map(utf8),
    length > 999 ? 30 : 30_000 / (1 + length / 50),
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
