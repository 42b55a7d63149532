import { viewBytes } from '../input/bytes.js';
import { requireGlobal } from '../input/globals.js';
import type { Bytes } from '../types.js';
import { quietly, Reading, type Sink } from './reading.js';
import { SlicedSource } from './sliced-source.js';

/** Stands in for `TransformStream` as a base class, which some hosts lack, until one is made. */
function LateTransformStream(transformer: Transformer): object {
  const Base = requireGlobal('TransformStream', new.target.name);
  if (Object.getPrototypeOf(LateTransformStream.prototype) !== Base.prototype)
    Object.setPrototypeOf(LateTransformStream.prototype, Base.prototype);
  return Reflect.construct(Base, [transformer], new.target);
}

/**
 * A transform that makes each piece when it is read. An ordinary one must queue all of a chunk's
 * output at once: that takes quadratic time in Node, and an error would discard what is queued.
 */
export class PulledTransform<
  Piece,
> extends (LateTransformStream as unknown as typeof TransformStream)<Bytes, Piece> {
  /**
   * The sink is never done before the stream is. It gets a copy of each chunk: with `keepsChunks` its
   * own, and otherwise one that is valid until it has given all pieces of that chunk.
   */
  constructor(sink: Sink<Uint8Array, Piece>, sliceSize: number, keepsChunks: boolean) {
    let reused: Uint8Array = new Uint8Array(0);
    super({
      // This is called only while a read is pending, so the last chunk has been used up.
      transform(chunk: Bytes, controller: TransformStreamDefaultController): void {
        const bytes = viewBytes(chunk, 'chunk');
        const mayReuse = !keepsChunks && bytes.length <= sliceSize;
        if (mayReuse && reused.length < bytes.length) reused = new Uint8Array(bytes.length);
        if (mayReuse) reused.set(bytes);
        controller.enqueue(mayReuse ? reused.subarray(0, bytes.length) : new Uint8Array(bytes));
      },
    });
    const reader = this.readable.getReader();
    // The stream's own error or reason is passed on below, so the reading has nothing to close.
    const chunks = new SlicedSource({ read: () => reader.read(), close(): void {} }, sliceSize);
    const value = pullThrough(new Reading(chunks, () => sink, undefined), reader);
    Object.defineProperty(this, 'readable', { value });
  }
}

function pullThrough<Piece>(
  pieces: AsyncIterator<Piece>,
  input: ReadableStreamDefaultReader<unknown>,
): ReadableStream<Piece> {
  const Readable = requireGlobal('ReadableStream', 'a transform');
  let isCancelled = false;
  return new Readable<Piece>(
    {
      start(controller: ReadableStreamDefaultController<Piece>): void {
        input.closed.catch((error: unknown): void => controller.error(error));
      },
      async pull(controller: ReadableStreamDefaultController<Piece>): Promise<void> {
        try {
          const { done, value } = await pieces.next();
          if (isCancelled) return;
          if (done) controller.close();
          else controller.enqueue(value);
        } catch (error) {
          await quietly(() => input.cancel(error));
          throw error;
        }
      },
      cancel(reason: unknown): Promise<void> {
        isCancelled = true;
        pieces.return?.();
        return input.cancel(reason);
      },
    },
    { highWaterMark: 0 },
  );
}
