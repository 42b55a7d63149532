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
  /** The sink owns each chunk that it is given, and is never done before the stream is. */
  constructor(sink: Sink<Uint8Array, Piece>, sliceSize: number) {
    super({
      transform: (chunk: Bytes, controller: TransformStreamDefaultController): void =>
        controller.enqueue(new Uint8Array(viewBytes(chunk, 'chunk'))),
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
