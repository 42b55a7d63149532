import { ByteQueue } from '../input/byte-queue.js';
import { type Text, viewBytes } from '../input/bytes.js';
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
