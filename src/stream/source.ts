// A source gives chunks, asynchronously. This file has what all sources share: a look at the first bytes,
// progress, and reading by position.

import { classOf } from '../core/arguments.js';
import type { Range } from '../core/options.js';
import { ByteQueue } from '../input/byte-queue.js';
import type { Text } from '../input/text.js';
import { Turns } from './turns.js';
import type { OnProgress } from './types.js';

export interface Closable {
  /**
   * It may be called at any time, even while a read is pending. It resolves when what we opened is closed, and does not
   * wait for what the caller gave us.
   */
  close(reason?: unknown): void | Promise<void>;
}

export interface Source<Chunk = Uint8Array> extends Closable {
  /** The next chunk, or `undefined` at the end. It need only stay valid until the next call. */
  read(): Promise<Chunk | undefined>;
  /** Called when all that came of the latest chunk has been handed out. */
  consumed?(): void;
}

/** A source whose first bytes can be looked at, and whose progress is reported. */
export class WatchedSource<Chunk extends Text = Uint8Array> implements Source<Chunk> {
  private peeked: Chunk | undefined = undefined;
  private lengthRead: number = 0;
  private hasEnded: boolean = false;

  constructor(
    private readonly source: Source<Chunk>,
    private readonly onProgress?: OnProgress,
  ) {}

  /** The first bytes, once `suffice` is content with them or there are no more. Before any `read`. */
  async peek(this: WatchedSource, suffice: (head: Uint8Array) => boolean): Promise<Uint8Array> {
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
    const chunk = this.hasEnded ? undefined : await this.source.read();
    if ((this.hasEnded ||= chunk === undefined)) return undefined;
    this.lengthRead += (chunk as Chunk).length;
    return chunk;
  }

  consumed(): void {
    this.onProgress?.(this.lengthRead);
  }

  close(reason?: unknown): void | Promise<void> {
    this.hasEnded = true;
    return this.source.close(reason);
  }
}

/** A `Blob` is read no faster in larger pieces. */
const BLOB_PIECE = 1024 * 1024;
/** Most lines end within this. Each further read is twice as long. */
const FIRST_OVERRUN = 512;

export interface Seekable {
  readonly size: number;
  read(range: Range): Source;
}

export function isBlob(source: unknown): source is Blob {
  return /^(Blob|File)$/.test(classOf(source));
}

export function seekableOf(blob: Blob): Seekable {
  return {
    size: blob.size,
    read({ start, end }: Range): Source {
      let stop = Math.min(end, blob.size);
      let position = start;
      return {
        async read(): Promise<Uint8Array | undefined> {
          if (position >= stop) return undefined;
          const piece = blob.slice(position, (position = Math.min(position + BLOB_PIECE, stop)));
          return new Uint8Array(await piece.arrayBuffer());
        },
        close: (): void => void (stop = position),
      };
    },
  };
}

/** Reads from `start` to the text's end, but past `end` only a little ahead of what is asked for. */
export function readPast(seekable: Pick<Seekable, 'read'>, start: number, end: number): Source {
  let position = start;
  let overrun = FIRST_OVERRUN;
  let stop = Math.max(start, end) + overrun;
  let source = seekable.read({ start, end: stop });
  let isClosed = false;
  return {
    async read(): Promise<Uint8Array | undefined> {
      if (position === stop) {
        await source.close();
        if (isClosed) return undefined;
        stop += overrun *= 2;
        source = seekable.read({ start: position, end: stop });
      }
      const chunk = await source.read();
      position += chunk?.length ?? 0;
      return chunk;
    },
    close(reason: unknown): void | Promise<void> {
      isClosed = true;
      return source.close(reason);
    },
  };
}

/** Runs `action` now, and ignores its failure. */
export async function quietly(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch {}
}
