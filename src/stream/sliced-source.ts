import { viewBytes, viewRange } from '../input/bytes.js';
import { ByteQueue } from './byte-queue.js';
import type { Source } from './reading.js';

/** What gives chunks as they come, unchecked. */
export interface ChunkReader {
  /** The chunk need only stay valid until the next call. */
  read(): Promise<{ done?: boolean | undefined; value?: unknown }>;
  close: Source<unknown>['close'];
}

/** Checks a reader's chunks, gives them in slices of bounded size, and reports progress. */
export class SlicedSource implements Source<Uint8Array> {
  private readonly reader: ChunkReader;
  private readonly sliceSize: number;
  private readonly onProgress: ((bytesRead: number) => void) | undefined;
  private chunk: Uint8Array = new Uint8Array(0);
  private taken: number = 0;
  private bytesRead: number = 0;
  private hasEnded: boolean = false;
  private isClosed: boolean = false;

  constructor(
    reader: ChunkReader,
    sliceSize: number,
    onProgress?: ((bytesRead: number) => void) | undefined,
  ) {
    this.reader = reader;
    this.sliceSize = sliceSize;
    this.onProgress = onProgress;
  }

  /** The first bytes, once `suffice` is content with them or there are no more. Before any `read`. */
  async peek(suffice: (head: Uint8Array) => boolean): Promise<Uint8Array> {
    const gathered = new ByteQueue();
    if (this.chunk.length === 0) this.chunk = (await this.nextChunk()) ?? this.chunk;
    while (!this.hasEnded && !suffice(this.chunk)) {
      // The next read may overwrite the last chunk.
      if (gathered.length === 0) gathered.append(this.chunk);
      const more = await this.nextChunk();
      if (more) gathered.append(more);
      this.chunk = gathered.peek();
    }
    return this.chunk;
  }

  async read(): Promise<Uint8Array | undefined> {
    if (this.taken === this.chunk.length) {
      const chunk = await this.nextChunk();
      if (chunk === undefined) return undefined;
      this.chunk = chunk;
      this.taken = 0;
    }
    const start = this.taken;
    this.taken = Math.min(start + this.sliceSize, this.chunk.length);
    return viewRange(this.chunk, start, this.taken);
  }

  consumed(): void {
    if (this.taken === this.chunk.length || this.isClosed) this.onProgress?.(this.bytesRead);
  }

  close(reason: unknown): void | Promise<void> {
    this.hasEnded = this.isClosed = true;
    return this.reader.close(reason);
  }

  private async nextChunk(): Promise<Uint8Array | undefined> {
    const result = this.hasEnded ? undefined : await this.reader.read();
    this.hasEnded ||= Boolean(result?.done);
    if (this.hasEnded) return undefined;
    const chunk = viewBytes(result?.value, 'chunk');
    this.bytesRead += chunk.length;
    return chunk;
  }
}
