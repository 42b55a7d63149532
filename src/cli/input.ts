// A file or standard input, with a look at its first bytes before the search starts.

import { fstatSync } from 'node:fs';
import { openFile } from '../node/open-file.js';
import { ByteQueue } from '../stream/byte-queue.js';
import { type ChunkReader, readIterable } from '../stream/sources.js';
import { STANDARD_INPUT } from './arguments.js';

export class Input {
  readonly size: number | undefined;
  private readonly reader: ChunkReader;
  /** What `peek` has read and `read` has not yet given. */
  private head: Uint8Array | undefined;
  private hasEnded: boolean = false;

  private constructor(reader: ChunkReader, size: number | undefined) {
    this.reader = reader;
    this.size = size;
  }

  static async open(file: string): Promise<Input> {
    if (file !== STANDARD_INPUT) {
      const { reader, size } = await openFile(file, {}, true);
      return new Input(reader, size);
    }
    const stats = fstatSync(0);
    // Node would read it as empty.
    if (stats.isDirectory()) throw Object.assign(new Error('EISDIR'), { code: 'EISDIR' });
    const reader = readIterable(process.stdin.destroyed ? [] : process.stdin);
    return new Input(reader, (stats.isFile() && stats.size) || undefined);
  }

  /** At least `length` bytes from the start, unless the input is shorter. Valid until a `read`. */
  async peek(length: number): Promise<Uint8Array> {
    this.head ??= await this.nextChunk();
    if (this.head !== undefined && this.head.length < length) {
      // The next read may overwrite the last chunk.
      const gathered = new ByteQueue();
      for (let chunk: Uint8Array | undefined = this.head; chunk !== undefined; ) {
        gathered.append(chunk);
        chunk = gathered.length < length ? await this.nextChunk() : undefined;
      }
      this.head = gathered.peek();
    }
    return this.head ?? new Uint8Array(0);
  }

  /** The next chunk, valid until the one after it is read. */
  async read(): Promise<Uint8Array | undefined> {
    const { head } = this;
    this.head = undefined;
    return head ?? this.nextChunk();
  }

  close(): Promise<void> {
    return this.reader.close();
  }

  private async nextChunk(): Promise<Uint8Array | undefined> {
    const result = this.hasEnded ? undefined : await this.reader.read();
    this.hasEnded ||= result?.done === true;
    return this.hasEnded ? undefined : (result?.value as Uint8Array);
  }
}

/** All of a file, or `undefined` if it has more than `maxLength` bytes. */
export async function readWhole(file: string, maxLength: number): Promise<Uint8Array | undefined> {
  const input = await Input.open(file);
  try {
    const bytes = await input.peek(maxLength + 1);
    return bytes.length > maxLength ? undefined : new Uint8Array(bytes);
  } finally {
    await input.close();
  }
}

export function displayName(file: string): string {
  return file === STANDARD_INPUT ? '(standard input)' : file;
}
