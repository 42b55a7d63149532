import { once } from 'node:events';
import { createServer } from 'node:http';
import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { replaceAll } from '../../src/index.js';
import {
  countStream,
  Replacer,
  ReplaceStream,
  SplitStream,
  Splitter,
} from '../../src/stream/index.js';
import { pushAll, transform } from '../support/chunks.js';

const chunks = (...texts) => Readable.from(texts.map((text) => Buffer.from(text)));

test("both transforms work in Node's pipeline, which passes on their errors", async () => {
  const run = async (...transforms) => {
    const records = [];
    await pipeline(chunks('a-b;c', '-;', ';d'), ...transforms, async (source) => {
      for await (const record of source) records.push(Buffer.from(record).toString());
    });
    return records;
  };
  expect(await run(new ReplaceStream('-', '++'), new SplitStream(';'))).toEqual([
    'a++b',
    'c++',
    '',
    'd',
  ]);
  await expect(run(new SplitStream(';', { maxRecordLength: 1 }))).rejects.toThrow(
    /maxRecordLength/,
  );
});

test.each([0, 1])('a limit of %i destroys a Node stream', async (limit) => {
  const source = chunks('a', 'a', 'a');
  expect([await countStream(source, 'a', { limit }), source.destroyed]).toEqual([limit, true]);
});

test('an abort destroys a stalled Node stream, and an error of one is passed on', async () => {
  const [stalled, failing] = [new PassThrough(), new PassThrough()];
  await expect(countStream(stalled, 'a', { signal: AbortSignal.timeout(5) })).rejects.toThrow(
    /timeout/,
  );
  expect(stalled.destroyed).toBe(true);
  const counting = countStream(failing, 'a');
  failing.destroy(new Error('reset by peer'));
  await expect(counting).rejects.toThrow('reset by peer');
});

test('an HTTP upload is searched as it arrives, and can be answered after a limit', async () => {
  const server = createServer(async (request, response) => {
    const limit = Number(request.url.slice(1));
    response.end(`${await countStream(request, 'needle', { limit })}`);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const upload = async (limit, body) =>
    (
      await fetch(`http://127.0.0.1:${server.address().port}/${limit}`, { method: 'POST', body })
    ).text();
  expect(await upload(Infinity, 'a needle, '.repeat(300_000))).toBe('300000');
  expect(await upload(1, 'needle needle')).toBe('1');
});

describe.each([
  ['Buffer', (text) => Buffer.from(text)],
  ['Uint8Array', (text) => new TextEncoder().encode(text)],
])('chunks of the class %s', (name, encode) => {
  const pushed = ['a;b', 'c;', '', ';d'].map(encode);
  const classesOf = (pieces) => pieces.map(({ constructor: own }) => own.name);

  test('give records of that class', async () => {
    const given = pushAll(new Splitter(';'), pushed).flat();
    const read = await transform(new SplitStream(';'), pushed);
    expect(classesOf([...given, ...read])).toEqual(Array(8).fill(name));
  });

  test('give a replacement function the match that it gets in memory', async () => {
    const replace = (match) => `[${match}]`;
    const expected = name === 'Buffer' ? 'a;[bc];;d' : 'a;[98,99];;d';
    const outputs = [
      [replaceAll(encode('a;bc;;d'), 'bc', replace)],
      pushAll(new Replacer('bc', replace), pushed),
      await transform(new ReplaceStream('bc', replace), pushed),
    ];
    expect(outputs.map((pieces) => `${Buffer.concat(pieces)}`)).toEqual(Array(3).fill(expected));
  });
});
