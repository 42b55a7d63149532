// A source gives chunks, asynchronously. This file has what all sources share, and reading by position.

import type { Range } from '../finder/request.js';
import { classOf } from '../input/arguments.js';
import { ByteQueue, type Text, viewBytes } from '../input/bytes.js';
import { type Source, Turns } from './reading.js';
import type { WatchOptions } from './types.js';

export interface ReadResult {
  done?: boolean | undefined;
  value?: unknown;
}

/** What gives chunks as they come, unchecked. */
export interface ChunkReader {
  /** The chunk need only stay valid until the next call. */
  read(): Promise<ReadResult>;
  close: Source<unknown>['close'];
}

/** Checks a reader's chunks, and reports progress. */
export class ChunkSource<Chunk extends Text = Uint8Array> implements Source<Chunk> {
  private readonly reader: ChunkReader;
  private readonly onProgress: WatchOptions['onProgress'];
  private readonly check: (chunk: unknown) => Chunk;
  private peeked: Chunk | undefined = undefined;
  private lengthRead: number = 0;
  private hasEnded: boolean = false;

  constructor(
    reader: ChunkReader,
    onProgress?: WatchOptions['onProgress'],
    check: (chunk: unknown) => Chunk = (chunk: unknown) => viewBytes(chunk, 'chunk') as Chunk,
  ) {
    this.reader = reader;
    this.onProgress = onProgress;
    this.check = check;
  }

  /** The first bytes, once `suffice` is content with them or there are no more. Before any `read`. */
  async peek(this: ChunkSource, suffice: (head: Uint8Array) => boolean): Promise<Uint8Array> {
    const gathered = new ByteQueue();
    const turns = new Turns();
    let head = (await this.read()) ?? gathered.view();
    while (!this.hasEnded && !suffice(head)) {
      // The next read may overwrite the last chunk.
      if (gathered.length === 0) gathered.append(head);
      if (turns.isDue) await turns.give();
      const more = await this.read();
      if (more) gathered.append(more);
      head = gathered.view();
    }
    return (this.peeked = head);
  }

  async read(): Promise<Chunk | undefined> {
    const { peeked } = this;
    this.peeked = undefined;
    if (peeked !== undefined) return peeked;
    const result = this.hasEnded ? undefined : await this.reader.read();
    this.hasEnded ||= Boolean(result?.done);
    if (this.hasEnded) return undefined;
    const chunk = this.check(result?.value);
    this.lengthRead += chunk.length;
    return chunk;
  }

  consumed(): void {
    this.onProgress?.(this.lengthRead);
  }

  close(reason: unknown): void | Promise<void> {
    this.hasEnded = true;
    return this.reader.close(reason);
  }
}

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
