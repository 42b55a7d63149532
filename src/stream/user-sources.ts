// A user's web stream, Blob, Node stream or iterable, as a source.

import { classOf, wrongType } from '../core/arguments.js';
import { viewBytes } from '../core/bytes.js';
import { isBlob, quietly, type Source } from './source.js';
import { Turns } from './turns.js';
import type { TextSource, WebStream } from './types.js';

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

/** Throws a `TypeError` for what cannot be a chunk. */
type Check<Chunk> = (chunk: unknown) => Chunk;

export function checkBytes(chunk: unknown): Uint8Array {
  return viewBytes(chunk, 'chunk');
}

/** Takes the source over. Nothing is read or locked until the first `read`. */
export function readSource<Chunk>(source: TextSource, check: Check<Chunk>): Source<Chunk> {
  if (ArrayBuffer.isView(source))
    throw wrongType('source', ACCEPTED, source, '. Use findAll or count for bytes in memory');
  if (typeof source === 'object' && source !== null) {
    if ('getReader' in source) return new WebSource(source, check);
    if (Symbol.asyncIterator in source || Symbol.iterator in source)
      return iterableSource(source, check);
    if (typeof source.stream === 'function') return new WebSource(source, check);
  }
  throw wrongType('source', ACCEPTED, source);
}

function iterableSource<Chunk>(
  source: AsyncIterable<unknown> | Iterable<unknown>,
  check: Check<Chunk>,
): Source<Chunk> {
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
    async read(): Promise<Chunk | undefined> {
      let result: IteratorResult<unknown> | undefined;
      try {
        result = await open().next();
      } finally {
        hasEnded = result === undefined || result.done === true;
      }
      return result.done ? undefined : check(result.value);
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

/** Enough for a small file. The buffer grows when a read fills it. */
const FIRST_BUFFER_SIZE = 64 * 1024;
/** Chromium reads a file no faster with a larger one. */
const MAX_BUFFER_SIZE = 1024 * 1024;

type Reader = ReturnType<WebStream['getReader']>;
type ReadResult = Awaited<ReturnType<Reader['read']>>;

/** Chromium collects a BYOB reader that only its own pending read refers to, and the read never settles. */
const waitingReaders = new Set<Reader>();

/** It reads through a reader, since in Safari a `ReadableStream` long was not iterable. */
class WebSource<Chunk> implements Source<Chunk> {
  private reader: Reader | undefined;
  /** Present for a `Blob`, whose stream fills it again and again instead of making each chunk. */
  private buffer: ArrayBuffer | undefined;
  private endPendingRead: ((result: ReadResult) => void) | undefined;

  constructor(
    private readonly source: WebStream | { stream(): WebStream },
    private readonly check: Check<Chunk>,
  ) {}

  async read(): Promise<Chunk | undefined> {
    const reader = (this.reader ??= this.open());
    const { done, value } = await (this.buffer
      ? this.readInto(this.buffer, reader)
      : reader.read());
    return done ? undefined : this.check(value);
  }

  private async readInto(buffer: ArrayBuffer, reader: Reader): Promise<ReadResult> {
    waitingReaders.add(reader);
    // With no minimum, the read gives whatever has come, so a slow source is not held back.
    const result = await new Promise<ReadResult>((resolve, reject): void => {
      this.endPendingRead = resolve;
      (reader as unknown as ReadableStreamBYOBReader)
        .read(new Uint8Array(buffer))
        .then(resolve, reject);
    }).finally((): boolean => waitingReaders.delete(reader));
    if (result.done) return result;
    const { length, buffer: returned } = result.value as Uint8Array<ArrayBuffer>;
    const shouldGrow = length === returned.byteLength && length < MAX_BUFFER_SIZE;
    this.buffer = shouldGrow ? new ArrayBuffer(4 * length) : returned;
    return result;
  }

  close(reason: unknown): Promise<void> | undefined {
    const { source } = this;
    const reader = this.reader ?? ('getReader' in source ? source.getReader() : undefined);
    const cancelled = quietly(() => reader?.cancel(reason));
    reader?.releaseLock();
    // Another stream may never settle: a branch of a tee waits for the other branch.
    return isBlob(source) ? cancelled : undefined;
  }

  /**
   * Only a `Blob` is read into our buffer. Another stream may be the branch of a tee, and such a read of that never
   * settles if the source closes without answering it.
   */
  private open(): Reader {
    const { source } = this;
    const stream = 'getReader' in source ? source : source.stream();
    if (!isBlob(source)) return stream.getReader();
    let reader: ReadableStreamBYOBReader;
    try {
      reader = (stream as ReadableStream<Uint8Array>).getReader({ mode: 'byob' });
    } catch {
      return stream.getReader();
    }
    if (classOf(reader) === 'ReadableStreamBYOBReader') {
      this.buffer = new ArrayBuffer(FIRST_BUFFER_SIZE);
      // A host that closes without answering the pending request would leave that read hanging.
      quietly(async (): Promise<void> => {
        await reader.closed;
        await new Turns().give();
        this.endPendingRead?.({ done: true });
      });
    }
    return reader as unknown as Reader;
  }
}
