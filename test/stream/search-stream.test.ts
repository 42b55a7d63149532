import { expect, test } from 'vitest';
import { countStream, searchLines, searchStream } from '../../src/stream/index.js';
import { collect, cut, watchedStream } from '../support/chunks.js';
import { utf8 } from '../support/data.js';

const BYTES = utf8('abababa');
const endless = () => watchedStream((controller) => controller.enqueue(utf8('.a.a')));
const fate = ({ cancelled, stream }) => ({ cancelled, locked: stream.locked });
const RELEASED = { cancelled: true, locked: false };

test.each(
  Object.entries({
    'a Blob': () => new Blob([BYTES]),
    'a File': () => new File([BYTES], 'file'),
    'a response body': () => new Response(BYTES).body,
    'a stream that is not iterable': () =>
      watchedStream((controller, at) =>
        at < 7 ? controller.enqueue(BYTES.slice(at, at + 1)) : controller.close(),
      ).stream,
    'an array': () => [BYTES.slice(0, 2).buffer, new Uint8Array(), new DataView(BYTES.buffer, 2)],
    'a generator that reuses its buffer': () => cut(BYTES, [2]),
    'an async generator': async function* () {
      yield* cut(BYTES, [3]);
    },
  }),
)('%s is a source', async (_, create) => {
  expect(await collect(searchStream(create(), 'aba'))).toEqual([0, 2, 4]);
  expect(await countStream(create(), 'ABA', { overlapping: false, ignoreCase: true })).toBe(2);
});

test('onProgress hears the bytes read so far', async () => {
  const heard = [];
  await countStream(cut(BYTES, [3]), 'a', { onProgress: (bytesRead) => heard.push(bytesRead) });
  expect(heard).toEqual([3, 6, 7]);
});

test('a break cancels the source, which was read no further than needed', async () => {
  const source = endless();
  for await (const offset of searchStream(source.stream, 'a')) if (offset === 5) break;
  expect([fate(source), source.pulls]).toEqual([RELEASED, 2]);
});

test.each([0, 1, 4])('a limit of %i cancels the source', async (limit) => {
  const [first, second] = [endless(), endless()];
  expect(await collect(searchStream(first.stream, 'a', { limit }))).toEqual(
    [1, 3, 5, 7].slice(0, limit),
  );
  expect(await countStream(second.stream, 'a', { limit })).toBe(limit);
  expect([fate(first), fate(second), first.pulls]).toEqual([
    RELEASED,
    RELEASED,
    Math.ceil(limit / 2),
  ]);
});

test('a limit ends a generator', async () => {
  let hasEnded = false;
  function* source() {
    try {
      while (true) yield BYTES;
    } finally {
      hasEnded = true;
    }
  }
  expect([await countStream(source(), 'a', { limit: 9 }), hasEnded]).toEqual([9, true]);
});

test('an abort ends a stalled read with its reason', async () => {
  const reason = new Error('enough');
  const source = watchedStream(() => {});
  async function* stalled() {
    yield await new Promise(() => {});
  }
  for (const stream of [source.stream, stalled()]) {
    const controller = new AbortController();
    const counting = countStream(stream, 'a', { signal: controller.signal });
    setTimeout(() => controller.abort(reason));
    await expect(counting).rejects.toBe(reason);
  }
  expect([fate(source), source.reason]).toEqual([RELEASED, reason]);
});

test('an abort before the start, or between two offsets of a chunk', async () => {
  const [early, late] = [endless(), endless()];
  await expect(countStream(early.stream, 'a', { signal: AbortSignal.abort('no') })).rejects.toBe(
    'no',
  );
  const controller = new AbortController();
  const offsets = searchStream(late.stream, 'a', { signal: controller.signal });
  await offsets.next();
  controller.abort('stop');
  expect([fate(early), early.pulls, fate(late)]).toEqual([RELEASED, 0, RELEASED]);
  await expect(offsets.next()).rejects.toBe('stop');
});

test("a source's error comes after the matches before it", async () => {
  const failure = new Error('disk on fire');
  const { stream } = watchedStream((controller, at) =>
    at ? controller.error(failure) : controller.enqueue(utf8('a')),
  );
  const offsets = searchStream(stream, 'a');
  expect((await offsets.next()).value).toBe(0);
  await expect(offsets.next()).rejects.toBe(failure);
  expect(stream.locked).toBe(false);
});

