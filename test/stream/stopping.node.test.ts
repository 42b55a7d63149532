// Each kind of source, by each way for a search to end. Vitest fails on any error that leaks.

import { once } from 'node:events';
import { createReadStream, existsSync, readdirSync, readlinkSync } from 'node:fs';
import { createServer, request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { describe, expect, onTestFinished, test } from 'vitest';
import { countStream, searchLines, searchStream } from '../../src/stream/index.js';
import { collect, watchedStream } from '../support/chunks.js';
import { utf8 } from '../support/data.js';
import { temporaryFolder } from '../support/processes.js';
import { reads } from '../support/watch-reads.js';

const { searchFile, searchFileLines } = await import('../../src/node/index.js');
const { folder, write } = temporaryFolder();
const LINE = 'a needle\n';
const CHUNKS = 20;
const FAILURE = new Error('EIO');
const isOpen = (path) =>
  existsSync('/proc/self/fd') &&
  readdirSync('/proc/self/fd').some(
    (name) => existsSync(`/proc/self/fd/${name}`) && readlinkSync(`/proc/self/fd/${name}`) === path,
  );

/** Gives the chunks of a source that fails after its first one, or does not. */
function* chunks(fails, watch = {}) {
  watch.isRunning = true;
  try {
    for (let count = 0; count < CHUNKS; count++) {
      if (fails && count === 1) throw FAILURE;
      yield utf8(LINE);
    }
  } finally {
    watch.isRunning = false;
  }
}

function webStream(fails, type) {
  const iterator = chunks(fails);
  const pull = (controller) => {
    const { done, value } = iterator.next();
    if (done) controller.close();
    else controller.enqueue(value);
  };
  // It never confirms a cancel, and as a stream of bytes it closes without answering the last request.
  const watch = { cancelled: false };
  const cancel = () => new Promise(() => (watch.cancelled = true));
  return Object.assign(watch, {
    stream: new ReadableStream({ type, pull, cancel }, { highWaterMark: 0 }),
  });
}

const fromWeb = (type) => (fails) => {
  const watch = webStream(fails, type);
  const check = (hasEnded) =>
    expect([watch.stream.locked, watch.cancelled]).toEqual([false, !hasEnded]);
  return { source: watch.stream, check };
};

const fromGenerator = (wrap) => (fails) => {
  const watch = {};
  const source = wrap(chunks(fails, watch));
  const check = async () =>
    expect([(await source.next()).done, watch.isRunning ?? false]).toEqual([true, false]);
  return { source, check };
};

/** Each gives a source, and a check of what must be true of it afterwards. */
const SOURCES = {
  'a web stream': fromWeb(undefined),
  'a web stream of bytes': fromWeb('bytes'),
  "a tee's branch"(fails) {
    const [source, other] = webStream(fails).stream.tee();
    return {
      source,
      check: async () => fails || expect((await collect(other)).length).toBe(CHUNKS),
    };
  },
  'a Blob'(fails) {
    const source = new Blob([...chunks(false)]);
    if (fails) source.stream = () => webStream(true).stream.pipeThrough(new TransformStream());
    return { source, check: () => expect(source.size).toBe(CHUNKS * LINE.length) };
  },
  'a Node stream'(fails) {
    const source = Readable.from(chunks(fails), { highWaterMark: 1 });
    return { source, check: () => expect(source.destroyed).toBe(true) };
  },
  'a generator': fromGenerator((iterator) => iterator),
  'an async generator': fromGenerator(async function* (iterator) {
    yield* iterator;
  }),
  async 'an http request'(fails, willEnd) {
    const server = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    const client = httpRequest({
      host: '127.0.0.1',
      port: server.address().port,
      method: 'POST',
    }).on('error', () => {});
    client[willEnd ? 'end' : 'write'](LINE.repeat(CHUNKS));
    const [source, response] = await once(server, 'request');
    if (fails) setTimeout(() => source.destroy(FAILURE), 5);
    const check = async () => {
      response.writeHead(408).end();
      if (!fails) expect((await once(client, 'response'))[0].statusCode).toBe(408);
    };
    return { source, check };
  },
  'a file'(fails) {
    const source = write('log', LINE.repeat(CHUNKS));
    reads.failFrom = fails ? 0 : Infinity;
    return { source, check: () => expect(isOpen(source)).toBe(false) };
  },
};

const thrower = () => {
  throw FAILURE;
};
const WAYS = {
  'the end': async (search) => expect((await collect(search())).length).toBe(CHUNKS),
  'a limit': async (search) => expect((await collect(search({ limit: 1 }))).length).toBe(1),
  'a limit of 0': async (search) => expect(await collect(search({ limit: 0 }))).toEqual([]),
  async 'a break'(search) {
    for await (const _ of search()) break;
  },
  'a return before the first next': async (search) =>
    expect((await search().return()).done).toBe(true),
  'a throw before the first next': (search) =>
    expect(search().throw(FAILURE)).rejects.toBe(FAILURE),
  'an abort before': (search) =>
    expect(collect(search({ signal: AbortSignal.abort('why') }))).rejects.toBe('why'),
  async 'an abort during'(search) {
    const controller = new AbortController();
    const items = search({ signal: controller.signal });
    await items.next();
    controller.abort('why');
    await expect(items.next()).rejects.toBe('why');
  },
  "the source's error": (search) => expect(collect(search())).rejects.toThrow('EIO'),
  'a callback that throws': (search) =>
    expect(collect(search({ onProgress: thrower }))).rejects.toBe(FAILURE),
};

describe.each(Object.keys(SOURCES))('%s', (kind) => {
  const functions = kind === 'a file' ? [searchFile, searchFileLines] : [searchStream, searchLines];
  test.each(Object.keys(WAYS))('after %s', async (way) => {
    for (const search of functions) {
      const fails = way === "the source's error";
      const { source, check } = await SOURCES[kind](fails, way === 'the end');
      await WAYS[way]((options) => search(source, 'needle', options));
      await check(fails || way === 'the end');
    }
  });
});

test('a timeout on a stalled request leaves the server able to answer', async () => {
  const { source, check } = await SOURCES['an http request'](false, false);
  await expect(countStream(source, 'x', { signal: AbortSignal.timeout(10) })).rejects.toThrow(
    /timeout/,
  );
  await check();
});

test('a stopped Node stream is closed, and its late error goes nowhere', async () => {
  const missing = createReadStream(join(folder, 'missing'));
  await expect(countStream(missing, 'x', { signal: AbortSignal.abort('why') })).rejects.toBe('why');
  const path = write('unread', LINE);
  const unread = createReadStream(path);
  await searchStream(unread, 'x').return();
  await expect
    .poll(() => [missing.closed, unread.closed, isOpen(path)])
    .toEqual([true, true, false]);
});

test('a return ends a next that is waiting', async () => {
  const source = watchedStream(() => {});
  const offsets = searchStream(source.stream, 'a');
  const waiting = offsets.next();
  await new Promise((resolve) => setTimeout(resolve));
  await offsets.return();
  expect([(await waiting).done, source.cancelled, source.stream.locked]).toEqual([
    true,
    true,
    false,
  ]);
});

test('an abort while a file is being opened closes it', async () => {
  const [path, controller] = [write('opening', LINE), new AbortController()];
  const waiting = searchFileLines(path, 'a', { signal: controller.signal }).next();
  controller.abort('why');
  await expect(waiting).rejects.toBe('why');
  expect(isOpen(path)).toBe(false);
});
