// Takes a source through a search, for streams and files alike.

import { viewBytes } from '../input/bytes.js';
import type { ChunkSearch } from './chunk-search.js';
import type { Job } from './options.js';
import type { ChunkReader, ReadResult } from './sources.js';

/** Gives the offsets chunk by chunk. The reader is closed on every way out. */
export async function* findInChunks(
  reader: ChunkReader,
  search: ChunkSearch,
  job: Job,
): AsyncGenerator<Float64Array> {
  let last: Float64Array | undefined;
  for await (const chunk of readChunks(reader, search, job)) {
    last = search.findIn(chunk);
    // The source is let go before the last offsets are handed out.
    if (search.isDone) continue;
    if (last.length > 0) yield last;
    last = undefined;
  }
  if (last !== undefined) yield last;
}

export async function countInChunks(
  reader: ChunkReader,
  search: ChunkSearch,
  job: Job,
): Promise<number> {
  for await (const chunk of readChunks(reader, search, job)) search.push(chunk);
  return search.tally.count;
}

async function* readChunks(
  reader: ChunkReader,
  search: ChunkSearch,
  { signal, onProgress }: Job,
): AsyncGenerator<Uint8Array> {
  let closed: Promise<void> | undefined;
  let interrupt: ((reason: unknown) => void) | undefined;
  // A failure to cancel must hide neither the result nor the error that ended the search.
  const close = (): Promise<void> =>
    (closed ??= reader.close(signal?.reason).catch((): void => {}));
  const abort = (): void => {
    interrupt?.(signal?.reason);
    close();
  };
  signal?.addEventListener('abort', abort);
  try {
    signal?.throwIfAborted();
    for (let bytesRead = 0; !search.isDone; ) {
      const { done, value } = await new Promise<ReadResult>((resolve, reject): void => {
        interrupt = reject;
        reader.read().then(resolve, reject);
      });
      signal?.throwIfAborted();
      if (done) break;
      const chunk = viewBytes(value, 'chunk');
      bytesRead += chunk.length;
      yield chunk;
      signal?.throwIfAborted();
      onProgress?.(bytesRead);
      signal?.throwIfAborted();
    }
  } finally {
    signal?.removeEventListener('abort', abort);
    await close();
  }
}
