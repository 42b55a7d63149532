import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { found, runInProcess, setUp } from './command.js';

const { write, bmsearch, onTerminal } = setUp();
const TEXT = 'Ошибка: один\n\nвсё верно\nи ошибка 😀\n';
const LINES = '1:Ошибка: один\n4:и ошибка 😀\n';

describe.each(['utf-8', 'utf-16le', 'utf-16be'])('%s with a byte-order mark', (encoding) => {
  test.each(['\n', '\r\n', '\r'])(
    'and %j line ends matches as clean UTF-8 does',
    async (lineEnd) => {
      const bytes = iconv.encode(`\ufeff${TEXT.trimEnd().replaceAll('\n', lineEnd)}`, encoding);
      write('saved', bytes);
      expect(await onTerminal(['-in', 'ошибка', 'saved'])).toEqual(found(LINES));
      if (lineEnd !== '\r')
        expect(await onTerminal(['-in', 'ошибка'], bytes)).toEqual(found(LINES));
      expect(await onTerminal(['-n', 'верно\nи', 'saved'])).toEqual(found('3:всё верно\n'));
    },
  );

  test('counts the mark in its offsets', async () => {
    expect(await bmsearch(['7'], iconv.encode('\ufeffid=7', encoding))).toEqual(
      found(encoding === 'utf-8' ? '6:7\n' : '8:7\n'),
    );
  });
});

test('a code page is shown as UTF-8', async () => {
  const bytes = iconv.encode('5€ CAFÉ', 'windows-1252');
  expect(await bmsearch(['--encoding', 'windows-1252', '-i', '€ café'], bytes)).toEqual(
    found('1:€ CAFÉ\n'),
  );
});

test.each([
  [
    'ошибка',
    iconv.encode(`${'log\n'.repeat(400_000)}ошибка`, 'windows-1251'),
    /legacy code page.*--encoding/,
  ],
  ['café', iconv.encode('un café', 'latin1'), /legacy code page.*--encoding windows-1252/],
  ['error', iconv.encode('an error', 'utf-16le'), /UTF-16.*--encoding utf-16le/],
  ['ошибка', iconv.encode('ошибка', 'utf-16be'), /UTF-16.*--encoding utf-16be/],
  ['错误', iconv.encode('发生错误', 'utf-16le'), /UTF-16.*--encoding utf-16le/],
  ['café', 'un café'.normalize('NFD'), /with decomposed accents.*--ignore-accents/],
  ['café'.normalize('NFD'), 'un café', /with composed accents/],
  ['error', iconv.encode('\ufefferror', 'utf-32le'), /UTF-32/],
  ['error', gzipSync('error '.repeat(99).toUpperCase()), /gzip file/],
  ['error', Buffer.from('504b0304', 'hex'), /zip file/],
  ['error', Buffer.from('28b52ffd', 'hex'), /zstd file/],
  ['error', Buffer.from('fd377a585a00', 'hex'), /xz file/],
  ['error|warning', 'an error', /regular expression/],
  ['^an.*r', 'an error', /regular expression/],
])('not finding %s is explained (%#)', async (needle, bytes, cause) => {
  const { status, stdout, stderr } = await bmsearch([needle], bytes);
  expect([status, stdout, stderr.split('\n').length]).toEqual([1, '', 2]);
  expect(stderr).toMatch(cause);
});

test.each([
  ['an ASCII needle in a code page', 'error', iconv.encode('ошибка', 'windows-1251')],
  ['clean UTF-8', 'café', TEXT],
  ['binary data', 'café', Uint8Array.from({ length: 999 }, (_, index) => index * 7)],
  ['zeros', 'error', new Uint8Array(100)],
  ['nothing', 'café', ''],
])('%s gets no hint', async (_, needle, bytes) => {
  expect(await bmsearch([needle], bytes)).toEqual({ status: 1, stdout: '', stderr: '' });
});

