// -x and -o where grep is no guide: in every encoding, with each kind of line end, and cut anywhere.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunkSizes, cut } from '../support/chunks.js';
import { scaled, textOf } from '../support/data.js';
import { ENCODERS, naiveSet } from '../support/set-oracle.js';
import { found, runInProcess, setUp } from './command.js';

const { folder, write, bmsearch } = setUp();

/** Enough other needles for the command to look lines up in a table. */
const padding = Array.from({ length: 70_000 }, (_, number) => `${number}\n`).join('');
const LETTERS = ['a', 'a', 'A', 'á', 'я', ' ', '\u0a0d'];
const texts = fc.oneof(
  { arbitrary: textOf([...LETTERS, '\n', '\n', '\n', '\r\n', '\r'], 0, 60), weight: 4 },
  { arbitrary: textOf([...LETTERS, '\r', '\r', '\r'], 0, 60), weight: 1 },
);
const lists = fc.array(textOf(LETTERS, 0, 3), { minLength: 1, maxLength: 12 });
const choices = fc.record({
  encoding: fc.constantFrom(...Object.keys(ENCODERS)),
  ignoreCase: fc.boolean(),
  ignoreAccents: fc.boolean(),
  hasMark: fc.boolean(),
  engine: fc.constantFrom('js', 'wasm'),
  invert: fc.boolean(),
});

/** The records of `--json -x`, by comparing each line with each needle. */
function naiveWholeLines(text, needles, chosen, endsAtReturn) {
  const { encoding, ignoreCase, ignoreAccents, hasMark, invert } = chosen;
  const sizeOf = (piece) => ENCODERS[encoding](piece).length;
  const sought = needles.map((needle) => `<${needle}>`);
  let next = hasMark ? sizeOf('\ufeff') : 0;
  return (text.match(endsAtReturn ? /[^\r]*\r|[^\r]+/g : /[^\n]*\n|[^\n]+/g) ?? []).flatMap(
    (whole, place) => {
      const [offset, line] = [next, whole.replace(endsAtReturn ? /\r$/ : /\r?\n$/, '')];
      next += sizeOf(whole);
      const isListed = naiveSet(`<${line}>`, sought, { ignoreCase, ignoreAccents }).length > 0;
      if (isListed === invert) return [];
      return [{ line: place + 1, offset: invert && place === 0 ? 0 : offset, text: line }];
    },
  );
}

async function expectNaive(text, needles, chosen, sizes, others = '') {
  const { encoding, ignoreCase, ignoreAccents, hasMark, engine, invert } = chosen;
  const bytes = ENCODERS[encoding]((hasMark ? '\ufeff' : '') + text);
  write('list', `${others}${needles.join('\n')}\n`);
  write('text', bytes);
  const flags = [
    ...['-x', '--json', '--needle-list=list', `--encoding=${encoding}`, `--engine=${engine}`],
    ...[ignoreCase && '-i', ignoreAccents && '--ignore-accents', invert && '-v'].filter(Boolean),
  ];
  const chunks = Array.from(cut(bytes, sizes), (chunk) => Buffer.from(chunk));
  const { stdout } = await runInProcess([...flags, '-', 'text'], { cwd: folder, chunks });
  const records = stdout.match(/.+/g)?.map((line) => JSON.parse(line)) ?? [];
  const linesOf = (file, endsAtReturn) =>
    naiveWholeLines(text, needles, chosen, endsAtReturn).map((line) => ({ file, ...line }));
  expect(records).toEqual([
    ...linesOf('(standard input)', false),
    ...linesOf('text', !text.includes('\n')),
  ]);
}

test('-x gives the naive lines, with any options and however a pipe is cut', () =>
  fc.assert(fc.asyncProperty(texts, lists, choices, chunkSizes, expectNaive), {
    numRuns: scaled(200),
  }));

test('so it does with a list that is long enough for a table of lines', () => {
  const exact = choices.map((chosen) => ({ ...chosen, encoding: 'utf-8', ignoreCase: false }));
  return fc.assert(
    fc.asyncProperty(texts, lists, exact, chunkSizes, (...args) => expectNaive(...args, padding)),
    { numRuns: scaled(30) },
  );
});

