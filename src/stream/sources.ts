// Web streams, Blobs, Node streams and iterables, behind one way to read and to cancel.

import { wrongType } from '../input/errors.js';
import type { Bytes } from '../types.js';

/** A `ReadableStream`, a `Blob` or `File`, or a sync or async iterable, such as a Node stream. */
export type ByteSource =
  WebStream | { stream(): WebStream } | AsyncIterable<Bytes> | Iterable<Bytes>;

/** By shape, since the DOM and Node each declare a `ReadableStream` of their own. */
interface WebStream {
  getReader(): {
    read(): Promise<ReadResult>;
    cancel(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

export interface ReadResult {
  done?: boolean | undefined;
  value?: unknown;
}

export interface ChunkReader {
  /** The chunk need only stay valid until the next call. */
  read(): Promise<ReadResult>;
  /** Stops and releases the source, whether or not it has ended. It waits for no stalled read. */
  close(reason?: unknown): Promise<void>;
}

const ACCEPTED = 'a ReadableStream, a Blob or an iterable of chunks of bytes';

/** Checks the source now, and gives a function that starts to read it. */
export function readSource(source: ByteSource): () => ChunkReader {
  if (ArrayBuffer.isView(source)) {
    throw wrongType('source', ACCEPTED, source, '. Use findAll or count for bytes in memory');
  }
  if (typeof source === 'object' && source !== null) {
    if ('getReader' in source) return (): ChunkReader => readWebStream(source);
    if (Symbol.asyncIterator in source || Symbol.iterator in source) {
      return (): ChunkReader => readIterable(source);
    }
    if (typeof source.stream === 'function') {
      return (): ChunkReader => readWebStream(source.stream());
    }
  }
  throw wrongType('source', ACCEPTED, source);
}

/** Through a reader, since in Safari a `ReadableStream` long was not iterable. */
function readWebStream(stream: WebStream): ChunkReader {
  const reader = stream.getReader();
  return {
    read: (): Promise<ReadResult> => reader.read(),
    close(reason?: unknown): Promise<void> {
      const cancelled = reader.cancel(reason);
      reader.releaseLock();
      return cancelled;
    },
  };
}

export function readIterable(source: AsyncIterable<unknown> | Iterable<unknown>): ChunkReader {
  const iterator =
    Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  let state: 'new' | 'reading' | 'paused' | 'ended' = 'new';
  return {
    async read(): Promise<ReadResult> {
      let result: ReadResult | undefined;
      state = 'reading';
      try {
        return (result = await iterator.next());
      } finally {
        state = result === undefined || result.done ? 'ended' : 'paused';
      }
    },
    async close(): Promise<void> {
      if (state === 'ended') return;
      // A generator heeds `return` only while it is paused, so a Node stream is stopped directly.
      if (state !== 'paused') (source as { destroy?(): void }).destroy?.();
      const returned = Promise.resolve(iterator.return?.());
      if (state === 'reading') returned.catch((): void => {});
      else await returned;
    },
  };
}
