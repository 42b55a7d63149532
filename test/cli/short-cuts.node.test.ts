// The command's short cuts, for many lines and for many small files, beside naive answers.

import fs, { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scaled, seededRandom } from '../support/data.js';
import { run } from '../support/processes.js';
import { COMMAND, found, setUp } from './command.js';

const { folder, write, bmsearch } = setUp();
const random = seededRandom(3);
const pick = (choices) => choices[random(choices.length)];

describe('printing lines', () => {
  const ODD = ['\t', 'é', '\x1b', '\x7f', '~', '.'.repeat(2100), '.'.repeat(70_000)];
  const textOf = (lines, linesPerMatch, lineEnds) =>
    Array.from({ length: lines }, () => {
      const odd = random(300) === 0 ? pick(ODD) : '';
      const word = random(linesPerMatch) === 0 ? pick(['ab', 'ab ab']) : '';
      return ' '.repeat(random(2) * random(40)) + pick([word + odd, odd + word]) + pick(lineEnds);
    }).join('');

  const naive = (text, flags, name) => {
    const hasFeeds = text.includes('\n');
    const lines = text.match(hasFeeds ? /[^\n]*\n|[^\n]+/g : /[^\r]*\r/g);
    const printed = lines.map((whole, place) => {
      if (whole.includes('ab') === flags.includes('-v')) return '';
      const lead =
        (flags.includes('-H') ? `${name}:` : '') + (flags.includes('-n') ? `${place + 1}:` : '');
      return `${lead}${whole.replace(hasFeeds ? /\n$/ : /\r$/, '')}\n`;
    });
    return printed.join('');
  };

  test.each([
    ['dense', 30_000, 2, ['\n']],
    ['dense-mixed', 30_000, 2, ['\n', '\r', '\r\n']],
    ['sparse-mixed-with-a-long-name', 60_000, 700, ['\n', '\r', '\r\n']],
    ['dense-returns', 30_000, 2, ['\r']],
    ['sparse-returns', 60_000, 700, ['\r']],
    ['large', 150_000 + scaled(500_000), 1500, ['\n']],
  ])('%s', async (name, lines, linesPerMatch, lineEnds) => {
    const text = textOf(lines, linesPerMatch, lineEnds);
    write(name, text);
    for (const flags of [['-n'], ['-n', '-H'], ['--lines'], ['-v', '-n', '-H']]) {
      const { stdout, ...rest } = await bmsearch([...flags, '--engine=wasm', 'ab', name]);
      const isRight = stdout === naive(text, flags, name);
      expect({ flags, isRight, ...rest }).toEqual({ flags, isRight: true, status: 0, stderr: '' });
    }
  });

  test('more line ends than the index holds, between rare matches', async () => {
    write('blank', `${'\n'.repeat(999_999)}ab\n`.repeat(7));
    const lines = [1, 2, 3, 4, 5, 6, 7].map((millions) => `${millions}000000:ab\n`);
    expect(await bmsearch(['-n', 'ab', 'blank'])).toEqual(found(lines.join('')));
  });
});

describe('small files', () => {
  const TEXTS = ['', 'x\n', 'x\n', 'aaa\naa\n', `${'.'.repeat(140_000)}\naa\n`];
  mkdirSync(join(folder, 'tree'));
  const files = Array.from({ length: 150 }, (_, place) => {
    const [name, text] = [`tree/${1000 + place}`, pick(TEXTS)];
    write(name, place % 7 === 0 ? Buffer.from(`\ufeff${text}`, 'utf16le') : text);
    return { name, text, lines: text.split('\n').filter((line) => line.includes('aa')) };
  });

  test.each([
    ['-l', ({ name, lines }) => (lines.length > 0 ? `${name}\n` : '')],
    ['-L', ({ name, lines }) => (lines.length > 0 ? '' : `${name}\n`)],
    ['-c', ({ name, text }) => `${name}:${text.match(/a(?=a)/g)?.length ?? 0}\n`],
    ['-c --no-overlap', ({ name, text }) => `${name}:${text.match(/aa/g)?.length ?? 0}\n`],
    ['-c -m1', ({ name, lines }) => `${name}:${Math.min(lines.length, 1)}\n`],
    ['-c --lines', ({ name, lines }) => `${name}:${lines.length}\n`],
    ['--lines', ({ name, lines }) => lines.map((line) => `${name}:${line}\n`).join('')],
  ])('%s, found and named', async (line, print) => {
    for (const operands of [['-r', 'tree'], files.map(({ name }) => name)])
      expect(await bmsearch([...line.split(' '), 'aa', ...operands])).toEqual(
        found(files.map(print).join('')),
      );
  });

  test.runIf(process.platform === 'linux')('a file that reports no size is read once', async () => {
    const opens = vi.spyOn(fs, 'openSync');
    onTestFinished(() => opens.mockRestore());
    write('first', '-');
    const random = '/proc/sys/kernel/random';
    const { stdout } = await bmsearch([
      '-r',
      '--lines',
      '--include=*id',
      '--include=first',
      '-e',
      '-',
      'first',
      random,
    ]);
    expect(stdout).toMatch(/^first:-\n.*boot_id:.*\n.*uuid:.*\n$/);
    expect(opens.mock.calls.map(([path]) => path)).toEqual([
      'first',
      `${random}/boot_id`,
      `${random}/uuid`,
    ]);
  });

  test.runIf(process.platform !== 'win32')('the output is not searched, however small', () => {
    mkdirSync(join(folder, 'own'));
    write('own/first', 'aa');
    const script = '"$0" "$1" -r aa own > own/last';
    expect(run('sh', ['-c', script, process.execPath, COMMAND], { cwd: folder })).toEqual({
      status: 2,
      stdout: '',
      stderr: 'bmsearch: own/last: is also the output, so it is skipped\n',
    });
  });
});
