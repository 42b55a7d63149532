// Text that can be read by position: a regular file or a `Blob`.

import type { Range } from '../finder/request.js';
import { classOf } from '../input/errors.js';
import type { ChunkReader, ReadResult } from './source.js';

/** A `Blob` is read no faster in larger pieces. */
const BLOB_PIECE = 1024 * 1024;
/** Most lines end within this. Each further read is twice as long. */
const FIRST_OVERRUN = 512;

export interface Seekable {
  readonly size: number;
  /** Its chunks are `Uint8Array`s. */
  read(range: Range): ChunkReader;
}

export function seekableOf(source: unknown): Seekable | undefined {
  if (!/^(Blob|File)$/.test(classOf(source))) return undefined;
  const blob = source as Blob;
  return {
    size: blob.size,
    read({ start, end }: Range): ChunkReader {
      const stop = Math.min(end, blob.size);
      let position = start;
      return {
        async read(): Promise<ReadResult> {
          if (position >= stop) return { done: true };
          const piece = blob.slice(position, (position = Math.min(position + BLOB_PIECE, stop)));
          return { value: new Uint8Array(await piece.arrayBuffer()) };
        },
        close(): void {},
      };
    },
  };
}

/** Reads from `start` to the text's end, but past `end` only a little ahead of what is asked for. */
export function readPast(seekable: Seekable, start: number, end: number): ChunkReader {
  let position = start;
  let overrun = FIRST_OVERRUN;
  let stop = Math.max(start, end) + overrun;
  let reader = seekable.read({ start, end: stop });
  let isClosed = false;
  return {
    async read(): Promise<ReadResult> {
      if (position === stop) {
        await reader.close(undefined);
        if (isClosed) return { done: true };
        stop += overrun *= 2;
        reader = seekable.read({ start: position, end: stop });
      }
      const result = await reader.read();
      if (!result.done) position += (result.value as Uint8Array).length;
      return result;
    },
    close(reason: unknown): void | Promise<void> {
      isClosed = true;
      return reader.close(reason);
    },
  };
}
