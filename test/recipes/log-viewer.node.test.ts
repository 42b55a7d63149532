import { getEventListeners } from 'node:events';
import { appendFileSync, readdirSync, readlinkSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { follow, readPage, TOP } from '../../examples/recipes/log-viewer.js';
import { temporaryFolder } from '../support/processes.js';

const { folder, write } = temporaryFolder();
const textOf = (line) => `${line % 10 === 5 ? 'Error' : 'ok'} é ${line}`;
const logOf = (count, end = '\n') =>
  Array.from({ length: count }, (_, index) => textOf(index + 1) + end).join('');

describe.each([
  ['LF', logOf(50)],
  ['CRLF and a byte-order mark', `\ufeff${logOf(50, '\r\n')}`],
  ['CR and an unfinished last line', logOf(50, '\r').trim()],
])('paging a log with %s', (name, log) => {
  test.each([
    ['error', 2, 5],
    ['', 7, 50],
  ])('the query "%s" gives each line once, with its true number', async (query, limit, count) => {
    const path = write(name, log);
    const [forward, backward] = [[], []];
    for (
      let page = [];
      (page = await readPage(path, query, limit, { after: forward.at(-1) ?? TOP }))[0];
    )
      forward.push(...page);
    for (let page = []; (page = await readPage(path, query, limit, { before: backward[0] }))[0]; )
      backward.unshift(...page);
    expect(forward).toHaveLength(count);
    expect(forward.map(({ text }) => text)).toEqual(forward.map(({ line }) => textOf(line)));
    expect(backward).toEqual(forward);
    expect(forward[0].spans).toEqual(query ? [{ start: 0, end: 5, index: 0 }] : []);
  });
});

test('an empty query gives the context of a line, blank lines too', async () => {
  const path = write('context.log', 'a\n\nerror\n\nb\nc\n');
  const [found] = await readPage(path, 'error', 1);
  const around = async (side) =>
    (await readPage(path, '', 2, { [side]: found })).map(({ line, text }) => `${line}${text}`);
  expect([await around('before'), await around('after')]).toEqual([
    ['1a', '2'],
    ['4', '5b'],
  ]);
  expect(await readPage(path, '', 5, { before: TOP })).toEqual([]);
  expect(await readPage(write('empty.log', ''), '', 5)).toEqual([]);
});

describe.concurrent('following', () => {
  /** Long enough for several of the package's polls. A shorter wait could only hide a fault. */
  const POLLS = 700;

  function start(path, query, from, onFinished) {
    const controller = new AbortController();
    onFinished(() => controller.abort());
    const lines = follow(path, query, controller.signal, from);
    async function next() {
      const { rotations, line, start, text } = (await lines.next()).value;
      return `${rotations}:${line}:${start}:${text}`;
    }
    return { lines, next, controller };
  }

  test("goes on from a page, with the file's own numbers and offsets", async (context) => {
    const path = write('grows.log', 'ok\nerror 1\nok\nerror');
    const from = (await readPage(path, 'error', 9)).at(-1);
    const { next } = start(path, 'error', from, context.onTestFinished);
    appendFileSync(path, ' 2\nok\nerror 3\n');
    expect([await next(), await next()]).toEqual(['0:4:14:error 2', '0:6:25:error 3']);
  });

  test('loses no late line of a renamed file, and joins none to the new one', async (context) => {
    const path = write('renamed.log', 'first\n');
    const { next } = start(path, '', TOP, context.onTestFinished);
    expect(await next()).toBe('0:1:0:first');
    const waiting = next();
    renameSync(path, `${path}.1`);
    await setTimeout(POLLS);
    appendFileSync(`${path}.1`, 'late\n');
    writeFileSync(path, '');
    await setTimeout(POLLS);
    appendFileSync(`${path}.1`, 'unfinished');
    appendFileSync(path, 'new\n');
    expect([await waiting, await next(), await next()]).toEqual([
      '0:2:6:late',
      '0:3:11:unfinished',
      '1:1:0:new',
    ]);
  });

  test('starts again in a truncated file', async (context) => {
    const path = write('truncated.log', 'error 1\nerror, unfinished');
    const { next } = start(path, 'error', TOP, context.onTestFinished);
    expect(await next()).toBe('0:1:0:error 1');
    writeFileSync(path, 'error 2\n');
    expect([await next(), await next()]).toEqual(['0:2:8:error, unfinished', '1:1:0:error 2']);
  });

  test('gives a long file in order to a reader that waits', async (context) => {
    const { lines } = start(
      write('long.log', logOf(300_000)),
      'error',
      TOP,
      context.onTestFinished,
    );
    let expected = 5;
    for await (const { line, text } of lines) {
      if (line !== expected || text !== textOf(line) || line === 299_995) break;
      if ((expected += 10) % 20_000 === 5) await setTimeout(5);
    }
    expect(expected).toBe(299_995);
  });

  test('gives a burst of lines in order', async (context) => {
    const path = write('burst.log', 'error\n');
    const { lines, next } = start(path, 'error', TOP, context.onTestFinished);
    await next();
    appendFileSync(path, logOf(100_000));
    let expected = 5;
    for await (const { line, text } of lines)
      if (line !== expected + 1 || text !== textOf(expected) || (expected += 10) > 100_000) break;
    expect(expected).toBe(100_005);
  });

  test.skipIf(process.platform !== 'linux').for(['abort', 'break'])(
    'lets go of a busy file and of the signal at %s',
    async (how, context) => {
      const path = write(`${how}.log`, logOf(10_000));
      const writer = setInterval(() => appendFileSync(path, logOf(20)), 1);
      context.onTestFinished(() => clearInterval(writer));
      const isOpen = () =>
        readdirSync('/proc/self/fd').some((descriptor) => {
          try {
            return readlinkSync(`/proc/self/fd/${descriptor}`) === path;
          } catch {
            return false;
          }
        });
      for (let round = 0; round < 20; round++) {
        const { lines, next, controller } = start(path, '', TOP, context.onTestFinished);
        await next();
        expect(isOpen()).toBe(true);
        if (how === 'break') await lines.return();
        else {
          controller.abort();
          await expect(next()).rejects.toThrow(/abort/);
        }
        await vi.waitUntil(
          () => getEventListeners(controller.signal, 'abort').length === 0,
          20_000,
        );
      }
      await vi.waitUntil(() => !isOpen(), 20_000);
    },
  );

  test('reports a file that is not there', async (context) => {
    const { next } = start(join(folder, 'absent'), 'a', TOP, context.onTestFinished);
    await expect(next()).rejects.toThrow(/ENOENT/);
  });
});
