const BUFFER_SIZE = 1024 * 1024;

/** Kept here, since Chromium collects a BYOB reader that only its own pending read refers to. */
let reader: ReadableStreamBYOBReader;

/**
 * Each chunk is valid until the next is asked for. Chromium reads a file several times as fast into
 * one buffer as into a new one each time. `countStream` and `searchLines` do the same for a `File`.
 */
export async function* readChunks(file: File): AsyncGenerator<Uint8Array> {
  reader = openReader(file.stream());
  for (let buffer = new ArrayBuffer(BUFFER_SIZE); ; ) {
    const { done, value } = await reader.read(new Uint8Array(buffer));
    if (done) return;
    yield value;
    if (value.buffer.byteLength === BUFFER_SIZE) buffer = value.buffer;
  }
}

function openReader(stream: ReadableStream<Uint8Array>): ReadableStreamBYOBReader {
  try {
    return stream.getReader({ mode: 'byob' });
  } catch {
    // A default reader ignores the buffer that it is offered.
    return stream.getReader() as unknown as ReadableStreamBYOBReader;
  }
}
