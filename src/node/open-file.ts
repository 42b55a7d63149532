// Opens a path and picks the way to read it: by position, in sequence, or as a pipe.

import { close, constants, fstat, open } from 'node:fs';
import { promisify } from 'node:util';
import { type Range, readRange } from '../input/range.js';
import { type ChunkReader, readIterable } from '../stream/sources.js';
import type { RangeOptions } from '../types.js';
import { FileReader } from './file-reader.js';

/** A string, a `Buffer` or a `file:` URL. */
export type FilePath = string | Uint8Array | { readonly href: string };

export interface OpenFile {
  readonly reader: ChunkReader;
  readonly range: Range;
  /** The file offset of the first chunk. */
  readonly position: number;
  /** Unknown for pipes, devices and files that report 0, such as those under /proc. */
  readonly size: number | undefined;
}

export async function openFile(
  path: FilePath,
  wanted: RangeOptions,
  mayBlock: boolean = false,
): Promise<OpenFile> {
  // Without O_NONBLOCK, a pipe with no writer would hold a thread that nothing can interrupt.
  const flags = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);
  const descriptor = await promisify(open)(path as string, flags);
  try {
    const stats = await promisify(fstat)(descriptor);
    if (stats.isDirectory()) {
      const error = new Error(`EISDIR: illegal operation on a directory, open '${path}'`);
      throw Object.assign(error, { code: 'EISDIR', path });
    }
    const size = stats.isFile() && stats.size > 0 ? stats.size : undefined;
    const range = resolveRange(wanted, stats.isFile() ? stats.size : undefined);
    if (stats.isFIFO()) {
      const { Socket } = await import('node:net');
      const reader = readIterable(new Socket({ fd: descriptor, writable: false }));
      return { reader, range, position: 0, size };
    }
    const canSeek = size !== undefined || stats.isBlockDevice();
    const reader = new FileReader(descriptor, canSeek ? range : undefined, mayBlock);
    return { reader, range, position: canSeek ? range.start : 0, size };
  } catch (error) {
    await promisify(close)(descriptor);
    throw error;
  }
}

/** A reported size serves only to count from the end: the file may be longer by the time it is read. */
function resolveRange(wanted: RangeOptions, size: number | undefined): Range {
  const resolve = (name: 'start' | 'end'): number => {
    const countsFromEnd = (wanted[name] ?? 0) <= -1;
    if (countsFromEnd && size === undefined) {
      throw new RangeError(
        `${name} must not be negative for a pipe or a device, which has no size`,
      );
    }
    return readRange({ length: countsFromEnd ? (size ?? 0) : Number.MAX_SAFE_INTEGER }, wanted)[
      name
    ];
  };
  return { start: resolve('start'), end: resolve('end') };
}