test.each([300, 70_000])('the lines that two files of %i share, in shards too', async (count) => {
  const lineOf = (number) => `${number}`.padStart(number % 23, 'é');
  const numbers = Array.from({ length: count }, (_, number) => number);
  write('thirds', numbers.map((number) => `${lineOf(3 * number)}\n`).join(''));
  write('all', `${numbers.map((number) => `${lineOf(number)}\r\n`).join('')}${'0'.repeat(3e5)}`);
  const shared = numbers.filter((number) => number % 3 === 0).map((n) => `${lineOf(n)}\r\n`);
  const args = ['-x', '--needle-list', 'thirds', 'all'];
  expect(await bmsearch(args)).toEqual(found(shared.join('')));
  let joined = '';
  for (const part of [1, 2, 3]) joined += (await bmsearch([...args, `--shard=${part}/3`])).stdout;
  expect(joined).toBe(shared.join(''));
  write('partly', 'x0\n0x\n');
  expect(await bmsearch([...args, '-L', 'partly'])).toEqual(found('partly\n'));
});

test('a long list that no table can hold, or in a code page, is still sought whole', async () => {
  const long = 'x'.repeat(20_000);
  write('plain', `${padding}é\n`);
  write('long', `${padding}${long}\n`);
  write('mixed', Buffer.from(`7\nÉ\né\n${long}\na\nb\n`, 'latin1'));
  for (const [more, lines] of [
    [['--file=plain'], '1,3'],
    [['--file=plain', '-i'], '1,2,3'],
    [['--file=long'], '1,4'],
    [['--file=plain', '-e', 'a\nb'], '1,3'],
  ]) {
    const { stdout } = await bmsearch(['-xn', '--encoding=latin1', ...more, 'mixed']);
    expect(stdout.match(/^\d+(?=:)/gm).join()).toBe(lines);
  }
});

test('blanks around the lines of a list are mentioned only if nothing is found', async () => {
  write('padded', 'a\n b\n');
  const args = ['-x', '--needle-list', 'padded'];
  expect(await bmsearch(args, ' b\n')).toEqual(found(' b\n'));
  expect((await bmsearch(args, 'b\n')).stderr).toMatch(/padded: line 2: blanks at the start/);
});

test('-x says why a needle of two lines is not found', async () => {
  const { status, stderr } = await bmsearch(['-x', 'a\nb'], 'a\nb\n');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/a needle must be one line/)]);
});

test('in UTF-16, bytes that look like a line end across two units are none', async () => {
  write('odd', ENCODERS['utf-16le']('\ufeff\u0a41\u4100\u0a41\u4100\n\u4141\n'));
  expect(await bmsearch(['-xn', '--hex', '41 41', 'odd'])).toEqual(found('2:\u4141\n'));
});

write('dos', '\ufeffab\r\nab ab\r\n\r\nab');
write('wide', ENCODERS['utf-16le']('\ufeffab я\nя\n'));

test.each([
  [['-x', 'ab', 'dos'], '\ufeffab\r\nab\n'],
  [['-xob', 'ab', 'dos'], '3:ab\n16:ab\n'],
  [['-xn', '', 'dos'], '3:\r\n'],
  [['-xc', '-e', 'ab\r', '-e', '\ufeffab', '-e', 'ab ab', 'dos'], '1\n'],
  [['-xn', '-e', 'ab\nab ab', '-e', 'ab\n', '-e', '\n', '-e', 'ab ab', 'dos'], '2:ab ab\r\n'],
  [
    ['-xn', '--hex', '-e', '61 [2]', '-e', '61 [3]', '-e', '61 [4]', '-e', '0d ?', 'dos'],
    '2:ab ab\r\n',
  ],
  [['-xc', '--hex', '61 ?', 'dos'], '2\n'],
  [['-xc', '--hex', '-e', '4f 04', '-e', '04 0a 00', '-e', '4f', 'wide'], '1\n'],
  [['-ob', 'я', 'wide'], '8:я\n12:я\n'],
  [['-b', 'я', 'wide'], '0:ab я\n12:я\n'],
  [['-onb', 'b\nab', 'dos'], '1:4:b\r\nab\n'],
  [['-ob', '--hex', '0a 0d', 'dos'], '13:\n\r\n'],
  [
    ['-o', '--json', '-m1', '-e', 'я', '-e', 'b', 'wide'],
    '{"file":"wide","line":1,"offset":4,"text":"b"}\n{"file":"wide","line":1,"offset":8,"text":"я"}\n',
  ],
])('bmsearch %j', async (args, stdout) => {
  expect(await bmsearch(args)).toEqual(found(stdout));
});
