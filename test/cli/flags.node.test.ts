import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { repository } from '../support/processes.js';
import { found, setUp } from './command.js';

const { write, bmsearch, onTerminal } = setUp();
write('a', 'one Two two\n-x two\n');
write('b', 'aaaa');
write('needle', 'o\n-');
write('digits', '74 77\n6f\n');

test.each([
  ['two a', '8:two\n15:two\n'],
  ['-i TWO a', '4:Two\n8:two\n15:two\n'],
  ['-c two a', '2\n'],
  ['-c -n -i two a b', 'a:2\nb:0\n'],
  ['-n -i two a', '1:one Two two\n2:-x two\n'],
  ['-n -m1 one a b', 'a:1:one Two two\n'],
  ['-l two b a', 'a\n'],
  ['-q two a missing', ''],
  ['-m 1 two a a', 'a:8:two\na:8:two\n'],
  ['-e -x a', '12:-x\n'],
  ['-- -x a', '12:-x\n'],
  ['-f needle -m2 a', '0:o\n6:o\n'],
  ['-vFf needle b', 'aaaa\n'],
  ['--hex -i 74776F a -m1', '4:54776f\n'],
  ['--hex -c --needle-file digits a', '2\n'],
  ['--needle -x a', '12:-x\n'],
  ['--needle-file needle a', '10:o\\x0a-\n'],
  ['--max-count 1 two a', '8:two\n'],
  ['--files-with-matches two b a', 'a\n'],
  ['--quiet two a', ''],
  ['--color two a', '8:two\n15:two\n'],
  ['--colour never --regexp two --word-regexp -Fa --line-buffered -m1 a', '8:two\n'],
  ['-h one a a', '0:one\n0:one\n'],
  ['-H one a', 'a:0:one\n'],
  ['-L one a b', 'b\n'],
  ['-lZ one a', 'a\0'],
  ['--hex 74??6f a', '8:74776f\n15:74776f\n'],
  ['--hex 74[1]6f a', '8:74776f\n15:74776f\n'],
  ['-m1 -m -1 --shard 1/1 two a', '8:two\n15:two\n'],
  ['--hex -e ?4776f -e 2d -m2 a', '4:54776f\n8:74776f\n'],
  ['--ignore-accents -i ÓNÉ a', '0:one\n'],
  [
    '--json -B1 x a',
    '{"file":"a","line":1,"offset":0,"text":"one Two two","context":true}\n{"file":"a","line":2,"offset":13,"text":"-x two"}\n',
  ],
  ['aa b', '0:aa\n1:aa\n2:aa\n'],
  ['--no-overlap --engine js aa b', '0:aa\n2:aa\n'],
  ['--json one a', '{"file":"a","offset":0,"match":"one"}\n'],
  ['--json -n x a', '{"file":"a","line":2,"offset":13,"text":"-x two"}\n'],
  ['--json -c two a', '{"file":"a","count":2}\n'],
  ['--json -l two a', '{"file":"a"}\n'],
  ['--color always aaaa b', '\x1b[32m0\x1b[0m:\x1b[1;31maaaa\x1b[0m\n'],
])('bmsearch %s', async (line, stdout) => {
  expect(await bmsearch(line.split(' '))).toEqual(found(stdout));
});

test('standard input, by default and as -', async () => {
  expect(await bmsearch(['b'], 'abc')).toEqual(found('1:b\n'));
  expect(await bmsearch(['-c', 'a', '-', 'b', '-'], 'abc')).toEqual(
    found('(standard input):1\nb:4\n(standard input):0\n'),
  );
});

test('nothing found is status 1', async () => {
  expect(await bmsearch(['-qh', 'three', 'a'])).toEqual({ status: 1, stdout: '', stderr: '' });
  expect(await bmsearch(['three', 'a'])).toEqual({ status: 1, stdout: '', stderr: '' });
  expect(await bmsearch(['-c', '-m0', 'two', 'a'])).toEqual({
    status: 1,
    stdout: '0\n',
    stderr: '',
  });
});

test('a file that cannot be read gets one line, and the others are searched', async () => {
  expect(await bmsearch(['one', 'missing\x1b[2J', '.', 'a'])).toEqual({
    status: 2,
    stdout: 'a:0:one\n',
    stderr: 'bmsearch: missing\\x1b[2J: no such file or directory\nbmsearch: .: is a directory\n',
  });
});

test('-s hides only that a file cannot be read', async () => {
  expect(await bmsearch(['-s', 'one', 'missing', '.', 'a'])).toEqual({
    status: 2,
    stdout: 'a:0:one\n',
    stderr: '',
  });
  const { status, stderr } = await bmsearch(['-s', '--shard=1/2', 'one', '/dev/null']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/needs a regular file/)]);
});

