import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createMasker } from '../../examples/recipes/masker.js';
import { cut } from '../support/chunks.js';

const KEY = '-----BEGIN KEY-----\r\nMIIEvQIBADANBg\r\nkqhkiG9w0BAQEF\r\n-----END KEY-----\r\n';

test.each([
  ['with a final line end', ['hunter2\n'], 'pw=hunter2;hunter2\nnext', 'pw=***;***\nnext'],
  ['in quotes', ['"hunter2"\n', "' swordfish '"], 'hunter2 "hunter2" swordfish!', '*** *** ***!'],
  ['of several lines', [KEY], `key: ${KEY}ok`, 'key: ***\r\nok'],
  ['printed indented', [KEY], KEY.replaceAll('\r\n', '\n  '), '***\n  '.repeat(4)],
  ['of lines in quotes', ['"first\n\n  second"'], 'second, first', '***, ***'],
  ['of lines from a .env file', ['"first\\nsecond\\n"'], 'first\nsecond\n', '***\n***\n'],
  ['that overlaps another', ['user-77', '77-hunter2'], 'id user-77-hunter2 ok', 'id *** ok'],
  ['after a colour code', ['key-4f9a'], '\x1b[32mkey-4f9a', '\x1b[32m***'],
  ['that is not ASCII', ['пароль'], 'мой пароль', 'мой ***'],
])('a secret %s is hidden wherever the output is cut', async (_, secrets, output, expected) => {
  for (const size of [1, 5, 999]) {
    const onTooShort = vi.fn();
    const chunks = Array.from(cut(Buffer.from(output), [size]), (chunk) => Buffer.from(chunk));
    expect(await text(Readable.from(chunks).pipe(createMasker(secrets, onTooShort)))).toBe(
      expected,
    );
    expect(onTooShort).not.toHaveBeenCalled();
  }
});

test('what is too short is reported, and stars out nothing', async () => {
  const reported = [];
  const secrets = ['1', 'hunter2', '"no"', '', 'a long line\nA=='];
  const masker = createMasker(secrets, (index) => reported.push(index));
  expect(await text(masker.end('1 of 10: no hunter2, a long line'))).toBe('1 of 10: no ***, ***');
  expect(reported).toEqual([0, 2, 3, 4]);
});

test('by default the report is a warning, without the secret', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  createMasker(['hunter2', 'zq']);
  expect(warn.mock.calls).toEqual([['Secret 1, or a line of it, is too short to hide.']]);
});

test('with no secrets, all passes', async () => {
  expect(await text(createMasker([]).end('as it is'))).toBe('as it is');
});

test('a reader that leaves ends the pipeline, and the program that feeds it', async () => {
  const child = spawn('yes', ['hunter2'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const closed = once(child, 'close');
  const write = vi.fn((_chunk, _encoding, done) => done(new Error('EPIPE')));
  const gone = new Writable({ write });
  await expect(pipeline(child.stdout, createMasker(['hunter2']), gone)).rejects.toThrow('EPIPE');
  expect(`${write.mock.calls[0][0]}`).toMatch(/^\*{3}[*\n]*$/);
  await closed;
});
