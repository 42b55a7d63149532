// A file as the source of a reading: opened at the first use, and closed on every way out.

import type { Range } from '../finder/request.js';
import { quietly, type Source } from '../stream/reading.js';
import type { Seekable } from '../stream/seekable.js';
import type { EngineChoice, RangeOptions } from '../types.js';
import { OpenFile } from './open-file.js';
import type { FilePath } from './types.js';

interface Opened {
  readonly file: OpenFile;
  readonly range: Range;
  readonly seekable: Seekable | undefined;
}

/**
 * Closes the file of an iterator that is dropped half-read. It holds the file alone, since the chunks
 * may lead back to the iterator through a user's callback.
 */
let abandoned: FinalizationRegistry<OpenFile> | undefined;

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
    wantsToSeek: boolean,
  ): Promise<Opened> {
    const opening = OpenFile.open(path, engine, false).then(
      async (file: OpenFile): Promise<Opened> => {
        this.file = file;
        return {
          file,
          range: await file.resolve(wanted),
          seekable: wantsToSeek ? await file.seekable() : undefined,
        };
      },
    );
    this.opening = opening;
    const opened = await opening;
    if (this.isClosed) throw new Error('the search was stopped while its file was being opened');
    return opened;
  }

  use<Own extends Source<Chunk>>(chunks: Own): Own {
    this.chunks = chunks;
    abandoned ??= new FinalizationRegistry((file: OpenFile) => quietly(() => file.close()));
    abandoned.register(this, this.file as OpenFile, this);
    return chunks;
  }

  read(): Promise<Chunk | undefined> {
    return (this.chunks as Source<Chunk>).read();
  }

  consumed(): void {
    this.chunks?.consumed?.();
  }

  async close(reason: unknown): Promise<void> {
    this.isClosed = true;
    abandoned?.unregister(this);
    await quietly(() => this.opening);
    await quietly(() => this.chunks?.close(reason));
    await this.file?.close();
  }
}
