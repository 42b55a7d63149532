import { Transform, type TransformCallback, type TransformOptions } from 'node:stream';
import type { Sink } from '../stream/sink.js';

/**
 * Pushes what a sink makes of each chunk, and makes no more while the reader is behind. An error waits
 * until all before it has been read, since destroying a stream discards what it has buffered.
 */
export class SinkTransform extends Transform {
  private items: unknown[] = [];
  private pushed: number = 0;
  /** The callback of the chunk, or of the end, that is being worked on. */
  private done: TransformCallback | undefined = undefined;
  private waitsForReader: boolean = false;
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    private readonly sink: Sink<unknown, unknown[]>,
    options: TransformOptions,
  ) {
    super(options);
  }

  override _transform(
    chunk: Buffer | string,
    encoding: BufferEncoding,
    done: TransformCallback,
  ): void {
    const isEncoded = typeof chunk === 'string' && !/^utf-?8$/i.test(encoding);
    try {
      this.sink.push(isEncoded ? Buffer.from(chunk, encoding) : chunk);
    } catch (error) {
      this.failure = { error };
    }
    this.done = done;
    this.pump();
  }

  override _flush(done: TransformCallback): void {
    this.sink.end();
    this.done = done;
    this.pump();
  }

  override _read(size: number): void {
    if (this.waitsForReader) this.pump();
    else super._read(size);
  }

  override read(size?: number): unknown {
    if (this.failure === undefined) return super.read(size);
    // No more will come, so a reader that asks for more than is left gets the rest, as at the end.
    const item = super.read(size !== undefined && size > this.readableLength ? undefined : size);
    if (this.readableLength === 0) this.fail();
    return item;
  }

  private pump(): void {
    this.waitsForReader = false;
    for (let hasRoom = true; !this.destroyed; ) {
      if (this.pushed < this.items.length) {
        if (!hasRoom) {
          this.waitsForReader = true;
          return;
        }
        hasRoom = this.pushItem(this.items[this.pushed++]);
      } else if (!this.takeItems()) break;
    }
    if (this.failure === undefined) this.finish();
    else if (this.readableLength === 0) this.fail();
  }

  /** After `setEncoding`, Node would throw on a batch, so its records are decoded here. */
  private pushItem(item: unknown): boolean {
    const encoding = this.readableEncoding;
    if (encoding === null || !Array.isArray(item)) return this.push(item);
    const records = item.map((record: Buffer | string): string => record.toString(encoding));
    return this.push(records, encoding);
  }

  /** Gives whether the sink had any more. */
  private takeItems(): boolean {
    let items: unknown[] | undefined;
    try {
      items = this.sink.next();
    } catch (error) {
      this.failure = { error };
    }
    this.items = items ?? [];
    this.pushed = 0;
    return items !== undefined;
  }

  private fail(): void {
    // Node takes an error that is falsy for success.
    const error = this.failure?.error as Error;
    this.finish(error || new Error(`a replacement function threw ${error}`));
  }

  private finish(error?: Error): void {
    const { done } = this;
    this.done = undefined;
    done?.(error);
  }
}