test('a chunk that is not bytes is named, and cancels the source', async () => {
  const source = watchedStream((controller) => controller.enqueue('text'));
  await expect(countStream(source.stream, 'a')).rejects.toThrow(
    expect.objectContaining({
      name: 'TypeError',
      message: expect.stringMatching(/chunk must be bytes.*string/),
    }),
  );
  expect(fate(source)).toEqual(RELEASED);
});

test('bad arguments fail at the call, and leave the source alone', async () => {
  const source = endless();
  expect(() => searchStream(source.stream, '')).toThrow(RangeError);
  expect(() => searchStream(source.stream, 'a', { signal: {} })).toThrow(
    /signal must be an AbortSignal/,
  );
  expect(() => searchStream(source.stream, 'a', { onProgress: 1 })).toThrow(
    /onProgress must be a function/,
  );
  expect(() => searchStream(BYTES, 'a')).toThrow(/source must be.*Use findAll/);
  for (const other of [null, 'text', {}])
    await expect(countStream(other, 'a')).rejects.toThrow(/source must be/);
  expect(fate(source)).toEqual({ cancelled: false, locked: false });
});

test('timers fire during a long search of chunks that are all at hand', async () => {
  const chunk = new Uint8Array(2 ** 26).fill(97);
  function* forever() {
    while (true) yield chunk;
  }
  const heard = [];
  const options = {
    engine: 'js',
    signal: AbortSignal.timeout(20),
    onProgress: (read) => heard.push(read),
  };
  await expect(countStream(forever(), 'aa', options)).rejects.toMatchObject({
    name: 'TimeoutError',
  });
  // Not even the first chunk was finished.
  expect(heard).toEqual([]);
});

test.each([searchStream, searchLines])(
  'a source of only empty chunks can be aborted',
  async (search) => {
    function* empty() {
      while (true) yield new Uint8Array();
    }
    await expect(
      collect(search(empty(), 'a', { signal: AbortSignal.timeout(5) })),
    ).rejects.toMatchObject({ name: 'TimeoutError' });
  },
);

test('calls of next that do not wait for each other get the matches in order', async () => {
  const offsets = searchStream([utf8('a'.repeat(600)), utf8('aa')], 'a');
  const first = await offsets.next();
  const rest = await Promise.all(Array.from({ length: 602 }, () => offsets.next()));
  expect([first, ...rest].map(({ value }) => value)).toEqual([...Array(602).keys(), undefined]);
});

test('with text, offsets count code units', async () => {
  const chunks = ['😀 o', utf8('k é').subarray(0, 3), utf8('é ok').subarray(1)];
  expect(await collect(searchStream(chunks, 'ok', { text: true }))).toEqual([3, 8]);
  expect(await countStream(chunks, 'é', { text: true })).toBe(1);
});

function canMakeByteStream() {
  try {
    return Boolean(new ReadableStream({ type: 'bytes' }));
  } catch {
    return false;
  }
}

// WebKit has no such streams.
test.runIf(canMakeByteStream())(
  'a branch of a stream of bytes ends, though its source closes without answering',
  async () => {
    const chunks = ['a nee', 'dle'].map(utf8);
    async function pull(controller) {
      await new Promise((resolve) => setTimeout(resolve, 1));
      if (chunks.length > 0) controller.enqueue(chunks.shift());
      else controller.close();
    }
    const [branch, other] = new ReadableStream({ type: 'bytes', pull }).tee();
    expect(await collect(searchStream(branch, 'needle'))).toEqual([2]);
    expect(await countStream(other, 'e')).toBe(3);
  },
);

test.runIf(canMakeByteStream())(
  'a Blob is read into one buffer, and a slow one is not held back',
  async () => {
    const sizes = [];
    const pull = ({ byobRequest }) => {
      if (sizes.push(byobRequest.view.buffer.byteLength) > 2) return;
      byobRequest.view.set(utf8('.a'));
      byobRequest.respond(2);
    };
    const stream = () => new ReadableStream({ type: 'bytes', pull });
    const offsets = searchStream(Object.assign(new Blob([]), { stream }), 'a');
    expect([(await offsets.next()).value, (await offsets.next()).value]).toEqual([1, 3]);
    expect(sizes).toEqual([65_536, 65_536]);
    await offsets.return();
  },
);
