import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { PassThrough, Readable, Transform } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createReplaceStream, createSplitStream } from '../../src/node/index.js';
import { compileSet } from '../../src/set/index.js';
import { chunkSizes, collect, cut } from '../support/chunks.js';
import { scaled, utf8 } from '../support/data.js';
import { setCases } from '../support/set-cases.js';

const FAILURE = new Error('no');
const through = (chunks, transform) => collect(Readable.from(chunks).pipe(transform));

test('any cutting gives the result in memory, as Buffers or as strings', () =>
  fc.assert(
    fc.asyncProperty(
      setCases(6, 60),
      chunkSizes,
      fc.boolean(),
      async ({ text, needles }, sizes, batch) => {
        const set = compileSet(needles);
        const chunks = Array.from(cut(utf8(text), sizes), (chunk) => Buffer.from(chunk));
        for (const isText of [false, true]) {
          const isKind = isText ? (piece) => typeof piece === 'string' : Buffer.isBuffer;
          const pieces = await through(
            chunks,
            createReplaceStream(set, '*', { merge: true, text: isText }),
          );
          const records = (
            await through(chunks, createSplitStream(set, { batch, text: isText }))
          ).flat();
          expect([...pieces, ...records].every(isKind)).toBe(true);
          expect(isText ? pieces.join('') : `${Buffer.concat(pieces)}`).toBe(
            set.replaceAll(text, '*', { merge: true }),
          );
          expect(records.map(String)).toEqual(set.split(text));
        }
      },
    ),
    { numRuns: scaled(100) },
  ));

test.each([false, true])(
  'written strings are taken as Node takes them, with text: %s',
  async (text) => {
    const stream = createSplitStream(';', { text });
    expect(stream).toBeInstanceOf(Transform);
    stream.write('é;');
    stream.write('613b', 'hex');
    stream.end('b');
    expect((await collect(stream)).map(String)).toEqual(['é', 'a', 'b']);
  },
);

test('with text, a surrogate pair may be cut between two writes', async () => {
  const source = Readable.from(['a\ud83d', '\ude00\ud83d', '\ude01']);
  const asBytes = source
    .pipe(createReplaceStream('😀', '🙂', { text: true }))
    .pipe(new PassThrough());
  expect(`${Buffer.concat(await collect(asBytes))}`).toBe('a🙂😁');
});

test('all records before one that is too long are read before the error, however slowly', async () => {
  const stream = createSplitStream(';', { maxRecordLength: 3 });
  stream.write(`${'ok;'.repeat(100)}too long;more;`);
  let count = 0;
  const read = async () => {
    for await (const _ of stream) if (++count % 10 === 0) await setTimeout(1);
  };
  await expect(read()).rejects.toThrow(/maxRecordLength/);
  expect([count, stream.destroyed]).toEqual([100, true]);
});

test("a function's error comes after the output before it, and ends the pipeline", async () => {
  const source = new PassThrough();
  source.write('a x b x c');
  const replace = (_, offset) => {
    if (offset > 2) throw FAILURE;
    return 'y';
  };
  let output = '';
  const stream = createReplaceStream('x', replace).on('data', (piece) => (output += piece));
  await expect(pipeline(source, stream, new PassThrough().resume())).rejects.toBe(FAILURE);
  expect([output, source.destroyed]).toEqual(['a y b ', true]);
});

test("the source's error destroys the transform, which gives nothing that it held back", async () => {
  const [source, stream] = [new PassThrough(), createReplaceStream('secret', '*')];
  const running = pipeline(source, stream, new PassThrough());
  const first = once(stream, 'data');
  source.write('a secr');
  expect(`${(await first)[0]}`).toBe('a ');
  source.destroy(FAILURE);
  await expect(running).rejects.toBe(FAILURE);
  expect([stream.destroyed, stream.read()]).toEqual([true, null]);
});

test('one chunk makes no more than its reader takes, and a destroy stops it', async () => {
  let calls = 0;
  const stream = createReplaceStream('a', () => Buffer.alloc(100_000, ++calls));
  stream.write('a'.repeat(10_000));
  await setTimeout(10);
  stream.destroy();
  await once(stream, 'close');
  expect([calls > 0, calls < 5]).toEqual([true, true]);
});

describe.each([0, 1, 100_000])('highWaterMark %i', (highWaterMark) => {
  const marksOf = (stream) => [stream.readableHighWaterMark, stream.writableHighWaterMark];

  test.each([{}, { text: true }, { batch: true }])(
    'is what it is to a plain Transform, and changes no result, with %j',
    async (more) => {
      const options = { ...more, highWaterMark };
      const streams = [createReplaceStream(';', '+', options), createSplitStream(';', options)];
      expect(streams.map(marksOf)).toEqual(
        [false, true].map((readableObjectMode) =>
          marksOf(new Transform({ highWaterMark, readableObjectMode })),
        ),
      );
      const [pieces, records] = await Promise.all(
        streams.map((stream) => through(['a;b', '', 'c', ';;d;e'], stream)),
      );
      expect([pieces.join(''), records.flat().join()]).toEqual(['a+bc++d+e', 'a,bc,,d,e']);
    },
  );

  test.each(['for await', 'data'])('loses nothing before an error, read by %s', async (reader) => {
    const [stream, items] = [createSplitStream(';', { highWaterMark, maxRecordLength: 3 }), []];
    Readable.from(['a;b;', 'c;d;too long']).pipe(stream);
    await expect(READERS[reader](stream, items)).rejects.toThrow(/maxRecordLength/);
    expect(items.join('')).toBe('abcd');
  });
});