test.each([
  [iconv.encode('un café', 'latin1'), /may be missing.*legacy code page/],
  ['un café'.normalize('NFD'), /may be missing.*--ignore-accents/],
])('a needle that is missed is explained though another is found (%#)', async (bytes, cause) => {
  expect(await bmsearch(['-e', 'un', '-e', 'café'], bytes)).toEqual({
    status: 0,
    stdout: '0:un\n',
    stderr: expect.stringMatching(cause),
  });
});

test('--needle-file with one line and its line end is explained', async () => {
  expect(
    (await bmsearch(['--needle-file', write('one', 'error\n')], 'an error here')).stderr,
  ).toMatch(/line end/);
});

test('in line mode other encodings are written as UTF-8, and a lone CR as it is', async () => {
  const text = '\ufeffя\x1b\r\nя\rb\r\nя';
  expect(await bmsearch(['--lines', 'я'], iconv.encode(text, 'utf-16be'))).toEqual(
    found('я\x1b\r\nя\rb\r\nя\n'),
  );
  expect(await bmsearch(['-vn', 'b'], text)).toEqual(found('1:\ufeffя\x1b\r\n3:я\n'));
  const { stdout } = await bmsearch(['-n', '--json', 'я'], text);
  expect(stdout.match(/.+/g).map((line) => JSON.parse(line).text)).toEqual(['я\x1b', 'я\rb', 'я']);
});

test('a lone CR ends a line only in a regular file whose first 64 KiB have no LF', async () => {
  expect(await bmsearch(['-v', 'pw='], 'pw=\rsecret\n')).toMatchObject({ status: 1, stdout: '' });
  expect(await bmsearch(['-n', 'b'], 'a\rb')).toEqual(found('1:a\rb\n'));
  expect(await onTerminal(['-n', 'b'], 'a\rb')).toEqual(found('1:a\\x0db\n'));
  const linesIn = async (length) =>
    (await bmsearch(['-vc', 'x', write('returns', `a\r${'.'.repeat(length - 3)}\nb\rc`)])).stdout;
  expect([await linesIn(65_536), await linesIn(65_537)]).toEqual(['2\n', '4\n']);
  write('cut', `${'.'.repeat(65_535)}\r\na\rb\r\n`);
  expect(await bmsearch(['-n', 'a', 'cut'])).toEqual(found('2:a\rb\r\n'));
});

test("a progress bar does not make a needle's line feed a CR", async () => {
  const chunks = ['1%\r2%', '\rdone\nok\n'].map((chunk) => Buffer.from(chunk));
  const { stdout } = await runInProcess(['-c', 'done\nok'], { cwd: '.', chunks });
  expect(stdout).toBe('1\n');
});

test.each(['보고서', 'データ', 'café データ'])(
  '%s in a decomposed file is explained, and not by --ignore-accents, which would not find it',
  async (needle) => {
    for (const flags of [[], ['--ignore-accents']]) {
      const { status, stderr } = await bmsearch([...flags, needle], needle.normalize('NFD'));
      expect([status, stderr.includes('--ignore-accents')]).toEqual([1, false]);
      expect(stderr).toMatch(/decomposed \(NFD\).*give the needle in NFD/);
    }
  },
);

test('on a terminal, a very long line is cut around the match, on whole characters', async () => {
  const long = `${'语'.repeat(700_000)}needle${'语'.repeat(700_000)}needle\nneedle`;
  const { stdout } = await bmsearch(['-n', 'needle', write('long', long)]);
  expect(stdout === `1:${long.replace('\n', '\n2:')}\n`).toBe(true);
  expect(await onTerminal(['-n', 'needle', 'long'])).toEqual(
    found(`1:…${'语'.repeat(42)}needle${'语'.repeat(42)}…\n2:needle\n`),
  );
});

test('of two other normal forms, the hint names the first that it meets', async () => {
  const text = `${'café'.normalize('NFD')}${' '.repeat(3e6)}naïve`;
  const path = write('two-forms', text);
  const { stderr } = await bmsearch(['-e', 'café', '-e', 'naïve'.normalize('NFD'), path]);
  expect(stderr).toMatch(/with decomposed accents/);
});
