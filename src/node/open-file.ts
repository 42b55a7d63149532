// A file as a source: opens a path, picks the way to read it, and closes it on every way out.

import { close, closeSync, constants, fstat, fstatSync, open, openSync, type Stats } from 'node:fs';
import { promisify } from 'node:util';
import { type Range, readRange } from '../finder/request.js';
import { quietly, type Seekable, type Source } from '../stream/source.js';
import type { FilePath } from '../stream/types.js';
import { checkBytes, readSource } from '../stream/user-sources.js';
import type { EngineChoice, RangeOptions } from '../types.js';
import { FileReader, fill, type ReadSettings, UNKNOWN_SIZE } from './file-reader.js';

const CALLS = {
  blocking: { open: openSync, stat: fstatSync, close: closeSync },
  threaded: { open: promisify(open), stat: promisify(fstat), close: promisify(close) },
};

export class OpenFile {
  /** Unknown for pipes, devices and files that report 0, such as those under /proc. */
  readonly size: number | undefined;
  readonly canSeek: boolean;
  /** The threads that share the descriptor, which must stop before it is closed. */
  team: { stop(): Promise<void> } | undefined;
  /** For a pipe. It owns the descriptor. */
  private pipe: Source | undefined;
  /** The latest. It holds borrowed memory until it is closed. */
  private reader: FileReader | undefined;

  private constructor(
    readonly settings: ReadSettings,
    readonly stats: Stats,
  ) {
    this.size = stats.isFile() && stats.size > 0 ? stats.size : undefined;
    this.canSeek = this.size !== undefined || stats.isBlockDevice();
  }

  static async open(path: FilePath, engine: EngineChoice, mayBlock: boolean): Promise<OpenFile> {
    const calls = mayBlock ? CALLS.blocking : CALLS.threaded;
    // Without O_NONBLOCK, a pipe with no writer would hold a thread that nothing can interrupt.
    const flags = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);
    const descriptor = await calls.open(path as string, flags);
    try {
      const stats = await calls.stat(descriptor);
      if (stats.isDirectory()) {
        const error = new Error(`EISDIR: illegal operation on a directory, open '${path}'`);
        throw Object.assign(error, { code: 'EISDIR', path });
      }
      const file = new OpenFile({ descriptor, mayBlock, engine }, stats);
      if (stats.isFIFO()) {
        const { Socket } = await import('node:net');
        file.pipe = readSource(new Socket({ fd: descriptor, writable: false }), checkBytes);
      }
      return file;
    } catch (error) {
      await calls.close(descriptor);
      throw error;
    }
  }

  /** A size serves only to count from the end: the file may be longer by the time it is read. */
  async resolve(wanted: RangeOptions): Promise<Range> {
    const range = { ...readRange(wanted, Number.MAX_SAFE_INTEGER) };
    for (const name of ['start', 'end'] as const) {
      if (!((wanted[name] ?? 0) <= -1)) continue;
      if (!(await this.hasTrueSize())) {
        throw new RangeError(
          `${name} must not be negative for a pipe, a device or a file that does not report its size`,
        );
      }
      range[name] = readRange(wanted, this.stats.size)[name];
    }
    return range;
  }

  /** A file that cannot seek is read from its start, whatever the range. */
  read(range: Range): Source {
    if (this.pipe) return this.pipe;
    if (!this.canSeek)
      return (this.reader = new FileReader(this.settings, undefined, UNKNOWN_SIZE));
    const expected = Math.max(Math.min(this.size ?? Infinity, range.end) - range.start, 0);
    return (this.reader = new FileReader(this.settings, range, expected));
  }

  /** For a regular file. */
  async seekable(): Promise<Seekable | undefined> {
    if (!(await this.hasTrueSize())) return undefined;
    return { size: this.stats.size, read: this.read.bind(this) };
  }

  /** Its readers but the latest must have been closed. */
  async close(): Promise<void> {
    await this.team?.stop();
    await this.reader?.close();
    if (this.pipe) await this.pipe.close(undefined);
    else await this.calls.close(this.settings.descriptor);
  }

  /** Files under /proc report 0 and those under /sys a page, whatever they hold. */
  async hasTrueSize(): Promise<boolean> {
    const { stats, settings } = this;
    if (!stats.isFile()) return false;
    const from = Math.max(stats.size - 1, 0);
    const tail = await fill(settings, new Uint8Array(2), from);
    if (from + tail.length === stats.size && (tail.length > 0 || stats.size === 0)) return true;
    return (await this.calls.stat(settings.descriptor)).size !== stats.size;
  }

  private get calls(): (typeof CALLS)[keyof typeof CALLS] {
    return this.settings.mayBlock ? CALLS.blocking : CALLS.threaded;
  }
}

/**
 * Closes the file of an iterator that is dropped half-read. It holds the file alone, since the chunks
 * may lead back to the iterator through a user's callback.
 */
let abandoned: FinalizationRegistry<OpenFile> | undefined;

/** As a closure inside `open`, this would keep the first source alive. */
function closeQuietly(file: OpenFile): void {
  quietly(() => file.close());
}

/** A file as the source of a reading. */
export class FileSource implements Source<unknown> {
  private opening: Promise<unknown> | undefined;
  private file: OpenFile | undefined;
  private chunks: Source<unknown> | undefined;
  private isClosed: boolean = false;

  constructor(
    private readonly path: FilePath,
    private readonly engine: EngineChoice,
  ) {}

  /** Opens the file. Its chunks then come from the source that `read` makes of it. */
  async open<Own extends Source<unknown>>(read: (file: OpenFile) => Promise<Own>): Promise<Own> {
    const opening = OpenFile.open(this.path, this.engine, false).then(
      async (file: OpenFile): Promise<Own> => (this.chunks = await read((this.file = file))),
    );
    const chunks = await (this.opening = opening);
    if (this.isClosed) throw new Error('the search was stopped while its file was being opened');
    abandoned ??= new FinalizationRegistry(closeQuietly);
    abandoned.register(this, this.file as OpenFile, this);
    return chunks;
  }

  read(): Promise<unknown> {
    return (this.chunks as Source<unknown>).read();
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