test('highWaterMark bounds the records that wait, and a bad one is refused', async () => {
  const stream = createSplitStream(';', { highWaterMark: 3 });
  stream.write('a;'.repeat(100));
  await setTimeout(1);
  expect(stream.readableLength).toBe(3);
  for (const highWaterMark of [-1, '9', 1.5]) {
    const refusal = {
      code: 'ERR_INVALID_ARG_VALUE',
      message: expect.stringMatching(/highWaterMark/i),
    };
    for (const create of [createSplitStream.bind(0, ';'), createReplaceStream.bind(0, ';', '')])
      expect(() => create({ highWaterMark })).toThrow(expect.objectContaining(refusal));
  }
});

/** Serves `chunks` times 64 KiB through the transform, and tells how far its source has got. */
async function serve(chunks, ...transforms) {
  const state = { produced: 0 };
  function* body() {
    while (state.produced++ < chunks) yield Buffer.alloc(65_536, 'http://a.b/cde\r\n');
  }
  const server = createServer((_, response) => {
    state.source = Readable.from(body(), { objectMode: false });
    state.outcome = pipeline(state.source, ...transforms, response).catch((error) => error.code);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const [response] = await once(
    get({ host: '127.0.0.1', port: server.address().port }),
    'response',
  );
  return { state, response };
}

const PROXIES = {
  replacing: () => createReplaceStream('http://', 'https://'),
  splitting: () => createSplitStream('\r\n'),
};

test('behind a server, a slow client holds the source back and still gets everything', async () => {
  const { state, response } = await serve(600, PROXIES.replacing());
  await setTimeout(300);
  expect(state.produced).toBeLessThan(300);
  let length = 0;
  for await (const chunk of response) length += chunk.length;
  expect([length, await state.outcome]).toEqual([600 * 4096 * 17, undefined]);
});

test.each(Object.keys(PROXIES))('behind a server, a client that leaves ends %s', async (job) => {
  const stream = PROXIES[job]();
  const { state, response } = await serve(100_000, stream);
  await once(response, 'data');
  response.destroy();
  expect([await state.outcome, stream.destroyed, state.source.destroyed]).toEqual([
    'ERR_STREAM_PREMATURE_CLOSE',
    true,
    true,
  ]);
});

/** Adds what is read to `items`, and settles when the stream does. */
const READERS = {
  async 'for await'(stream, items) {
    for await (const item of stream) items.push(item);
  },
  data: (stream, items) => finished(stream.on('data', (item) => items.push(item))),
  'read of more than will come': (stream, items) =>
    finished(
      stream.on('readable', () => {
        for (let item = stream.read(1000); item !== null; item = stream.read(1000))
          items.push(item);
      }),
    ),
};

describe.each(Object.keys(READERS))('piped, and read by %s', (reader) => {
  test.each([false, true])(
    'all that precedes an error comes first, with text: %s',
    async (text) => {
      const replace = (_, offset) => (offset < 8 ? '-' : expect.fail('thrown'));
      for (const [stream, output, message] of [
        [createSplitStream('\n', { maxRecordLength: 10, text }), 'abcd', /maxRecordLength/],
        [createReplaceStream(compileSet(['\n', 'x']), replace, { text }), 'a-b-c-d-', /thrown/],
      ]) {
        const items = [];
        Readable.from([Buffer.from(`a\nb\nc\nd\n${'x'.repeat(50)}`)]).pipe(stream);
        await expect(READERS[reader](stream, items)).rejects.toThrow(message);
        expect(items.join('')).toBe(output);
      }
    },
  );
});

describe.each(['utf8', 'hex', 'base64', 'latin1'])('setEncoding(%s)', (encoding) => {
  const decoded = (stream) => collect(stream.setEncoding(encoding).end('é;bc;d'));
  const plain = (readableObjectMode, items) =>
    new Transform({
      readableObjectMode,
      transform(_chunk, _encoding, done) {
        for (const item of items) this.push(item);
        done();
      },
    });

  test.each([false, true])(
    'does what it does to a plain Transform, with text: %s',
    async (text) => {
      const records = ['é', 'bc', 'd'].map((record) => (text ? record : Buffer.from(record)));
      expect(await decoded(createSplitStream(';', { text }))).toEqual(
        await decoded(plain(true, records)),
      );
      expect((await decoded(createReplaceStream(';', '+', { text }))).join('')).toBe(
        (await decoded(plain(false, ['é+bc+d']))).join(''),
      );
    },
  );

  test('decodes each record of a batch', async () => {
    expect((await decoded(createSplitStream(';', { batch: true }))).flat()).toEqual(
      ['é', 'bc', 'd'].map((record) => Buffer.from(record).toString(encoding)),
    );
  });
});

test('a set that was compiled with merge hides all of two secrets', async () => {
  const secrets = compileSet(['user-77', '77-hunter2'], { merge: true });
  expect((await through(['user-77-hunter2'], createReplaceStream(secrets, '***'))).join('')).toBe(
    '***',
  );
});

test('a chunk that the host cannot decode is an error of the stream', async () => {
  const stream = createSplitStream('\n', { text: true });
  const decode = vi.spyOn(TextDecoder.prototype, 'decode').mockImplementation(() => {
    throw FAILURE;
  });
  onTestFinished(() => decode.mockRestore());
  stream.write(Buffer.from('ab'));
  expect(await once(stream, 'error')).toEqual([FAILURE]);
});
