import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { createRewriter } from '../../examples/recipes/proxy.js';
import { repository, succeed, temporaryFolder } from '../support/processes.js';

const { folder } = temporaryFolder();
const rewrite = createRewriter({ 'http://old': 'https://new', é: 'e', Acme: 'アクメ' });
const [BODY, REWRITTEN] = ['http://old é', 'https://new e'];

async function listen(server, scheme = 'http') {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `${scheme}://127.0.0.1:${server.address().port}`;
}
const through = async (handler, options) =>
  rewrite(await fetch(await listen(createServer(handler)), { redirect: 'manual', ...options }));

test.each([
  ['text/html; charset=utf-8', REWRITTEN],
  ['Application/JSON', REWRITTEN],
  ['application/ld+json ; a=b', REWRITTEN],
  ['application/x-javascript', REWRITTEN],
  ['image/svg+xml', REWRITTEN],
  ['application/vnd.openxmlformats-officedocument.spreadsheetml.sheet', BODY],
  ['application/octet-stream; name=a/xml', BODY],
  ['image/png', BODY],
])('a body of %s comes whole, with headers that fit it', async (type, expected) => {
  for (const isCompressed of [false, true]) {
    const body = isCompressed ? gzipSync(BODY) : Buffer.from(BODY);
    const response = await through((_, answer) => {
      if (isCompressed) answer.setHeader('content-encoding', 'gzip');
      const headers = { 'content-type': type, 'content-length': body.length, etag: '"1"' };
      answer.writeHead(201, { ...headers, 'set-cookie': ['a=1', 'b=2'] });
      answer.write(body.subarray(0, 4), () => answer.end(body.subarray(4)));
    });
    const { status, headers } = response;
    expect([status, await response.text()]).toEqual([201, expected]);
    expect(headers.getSetCookie()).toEqual(['a=1', 'b=2']);
    expect(['content-encoding', 'content-length', 'etag'].map((name) => headers.get(name))).toEqual(
      expected === BODY && !isCompressed ? [null, '13', '"1"'] : [null, null, null],
    );
  }
});

test.each([
  [204, 'GET', ''],
  [304, 'GET', ''],
  [200, 'HEAD', ''],
  [206, 'GET', BODY],
  [999, 'GET', BODY],
])('status %i to %s passes', async (status, method, expected) => {
  const response = await through(
    (_, answer) => answer.writeHead(status, { 'content-type': 'text/plain' }).end(BODY),
    { method },
  );
  expect([response.status, await response.text()]).toEqual([status, expected]);
});

test('a redirect is rewritten, and keeps its path', async () => {
  const location = 'http://old/base/Acme?q=a%20b';
  const { status, headers } = await through((_, answer) =>
    answer.writeHead(302, { location }).end(),
  );
  expect([status, headers.get('location')]).toEqual([
    302,
    'https://new/base/%E3%82%A2%E3%82%AF%E3%83%A1?q=a%20b',
  ]);
});

test('the other headers with URLs are rewritten, and digests dropped', () => {
  const headers = { link: '<http://old/2>; rel="next"', 'content-location': 'http://old/1' };
  const stale = { digest: 'a', 'repr-digest': 'b', 'content-md5': 'c' };
  expect(
    Object.fromEntries(rewrite(new Response('a', { headers: { ...headers, ...stale } })).headers),
  ).toEqual({
    link: '<https://new/2>; rel="next"',
    'content-location': 'https://new/1',
    'content-type': 'text/plain;charset=UTF-8',
  });
});

test("an event stream's headers come at once, each event as it is sent, and a cancel goes back", async () => {
  let upstream = null;
  const response = await through((_, answer) => {
    upstream = answer.writeHead(200, { 'content-type': 'text/event-stream' });
    upstream.flushHeaders();
  });
  const events = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (const id of [1, 2]) {
    upstream.write(`data: http://old/${id}\n\n`);
    expect((await events.read()).value).toBe(`data: https://new/${id}\n\n`);
  }
  await Promise.all([once(upstream, 'close'), events.cancel()]);
});

test('an upstream that breaks off gives an error, not a short body', async () => {
  const response = await through((_, answer) =>
    answer.writeHead(200, { 'content-type': 'text/plain' }).write('a', () => answer.destroy()),
  );
  await expect(response.text()).rejects.toThrow(/terminated/);
});

test('an https: upstream with a path of its own', async () => {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(folder, name));
  const request = 'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=test';
  const address = ['-addext', 'subjectAltName=IP:127.0.0.1'];
  succeed('openssl', [...request.split(' '), ...address, '-keyout', key, '-out', cert]);
  const server = createSecureServer(
    { key: readFileSync(key), cert: readFileSync(cert) },
    ({ url }, answer) => answer.setHeader('content-type', 'text/plain').end(`http://old${url}`),
  );
  // Node reads the certificates that it trusts only at its start.
  const script = `import { createRewriter } from './examples/recipes/proxy.ts';
    const response = await fetch('${await listen(server, 'https')}/base/page');
    console.log(await createRewriter({ 'http://old': 'https://new' })(response).text());`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--import=tsx', '--input-type=module', '-e', script],
    { cwd: repository(), env: { ...process.env, NODE_EXTRA_CA_CERTS: cert } },
  );
  expect(stdout).toBe('https://new/base/page\n');
});