test.each([
  [[], /needle is missing/],
  [[''], /needle is empty/],
  [['-k', 'x'], /unknown option "-k"/],
  [['-E', 'x'], /-E is a flag of grep's that bmsearch lacks; .*-e/],
  [['--null-data', 'x'], /flag of grep's.*tr/],
  [['--group-separator'], /--group-separator needs a value/],
  [['x', '-m', '-2'], /-m must be a whole number, or -1 for no limit, but got "-2"/],
  [['-s', '--needle-list', 'missing'], /missing: no such file/],
  [['-o', ''], /needle is empty/],
  [['--trace', '-x', 'x'], /--trace follows the textbook/],
  [['--hex', '48 [2-4] e8'], /range such as \[2-4\] is not supported/],
  [['--hex', '48 [99999999999]'], /at most 1024 bytes/],
  [['-3', 'x'], /flag of grep's.*-C N/],
  [['-A', 'x', 'x'], /-A must be a whole number/],
  [['-C100001', 'x'], /-C must be at most 100000/],
  [['--hex', '48 8? x'], /"x" at index 6/],
  [['--hex', '-i', '4?'], /wildcards, which ignoreCase/],
  [['--ignore-accents', '--hex', '41'], /must be text for ignoreAccents/],
  [['x', '-m'], /-m needs a value/],
  [['x', '-m', 'many'], /-m must be a whole number/],
  [['x', '--count=1'], /--count takes no value/],
  [['-f', 'missing'], /missing: no such file/],
  [['--hex', '4g'], /"g" at index 1 is not a hex digit/],
  [['--color=red', 'x'], /--color must be one of/],
  [['--engine', 'gpu', 'x'], /--engine must be one of/],
  [['--encoding', 'sjis', 'x'], /shift_jis is not supported/],
  [['--encoding', 'hex', 'x'], /use --hex/],
  [['--encoding', 'ascii', 'é', 'a', 'b'], /U\+00E9/],
  [['--trace', '-i', 'x'], /--trace follows the textbook/],
])('%j is refused in one line', async (args, message) => {
  const { status, stdout, stderr } = await bmsearch(args);
  expect([status, stdout, stderr.split('\n').length]).toEqual([2, '', 2]);
  expect(stderr).toMatch(message);
});

test('--version, and --help, whose flags the manual all covers', async () => {
  const { version } = JSON.parse(readFileSync(repository('package.json')));
  expect(await bmsearch(['--version'])).toEqual(found(`${version}\n`));
  const flags = (await bmsearch(['-h'])).stdout.match(/(?<= )--?[a-z][a-z-]*/g);
  const manual = readFileSync(repository('docs/command.md'), 'utf8');
  expect(flags.length).toBeGreaterThan(18);
  expect(flags.filter((flag) => !manual.includes(`\`${flag}`))).toEqual([]);
});

test('control characters reach only another program raw, and only in a line', async () => {
  const text = 'a\x1b]0;title\x07\x9b\u202e\tb';
  expect(await bmsearch(['-n', 'b'], text)).toEqual(found(`1:${text}\n`));
  expect(await bmsearch(['a\x1b'], text)).toEqual(found('0:a\\x1b\n'));
  expect(await onTerminal(['-n', 'b'], text)).toEqual(
    found('1:a\\x1b]0;title\\x07\\x9b\\u202e\tb\n'),
  );
  const { stdout } = await bmsearch(['-n', '--json', 'b'], text);
  expect([JSON.parse(stdout).text, /[^ -~\n]/.test(stdout)]).toEqual([text, false]);
});

test('--trace draws the tables and each step', async () => {
  expect(await bmsearch(['--trace', 'aba'], 'acaba\n')).toEqual(
    found(`Last occurrence (0 for any other symbol)
     a  a  b
  λ[a]  3  2

Good suffix
     j  0  1  2  3
  P[j]     a  b  a
  γ[j]  2  2  2  1

s = 0: mismatch at j = 2, 2 comparisons
  acaba
  aba
   x=
  bad character 2 - λ[c] = 2, good suffix γ[2] = 2: shift by 2

s = 2: match, 3 comparisons
  acaba
    aba
    ===
  good suffix γ[0] = 2: shift by 2

Found at s = 2, after 2 alignments and 5 comparisons.
`),
  );
});

test('--trace as JSON, in hex, and on long input', async () => {
  const lines = (await bmsearch(['--trace', '--json', '--hex', '62'], 'ab')).stdout
    .trim()
    .split('\n');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { lastOccurrence: { 62: 1 }, goodSuffix: [1, 1] },
    { shift: 0, matched: false },
    { shift: 1, matched: true },
  ]);
  for (const length of [201, 100_000]) {
    const { status, stderr } = await bmsearch(['--trace', 'a'], 'a'.repeat(length));
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/too long for --trace.*200 symbols\n$/),
    ]);
  }
});
