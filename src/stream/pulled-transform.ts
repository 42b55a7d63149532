import { viewBytes } from '../input/bytes.js';
import type { Bytes } from '../types.js';

/** Turns chunks into pieces, lazily. It owns each chunk that it is given. */
export interface Cutter {
  push(chunk: Uint8Array): Iterator<Uint8Array>;
  end(): Iterator<Uint8Array>;
}

/**
 * A transform that makes each piece when it is read. An ordinary one must queue all of a chunk's
 * output at once: that takes quadratic time in Node, and an error would discard what is queued.
 */
export class PulledTransform extends TransformStream<Bytes, Uint8Array> {
  constructor(cutter: Cutter) {
    super({
      transform: (chunk: Bytes, controller: TransformStreamDefaultController<Uint8Array>): void =>
        controller.enqueue(new Uint8Array(viewBytes(chunk, 'chunk'))),
    });
    Object.defineProperty(this, 'readable', { value: pullThrough(this.readable, cutter) });
  }
}

function pullThrough(
  chunks: ReadableStream<Uint8Array>,
  cutter: Cutter,
): ReadableStream<Uint8Array> {
  const reader = chunks.getReader();
  let pieces: Iterator<Uint8Array> = [].values();
  let hasEnded = false;

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    try {
      let piece = pieces.next();
      while (piece.done && !hasEnded) {
        const { done, value } = await reader.read();
        hasEnded = done;
        pieces = done ? cutter.end() : cutter.push(value);
        piece = pieces.next();
      }
      if (piece.done) controller.close();
      else controller.enqueue(piece.value);
    } catch (error) {
      await reader.cancel(error);
      throw error;
    }
  }

  const cancel = (reason: unknown): Promise<void> => reader.cancel(reason);
  return new ReadableStream<Uint8Array>({ pull, cancel }, { highWaterMark: 0 });
}
