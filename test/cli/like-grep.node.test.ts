// Line mode beside this machine's GNU grep: the same bytes and the same exit status.

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scaled, seededRandom } from '../support/data.js';
import { run } from '../support/processes.js';
import { COMMAND, runInProcess, setUp } from './command.js';

const { folder, write } = setUp();
const random = seededRandom(7);
const pick = (choices) => choices[random(choices.length)];
const hasGrep = process.platform === 'linux' && run('grep', ['--version']).stdout.includes('GNU');

const WORDS = ['ab', 'AB', 'abc', 'b', 'x', 'x', ' ', ' ', '\t', '\x1b', '\xff', '.'.repeat(2500)];
const textOf = (lines, lineEnd) =>
  Array.from({ length: lines }, () =>
    Array.from({ length: random(4) }, () => pick(WORDS)).join(''),
  ).join(lineEnd);
write('unix', Buffer.from(`${textOf(40, '\n')}\n`, 'latin1'));
write('dos', Buffer.from(`\xef\xbb\xbf${textOf(30, '\r\n')}`, 'latin1'));
write('long', Buffer.from(textOf(1500, '\n'), 'latin1'));
write('progress', Buffer.from(`\n${textOf(300, '\r').replace(/x\r/g, 'x\n')}`, 'latin1'));
// Its lines have more matches than are kept from one slice to the next.
write('dense', `x\n${'ab '.repeat(60_000)}\nx\n${'bab'.repeat(90_000)}\r\nb\n`);
write('empty', '');
write('list', 'ab\n\n \n\t\nxx\nabx\nb ');
write('pairs', 'ab\nab\nx\nx\nab\nab\n');
mkdirSync(join(folder, 'tree/skip'), { recursive: true });
for (const name of ['a.c', 'b.h', '[x].c', 'skip/c.c', '.hidden']) write(`tree/${name}`, 'ab\nx\n');

const MODES = [
  '--lines',
  '-n',
  '-v',
  '-A1',
  '-B2',
  '-C1',
  '-A0',
  '-v -C2',
  '-A3 -C1',
  '--before-context=1',
  '-o',
  '-o',
  '-b',
  '-ob -C1',
  '-ov -A1',
  '-C1 --no-group-separator',
  '-A1 --group-separator=',
  '-B1 --no-group-separator --group-separator=é\t',
];
const FLAGS =
  '-n -n -n -c -l -L -q -i -w -H -h -Z -m0 -m1 -m2 -m3 -m-1 -o -b -s --color=always'.split(' ');
const NEEDLES = ['ab', 'b', 'absent', '-e ab -e x', '-e abc -e ab -e b', '-f pairs'];
const FILES = [
  'unix',
  'dos',
  'long',
  'progress',
  'unix dos',
  'empty unix',
  'dos missing unix',
  '- dos',
];

function forGrep(flag, args) {
  // With -v, grep 3.8 takes -m -1 for a limit of no lines, against its own manual.
  if (flag === '-m-1' && args.some((other) => /^-o?v$/.test(other))) return ['-m999999999'];
  return flag === '--lines' ? [] : [flag];
}

async function compare(line, arrange = (stdout) => stdout) {
  const args = line.split(' ').filter(Boolean);
  const options = {
    cwd: folder,
    input: 'x\nab',
    encoding: 'latin1',
    env: { PATH: process.env.PATH, LC_ALL: 'C' },
  };
  const [theirs, ours] = [
    run('grep', ['-aF', ...args.flatMap((flag) => forGrep(flag, args))], options),
    await runInProcess(args, options),
  ].map(({ status, stdout, stderr }) => ({
    line,
    status,
    stdout: arrange(stdout),
    namesMissing: stderr.includes('missing: '),
  }));
  expect(ours).toEqual(theirs);
}

describe.runIf(hasGrep)('as grep', () => {
  test('seeded combinations of flags', async () => {
    for (let round = 0; round < scaled(300); round++) {
      const flags = Array.from({ length: random(4) }, () => pick(FLAGS));
      await compare([pick(MODES), ...flags, pick(NEEDLES), pick(FILES)].join(' '));
    }
  });

  // With a CRLF or a byte-order mark, -x differs on purpose.
  test('seeded combinations with -x', async () => {
    const needles = [
      ...NEEDLES,
      '--regexp=',
      '--regexp= -e x',
      '--file=list',
      '--file=pairs -e AB',
    ];
    for (let round = 0; round < scaled(150); round++) {
      const flags = Array.from({ length: random(3) }, () => pick(FLAGS));
      const files = pick(['unix', 'long', 'progress', 'empty unix', 'missing pairs', '-']);
      await compare(['-x', pick(['', pick(MODES)]), ...flags, pick(needles), files].join(' '));
    }
  });

  test.each([
    '--line-regexp --only-matching --byte-offset --no-messages --max-count -1 ab missing tree unix',
    '-s --lines ab tree',
    '-o -e ab -e abc -e b -e bab long',
    '-A1 --group-separator -- ab unix pairs',
    '--lines --group-separator=x ab unix',
    '-onb ab dense',
    '-o -m1 -A0 -e ab -e bab dense',
    '-nb --color=always -C1 ab dense',
    '--color=always -m1 -A2 ab dense',
    '--color=always -v -C1 ab dense',
    '--color=always -nv -A1 ab dense',
    '-obv -A0 ab dense',
    '-obv -m1 -A1 ab dense',
  ])('%s', (line) => compare(line));

  test.each(['=', ' '])('a separator that is not UTF-8, after %j', (joint) => {
    const script = `"$@" -A0 --group-separator${joint}"$(printf 'x\\377')" ab pairs`;
    const [theirs, ours] = [['grep'], [process.execPath, COMMAND]].map(
      (command) =>
        run('sh', ['-c', script, 'sh', ...command], { cwd: folder, encoding: 'latin1' }).stdout,
    );
    expect([ours, ours.includes('\nx\xff\n')]).toEqual([theirs, true]);
  });

  test.each(['-m1 -A3', '-v -m1 -A3', '-m2 -C2'])('matches in the context of %s', (flags) =>
    compare(`--color=always ${flags} ab pairs`),
  );

  test.each([
    '-r ab tree',
    '-r ab tree/a.c',
    '-rc --include=*.c ab tree/',
    '-r --exclude=?.[!h] ab tree',
    '-r --include=*.c --exclude=a* ab tree',
    '-r --exclude=*.c --include=[a-b]* ab tree',
    '-rl --exclude-dir=sk*/ ab tree',
    '-r --exclude-dir=tree ab tree',
    '-r --include=\\[x\\].c --include=[[:punct:]]h* ab tree',
    '--exclude=a.c ab tree/a.c tree/b.h',
    '--include=tree/*.c ab tree/a.c ./tree/skip/c.c tree/b.h',
    '--include=skip/c.c ab tree/skip/c.c tree/a.c',
    '--exclude=t*/*c ab tree/a.c tree/b.h',
    '-r --include=tree/*.c ab tree',
    '-r --exclude-dir=tree/skip ab tree/skip tree',
    '-r --exclude-dir=skip ab tree/skip',
    '-r ab tree//',
    '-r ab .//tree//skip///',
  ])('%s, but for the order of files', async (line) => {
    await compare(`--lines ${line}`, (stdout) => stdout.split('\n').sort());
  });
});
