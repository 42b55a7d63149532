import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { node } from '../support/processes.js';
import { COMMAND, found, setUp } from './command.js';

const { folder, write, bmsearch, spawned } = setUp();
write('text', 'ушки she hers\nsheep\n');
write('list', 'he\nhers\n');
write('digits', '68 65\n\n73\n');

test.each([
  ['-e she -e hers text', '9:she\n13:hers\n18:she\n'],
  ['-w -i -e SHE -e ушки text', '0:ушки\n9:she\n'],
  ['--word -n she text', '1:ушки she hers\n'],
  ['--no-overlap --needle-list list -e she text', '9:she\n13:hers\n18:she\n'],
  [
    '--json -m2 -e x --needle-list list text',
    '{"file":"text","offset":10,"match":"he","needle":1}\n{"file":"text","offset":13,"match":"hers","needle":2}\n',
  ],
  ['--hex -c --needle-list digits text', '6\n'],
  ['-n -e sh -e hee -m2 text', '1:ушки she hers\n2:sheep\n'],
])('bmsearch %s', async (line, stdout) => {
  expect(await bmsearch(line.split(' '))).toEqual(found(stdout));
});

test.each([
  ['utf-8', '\ufeffушки\r\n\r\n \r\nsheep'],
  ['utf-16le', '\ufeffушки\r\nsheep\r\n'],
  ['utf-16be', '\ufeff\rушки\rsheep'],
])('a list saved as %s, %j, is a clean one', async (encoding, list) => {
  expect(await bmsearch(['--needle-list', '-', 'text'], iconv.encode(list, encoding))).toEqual(
    found('0:ушки\n18:sheep\n'),
  );
});

test.each([
  ['windows-1251', /line 2: it is not valid UTF-8/],
  ['utf-16le', /line 1: it has NUL characters, as UTF-16 without a byte-order mark/],
])('a list in %s is refused with its cause', async (encoding, message) => {
  const result = await bmsearch(['--needle-list', '-', 'text'], iconv.encode('he\nушки', encoding));
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('--needle-file with several lines gets a hint, and an empty list matches nothing', async () => {
  expect(await bmsearch(['--needle-file', 'list', 'text'])).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('--needle-list'),
  });
  expect(await bmsearch(['-c', '--needle-list', '-', 'text'], '\n')).toEqual({
    status: 1,
    stdout: '0\n',
    stderr: expect.stringContaining('the list has no needle'),
  });
});

test('a line of spaces and tabs in a list is skipped, and one of other white space is not', async () => {
  write('invisible', ' \t\n\u00a0\n\u3000\n');
  const { stdout } = await bmsearch(['-nf', 'invisible'], 'a \tb\nc\u00a0d\ne\u3000f\n');
  expect(stdout).toBe('2:c\u00a0d\n3:e\u3000f\n');
});

test('a lone CR in a list of LF lines is part of a needle, which is said', async () => {
  write('mixed', 'x\nhe\rshe\n');
  expect(await bmsearch(['-f', 'mixed'], 'she he\rshe')).toEqual({
    status: 0,
    stdout: '4:he\\x0dshe\n',
    stderr: expect.stringMatching(/mixed: line 2: a lone CR is part of the needle/),
  });
});

test('a list past the limit is refused before it is held', () => {
  write('huge', 'word\n'.repeat(6_000_000));
  expect(
    spawned(['--needle-list', 'huge', 'text'], '', { NODE_OPTIONS: '--max-old-space-size=24' }),
  ).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/huge: a list must have at most 1000000 needles/),
  });
});

test('a list longer than the pieces that it is read in keeps its lines and their numbers', async () => {
  write('long', `${'ушкu\r\n'.repeat(200_000)}sheep \r\nhers`);
  expect(await bmsearch(['--needle-list', 'long', 'text'])).toEqual({
    status: 0,
    stdout: '13:hers\n',
    stderr: 'bmsearch: long: line 200001: blanks at the start or end are part of the needle\n',
  });
});

