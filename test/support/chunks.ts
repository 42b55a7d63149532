import fc from 'fast-check';

/** Chunk sizes to cycle through: empty, tiny, and long enough for an engine. */
export const chunkSizes = fc
  .array(fc.oneof(fc.nat(3), fc.nat(20), fc.nat(200)), { minLength: 1, maxLength: 6 })
  .filter((sizes) => sizes.some((size) => size > 0));

/** Cuts bytes into chunks that share one buffer, which is spoilt as soon as each is taken. */
export function* cut(bytes, sizes) {
  const reused = new Uint8Array(Math.max(...sizes)).fill(0x61);
  const views = [];
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const length = Math.min(sizes[turn % sizes.length], bytes.length - at);
    for (let index = 0; index < length; index++) reused[index] = bytes[at++];
    yield (views[length] ??= reused.subarray(0, length));
    for (let index = 0; index < length; index++) reused[index] = 0x61;
  }
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** Writes each chunk only after the last was taken. Pieces are added to `pieces` as they come. */
export async function transform(stream, chunks, pieces = []) {
  const writer = stream.writable.getWriter();
  const write = async () => {
    for (const chunk of chunks) await writer.write(chunk);
    await writer.close();
  };
  const read = stream.readable.pipeTo(
    new WritableStream({ write: (piece) => void pieces.push(piece) }),
  );
  for (const { status, reason } of await Promise.allSettled([read, write()])) {
    if (status === 'rejected') throw reason;
  }
  return pieces;
}

/** An endless web stream that is not iterable, as in older Safari, and that records its fate. */
export function watchedStream(pull) {
  const watch = { pulls: 0, cancelled: false };
  watch.stream = new ReadableStream(
    {
      pull: (controller) => pull(controller, watch.pulls++),
      cancel(reason) {
        Object.assign(watch, { cancelled: true, reason });
      },
    },
    { highWaterMark: 0 },
  );
  Object.defineProperty(watch.stream, Symbol.asyncIterator, { value: undefined });
  return watch;
}

/** What a `Replacer`, a `Splitter` or a `Scanner` gives for each chunk, and at its end. */
export const pushAll = (taker, chunks) => [
  ...Array.from(chunks, (chunk) => taker.push(chunk)),
  taker.end(),
];

/** A text as strings, as bytes, or as bytes after a byte-order mark, cut anywhere. */
export function* textChunks(text, encode, sizes, kind) {
  if (kind % 3 > 0) yield* cut(encode(kind % 3 === 1 ? text : `\ufeff${text}`), sizes);
  else
    for (let at = 0, turn = 0; at < text.length; turn++)
      yield text.slice(at, (at += sizes[turn % sizes.length]));
}
