// A file as the source of a reading: opened at the first use, and closed on every way out.

import type { Range } from '../input/range.js';
import { quietly, type Source } from '../stream/reading.js';
import type { EngineChoice, RangeOptions } from '../types.js';
import { OpenFile } from './open-file.js';
import type { FilePath } from './types.js';

export class FileSource<Chunk> implements Source<Chunk> {
  private opening: Promise<unknown> | undefined;
  private file: OpenFile | undefined;
  private chunks: Source<Chunk> | undefined;
  private isClosed: boolean = false;

  /** Opens the file and resolves the range. `use` must follow at once. */
  async open(
    path: FilePath,
    engine: EngineChoice,
    wanted: RangeOptions,
  ): Promise<[OpenFile, Range]> {
    const opening = OpenFile.open(path, engine, false).then((file: OpenFile) =>
      (this.file = file).resolve(wanted),
    );
    this.opening = opening;
    const range = await opening;
    if (this.isClosed) throw new Error('the search was stopped while its file was being opened');
    return [this.file as OpenFile, range];
  }

  use(chunks: Source<Chunk>): void {
    this.chunks = chunks;
  }

  read(): Promise<Chunk | undefined> {
    return (this.chunks as Source<Chunk>).read();
  }

  consumed(): void {
    this.chunks?.consumed?.();
  }

  async close(reason: unknown): Promise<void> {
    this.isClosed = true;
    await quietly(() => this.opening);
    await quietly(() => this.chunks?.close(reason));
    await this.file?.close();
  }
}
