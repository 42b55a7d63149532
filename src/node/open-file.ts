// A file as a source: opens a path, picks the way to read it, and closes it.

import type { Stats } from 'node:fs';
import type { Range } from '../core/options.js';
import type { Closable, Seekable, Source } from '../stream/source.js';
import type { FilePath } from '../stream/types.js';
import { checkBytes, readSource } from '../stream/user-sources.js';
import type { EngineChoice } from '../types.js';
import { callsFor, watchesPipes } from './descriptors.js';
import { FileReader, fill, type ReadSettings } from './file-reader.js';

/** Some files refuse a read that is not a whole number of their records or sectors. */
const SECTOR_SIZE = 4096;

export class OpenFile implements Seekable {
  readonly size: number;
  /** A pipe, a device or a file under /proc reports a size of 0. */
  readonly hasSize: boolean;
  readonly canSeek: boolean;
  /** Known only if `open` was asked to check. Files under /sys report a page, whatever they hold. */
  hasTrueSize: boolean = false;
  /** The threads that share the descriptor, which must stop before it is closed. */
  team: Closable | undefined;
  /** For a pipe that the event loop watches. It owns the descriptor. */
  private pipe: Source | undefined;
  /** The latest. It holds borrowed memory until it is closed. */
  private reader: FileReader | undefined;
  private closed: Promise<void> | undefined;

  private constructor(
    readonly settings: ReadSettings,
    readonly stats: Stats,
  ) {
    this.size = stats.size;
    this.hasSize = stats.isFile() && stats.size > 0;
    this.canSeek = this.hasSize || stats.isBlockDevice();
  }

  static async open(
    path: FilePath,
    engine: EngineChoice,
    mayBlock: boolean,
    checksSize: boolean,
  ): Promise<OpenFile> {
    const calls = callsFor(mayBlock);
    const descriptor = await calls.open(path as string);
    try {
      const stats = await calls.stat(descriptor);
      if (stats.isDirectory()) {
        const error = new Error(`EISDIR: illegal operation on a directory, open '${path}'`);
        throw Object.assign(error, { code: 'EISDIR', path });
      }
      const file = new OpenFile({ descriptor, mayBlock, engine }, stats);
      if (checksSize && stats.isFile()) file.hasTrueSize = await file.endsAtSize();
      if (stats.isFIFO() && !mayBlock && watchesPipes()) {
        const { Socket } = await import('node:net');
        file.pipe = readSource(new Socket({ fd: descriptor, writable: false }), checkBytes);
      }
      return file;
    } catch (error) {
      await calls.close(descriptor);
      throw error;
    }
  }

  /** A file that cannot seek is read from its start, whatever the range. */
  read(range: Range = { start: 0, end: Infinity }): Source {
    if (this.closed) throw new Error('the file has been closed');
    if (this.pipe) return this.pipe;
    if (!this.canSeek) return (this.reader = new FileReader(this.settings, undefined, undefined));
    const expected = Math.min(this.hasSize ? this.size : Infinity, range.end) - range.start;
    return (this.reader = new FileReader(this.settings, range, Math.max(expected, 0)));
  }

  /** Its readers but the latest must have been closed. */
  close(): Promise<void> {
    const closeAll = async (): Promise<void> => {
      await this.team?.close();
      await this.reader?.close();
      await (this.pipe
        ? this.pipe.close()
        : callsFor(this.settings.mayBlock).close(this.settings.descriptor));
    };
    return (this.closed ??= closeAll());
  }

  /** Also true if the size has changed since the file was opened: it is being written, and does report its size. */
  private async endsAtSize(): Promise<boolean> {
    const { size, settings } = this;
    const from = Math.max(size - 1, 0);
    const tail = await fill(settings, new Uint8Array(SECTOR_SIZE), from);
    if (from + tail.length === size && (tail.length > 0 || size === 0)) return true;
    return (await callsFor(settings.mayBlock).stat(settings.descriptor)).size !== size;
  }
}
