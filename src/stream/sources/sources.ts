// Web streams, Blobs, Node streams and iterables, behind one way to read and to cancel.

import { wrongType } from '../../input/errors.js';
import { quietly } from '../reading/reading.js';
import type { TextSource } from '../types.js';
import type { ChunkReader } from './chunk-source.js';
import { WebReader } from './web-reader.js';

const ACCEPTED = 'a ReadableStream, a Blob or an iterable of chunks of bytes';

/** The parts of a Node stream that stopping one needs. */
interface NodeStream {
  on(event: 'error', listener: () => void): unknown;
  destroy(): unknown;
  removeAllListeners(event: 'readable'): unknown;
  resume(): unknown;
  /** Only a request that a server has received has both. */
  method?: unknown;
  httpVersion?: unknown;
}

/** Takes the source over. Nothing is read or locked until the first `read`. */
export function readSource(source: TextSource): ChunkReader {
  if (ArrayBuffer.isView(source)) {
    throw wrongType('source', ACCEPTED, source, '. Use findAll or count for bytes in memory');
  }
  if (typeof source === 'object' && source !== null) {
    if ('getReader' in source) return new WebReader(source);
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return readIterable(source);
    if (typeof source.stream === 'function') return new WebReader(source);
  }
  throw wrongType('source', ACCEPTED, source);
}

export function readIterable(source: AsyncIterable<unknown> | Iterable<unknown>): ChunkReader {
  const stream =
    'destroy' in source && 'on' in source ? (source as unknown as NodeStream) : undefined;
  // Its errors reach the caller through `read`. With no listener, a late one would end the process.
  stream?.on('error', (): void => {});
  let iterator: AsyncIterator<unknown> | Iterator<unknown> | undefined;
  let hasEnded = false;
  const open = (): AsyncIterator<unknown> | Iterator<unknown> =>
    (iterator ??=
      Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]());
  return {
    async read(): Promise<IteratorResult<unknown>> {
      try {
        const result = await open().next();
        hasEnded = result.done === true;
        return result;
      } catch (error) {
        hasEnded = true;
        throw error;
      }
    },
    close(): void {
      if (hasEnded) return;
      if (stream && typeof stream.method === 'string' && stream.httpVersion) discard(stream);
      else {
        // An iterator heeds `return` only between reads, so a stream is stopped directly as well.
        quietly(() => (source as Partial<NodeStream>).destroy?.());
        quietly(() => open().return?.());
      }
    },
  };
}

/** Destroying a request would reset its socket, on which the server has yet to answer. */
function discard(request: NodeStream): void {
  request.removeAllListeners('readable');
  request.resume();
}
