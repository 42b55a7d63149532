import { expect, test } from 'vitest';
import { splitParts } from '../../examples/recipes/multipart.js';
import { cut, transform } from '../support/chunks.js';

async function partsOf(body, type, size) {
  const chunks = Array.from(cut(Buffer.from(body, 'latin1'), [size]), (chunk) => chunk.slice());
  const parts = [];
  for (const piece of await transform(splitParts(type), chunks))
    if (piece instanceof Map) parts.push([Object.fromEntries(piece), '']);
    else parts.at(-1)[1] += Buffer.from(piece).toString('latin1');
  return parts;
}

test.each([1, 7, 9999])("the platform's own form, in chunks of %i", async (size) => {
  const bytes = Buffer.from(Array.from({ length: 600 }, (_, byte) => byte));
  const form = new FormData();
  form.append('empty', '');
  form.append('lines', '\r\n\r\n--a\r\n');
  form.append('file', new Blob([bytes], { type: 'image/png' }), '東京.png');
  const response = new Response(form);
  const type = response.headers.get('content-type');
  expect(await partsOf(await response.arrayBuffer(), type, size)).toEqual([
    [{ 'content-disposition': 'form-data; name="empty"' }, ''],
    [{ 'content-disposition': 'form-data; name="lines"' }, '\r\n\r\n--a\r\n'],
    [
      {
        'content-disposition': 'form-data; name="file"; filename="東京.png"',
        'content-type': 'image/png',
      },
      bytes.toString('latin1'),
    ],
  ]);
});

test.each([1, 2, 999])('what RFC 2046 also allows, in chunks of %i', async (size) => {
  const body =
    'preamble\r\n--a b \t\r\n\r\nno headers\r\n--a b\r\nA: b: c\r\n\r\n--a b--\r\n--a b\r\n\r\nepilogue';
  expect(await partsOf(body, 'multipart/mixed; Boundary="a b"; c=d', size)).toEqual([
    [{}, 'no headers'],
    [{ a: 'b: c' }, ''],
  ]);
});

test.each([
  ['ends before its last boundary', ''],
  ['ends before its last boundary', '--b\r\n\r\ncut off\r\n--b-'],
  ['ends within its headers', '--b\r\nA: 1\r\n--b--'],
  ['follows a boundary', '--b\r\n\r\n1\r\n--bb\r\n\r\n2\r\n--b--'],
  ['has no name', '--b\r\nnonsense\r\n\r\n\r\n--b--'],
  ['over 16384 bytes of headers', `--b\r\nA: ${'1'.repeat(17_000)}\r\n\r\n\r\n--b--`],
])('a bad body: %s', async (message, body) => {
  for (const size of [3, 99_999])
    await expect(partsOf(body, 'multipart/form-data; boundary=b', size)).rejects.toThrow(message);
});

test.each([null, 'text/plain', 'multipart/mixed; boundary=""'])('a type of %s', (type) => {
  expect(() => splitParts(type)).toThrow('no multipart boundary');
});

test('a body is given as it comes', async () => {
  const { readable, writable } = splitParts('multipart/mixed; boundary=b');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  writer.write(Buffer.from('--b\r\n\r\nso far\r\n'));
  await reader.read();
  expect(String((await reader.read()).value)).toBe('so far');
});
