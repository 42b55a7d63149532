import { once } from 'node:events';
import { appendFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { follow, lastPage, searchGzip } from '../../examples/recipes/log-viewer.js';
import { createProxy } from '../../examples/recipes/proxy.js';
import { untilStop } from '../../examples/recipes/stop-sequence.js';
import { createFilter } from '../../examples/recipes/word-filter.js';
import { repository, run, temporaryFolder } from '../support/processes.js';

const { folder, write } = temporaryFolder();
const runRecipe = (name, args, options) =>
  run(
    repository('node_modules/.bin/tsx'),
    [repository(`examples/recipes/${name}.ts`), ...args],
    options,
  );

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

test('the page of recipes shows each as it is', () => {
  const page = readFileSync(repository('docs/recipes.md'), 'utf8');
  const names = readdirSync(repository('examples/recipes'));
  expect(names).toHaveLength(7);
  for (const name of names)
    expect(page).toContain(
      `\`\`\`ts\n${readFileSync(repository(`examples/recipes/${name}`), 'utf8')}\`\`\``,
    );
});

test('the masker hides secrets that overlap or come in parts, and keeps the status', () => {
  const child = `
    process.stdout.write('id user-77-hun');
    setTimeout(() => { console.log('ter2 ok'); console.error('\\x1b[32muser-77'); process.exitCode = 3; }, 50);`;
  const env = { ...process.env, A_TOKEN: 'user-77', B_SECRET: '77-hunter2', EMPTY_KEY: '' };
  expect(runRecipe('masker', [process.execPath, '-e', child], { env })).toMatchObject({
    stdout: 'id *** ok\n',
    stderr: '\x1b[32m***\n',
    status: 3,
  });
});

describe('the proxy', () => {
  async function listen(server) {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    return new URL(`http://127.0.0.1:${server.address().port}`);
  }
  const before = async (handler) =>
    listen(
      createProxy(await listen(createServer(handler)), { 'http://old': 'https://new', é: 'e' }),
    );

  test.each([
    ['text/html', 'https://new e'],
    ['image/png', 'http://old é'],
  ])('gives a body of %s whole', async (type, expected) => {
    const proxy = await before(async (request, response) => {
      const body = Buffer.concat(await collect(request));
      response.writeHead(201, { 'content-type': type, 'content-length': body.length });
      response.write(body.subarray(0, 4), () => response.end(body.subarray(4)));
    });
    const response = await fetch(proxy, { method: 'POST', body: 'http://old é' });
    expect([response.status, await response.text()]).toEqual([201, expected]);
  });

  test('answers 502 if the upstream fails, and lets it go if the client leaves', async () => {
    let left: Promise<unknown>;
    const proxy = await before((request, response) => {
      if (request.url === '/fail') return request.destroy();
      left = once(response, 'close');
      response.writeHead(200, { 'content-type': 'text/plain' }).write('endless');
    });
    expect((await fetch(new URL('/fail', proxy))).status).toBe(502);
    await (await fetch(proxy)).body.cancel();
    await left;
  });
});

test.each([
  [['hello ST', 'OP more', 'never read'], ['hello '], 2],
  [['a ST', 'ART', ' S'], ['a ', 'START', ' ', 'S'], 3],
  [['one\n', '\n'], ['one'], 2],
])('the stop sequence in %j', async (tokens, expected, expectedReads) => {
  let reads = 0;
  async function* source() {
    while (reads < tokens.length) yield tokens[reads++];
  }
  expect(await collect(untilStop(source(), ['STOP', '\n\n', '\n\nHuman:']))).toEqual(expected);
  expect(reads).toBe(expectedReads);
});

describe('the log viewer', () => {
  const log = Array.from(
    { length: 30 },
    (_, line) => `${line % 10 === 5 ? 'Error' : 'ok'} ${line}\n`,
  ).join('');
  const numbers = (lines) => lines.map(({ text }) => Number(text.split(' ')[1]));

  test('pages back from the end', async () => {
    const path = write('paged.log', log);
    const page = await lastPage(path, 'error', 2);
    expect(numbers(page)).toEqual([13, 14, 15, 16, 17, 23, 24, 25, 26, 27]);
    const { start, spans } = page.find(({ isContext }) => !isContext);
    expect(spans).toEqual([{ start: 0, end: 5, index: 0 }]);
    expect(numbers(await lastPage(path, 'error', 2, start))).toEqual([3, 4, 5, 6, 7]);
  });

  test('reads gzip, and reports a file that is none', async () => {
    expect(numbers(await collect(searchGzip(write('log.gz', gzipSync(log)), 'error 5')))).toEqual([
      3, 4, 5, 6, 7,
    ]);
    await expect(collect(searchGzip(write('plain.gz', log), 'x'))).rejects.toThrow(/header/);
    await expect(collect(searchGzip(join(folder, 'absent'), 'x'))).rejects.toThrow(/ENOENT/);
  });

  test('follows a file that grows, is renamed, and is truncated', async () => {
    const path = write('live.log', 'error 0\nerror 1\nerr');
    const controller = new AbortController();
    const lines = follow(path, 'error', 8, controller.signal)[Symbol.asyncIterator]();
    const next = async () => (await lines.next()).value.text;
    expect(await next()).toBe('error 1');
    appendFileSync(path, 'or 2\n');
    expect(await next()).toBe('error 2');
    appendFileSync(path, 'error 3\n');
    renameSync(path, `${path}.1`);
    writeFileSync(path, 'error 4, in a new file\n');
    expect([await next(), await next()]).toEqual(['error 3', 'error 4, in a new file']);
    writeFileSync(path, 'error 5\n');
    expect(await next()).toBe('error 5');
    controller.abort();
    await expect(next()).rejects.toThrow(/abort/);
  });
});

test('the carver finds each file, and one inside another', () => {
  const png = readFileSync(repository('docs/playground.png'));
  const thumbnail = Buffer.from('ffd8ffe00010aaffd9', 'hex');
  const photo = Buffer.concat([
    Buffer.from('ffd8ffe10020', 'hex'),
    thumbnail,
    Buffer.from('bbffd9', 'hex'),
  ]);
  const image = write(
    'disk.img',
    Buffer.concat([Buffer.from('%%EOF'), photo, Buffer.alloc(77), png]),
  );
  const { stdout, status } = runRecipe('carver', [image], { cwd: folder });
  expect([status, ...stdout.split('\n').slice(0, 2)]).toEqual([0, '11.jpg', '5.jpg']);
  for (const [name, bytes] of Object.entries({
    '11.jpg': thumbnail,
    '5.jpg': photo,
    '100.png': png,
  }))
    expect(readFileSync(join(folder, name)).equals(bytes)).toBe(true);
});

test.each([
  ['A DÁRN classic', 'A **** classic'],
  ['darning, darned', 'darning, ****ed'],
  ['da\u0301rn!', '*****!'],
  ['darnit, darningrat', '******, darning***'],
  ['scrape the crapet', 'scrape the ****et'],
])('the word filter on %s', (text, expected) => {
  expect(createFilter(['darn', 'arnit', 'crap', 'rat'], ['darning', 'scrape'])(text)).toBe(
    expected,
  );
});