test('a line end belongs to the line that it ends', async () => {
  expect(await bmsearch(['-n', '--hex', '0a'], 'one\r\ntwo\r\n')).toEqual(
    found('1:one\r\n2:two\r\n'),
  );
});

describe('-r', () => {
  const tree = setUp();
  for (const name of ['b/é', 'b/Z', 'a', 'b.txt', '.hidden']) {
    mkdirSync(join(tree.folder, 'b'), { recursive: true });
    tree.write(name, 'x');
  }
  symlinkSync('b', join(tree.folder, 'link'));
  symlinkSync('..', join(tree.folder, 'b/loop'));

  test('goes in name order, and follows only the links that it is given', async () => {
    expect(await tree.bmsearch(['-rl', 'x'])).toEqual(found('.hidden\na\nb/Z\nb/é\nb.txt\n'));
    expect(await tree.bmsearch(['--recursive', 'x', 'link/', 'missing', 'a'])).toEqual({
      status: 2,
      stdout: 'link/Z:0:x\nlink/é:0:x\na:0:x\n',
      stderr: 'bmsearch: missing: no such file or directory\n',
    });
  });

  test('enters folders where the file system gives no entry types', () => {
    mkdirSync(join(tree.folder, 'é'));
    tree.write('é/x', 'y');
    const untyped = write(
      'untyped.cjs',
      `const binding = process.binding('fs');
      const { readdir } = binding;
      binding.readdir = (...args) => ((found) => (args[2] ? [found[0], found[1].map(() => 0)] : found))(readdir(...args));`,
    );
    const env = { NODE_OPTIONS: `--no-deprecation --require ${untyped}` };
    expect(tree.spawned(['-rl', 'y'], '', env)).toEqual(found('é/x\n'));
  });

  test.runIf(process.platform === 'linux')('opens a file whose name is not UTF-8', async () => {
    mkdirSync(join(folder, 'odd'));
    writeFileSync(Buffer.from(`${folder}/odd/\xff`, 'latin1'), 'x');
    expect(await bmsearch(['-rc', 'x', 'odd'])).toEqual(found('odd/\ufffd:1\n'));
    const { stdout } = node([COMMAND, '-rlZ', 'x', 'odd'], { cwd: folder, encoding: 'latin1' });
    expect(stdout).toBe('odd/\xff\0');
  });
});

test.each([
  ['-e aa -e aab -e b -e baa -e ab', 'utf-8'],
  ['-wi AAB', 'utf-16le'],
  ['--ignore-accents áab', 'utf-16be'],
  ['--hex 61??62', 'utf-8'],
  ['--lines aaa', 'utf-16le'],
  ['-v --no-overlap aaa', 'utf-8'],
])('the shards of %s in %s add up to the whole', async (flags, encoding) => {
  write('whole', iconv.encode('\ufeffaabaab\na\u0301ab\u0301\r\naab\raaa', encoding));
  const run = async (...more) => (await bmsearch([...flags.split(' '), ...more, 'whole'])).stdout;
  const whole = await run();
  let joined = '';
  for (const shard of ['1/3', '2/3', '3/3']) joined += await run('--shard', shard);
  expect([whole !== '', joined]).toEqual([true, whole]);
});

test('--threads changes no output', () => {
  write('large', `${'.'.repeat(99_995)}aaaaa`.repeat(20));
  const run = (threads) => spawned(['--no-overlap', '--threads', threads, 'aa', 'large']);
  const alone = run('1');
  expect([alone.stdout.split('\n').length, run('3')]).toEqual([41, alone]);
});

test.each([
  ['--shard 0/2 x text', /--shard must be K\/N/],
  ['--shard 1/2 -n x text', /--shard takes none of/],
  ['--shard 1/2 -C1 x text', /--shard takes none of/],
  ['--shard 1/2 x', /cannot cut standard input/],
  ['--shard 1/2 x /dev/null', /needs a regular file/],
  ['--threads 0 x', /--threads must be/],
  ['--trace -e x -e y', /--trace takes one needle/],
])('%s is refused', async (line, message) => {
  expect(await bmsearch(line.split(' '))).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
