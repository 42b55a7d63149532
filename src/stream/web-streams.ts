// The sinks as web `TransformStream`s.

import { bufferClassOf } from '../core/bytes.js';
import { ByteQueue } from '../input/byte-queue.js';
import { requireGlobal } from '../input/host.js';
import type { BytesSearcher, Needle, NeedleSet } from '../types.js';
import { Reading } from './reading.js';
import { ReplaceSink } from './replace-sink.js';
import { type Sink, unlessEmpty } from './sink.js';
import { quietly } from './source.js';
import { eachRecord, SplitSink } from './split-sink.js';
import type {
  Chunk,
  Piece,
  ReplacerOptions,
  SplitOptions,
  StreamReplacement,
  StreamReplacements,
  TextOption,
} from './types.js';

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
class PulledTransform<
  Chunk,
  Piece,
> extends (LateTransformStream as unknown as typeof TransformStream)<Chunk, Piece> {
  /**
   * Each chunk that its buffer takes is copied, since the writer may reuse its own. The sink gets that copy, or once the
   * sink `isSpent`, the reader does.
   */
  constructor(
    sink: Sink<unknown, unknown[]>,
    buffer: { check(chunk: unknown): Uint8Array | string },
    isSpent: () => boolean = (): boolean => false,
  ) {
    const queue = new ByteQueue();
    const copyForSink = (bytes: Uint8Array): Uint8Array => {
      queue.append(bytes);
      const copy = queue.view();
      return bufferClassOf(bytes)?.from(copy.buffer, copy.byteOffset, copy.length) ?? copy;
    };
    super({
      // This is called only while a read is pending, so the last chunk has been used up and dropped.
      transform(chunk: Chunk, controller: TransformStreamDefaultController): void {
        const checked = buffer.check(chunk);
        if (typeof checked === 'string') controller.enqueue(checked);
        else if (checked.length > 0)
          controller.enqueue(isSpent() ? new Uint8Array(checked) : copyForSink(checked));
      },
    });
    const reader = this.readable.getReader();
    // The stream's own error or reason is passed on below, so the reading has nothing to close.
    const source = {
      async read(): Promise<unknown> {
        queue.drop();
        return (await reader.read()).value;
      },
      close(): void {},
    };
    const value = pullThrough(new Reading(() => ({ source, sink })), reader, isSpent);
    Object.defineProperty(this, 'readable', { value });
  }
}

function pullThrough<Piece>(
  pieces: AsyncIterator<Piece>,
  input: ReadableStreamDefaultReader<unknown>,
  isSpent: () => boolean,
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
          const { done, value } = await (isSpent() ? input.read() : pieces.next());
          if (isCancelled) return;
          if (done) controller.close();
          else controller.enqueue(value as Piece);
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

/**
 * A web `TransformStream` of the same bytes as `replaceAll` gives, or with `text` the same string.
 * @example const secure = response.body.pipeThrough(new ReplaceStream('http://', 'https://'));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class ReplaceStream<IsText extends boolean | undefined = false> extends PulledTransform<
  Chunk<IsText>,
  Piece<IsText>
> {
  constructor(
    set: NeedleSet,
    replacements: StreamReplacements<IsText>,
    options?: ReplacerOptions<IsText>,
  );
  constructor(
    needle: Needle | BytesSearcher | NeedleSet,
    replacement: StreamReplacement<IsText>,
    options?: ReplacerOptions<IsText>,
  );
  constructor(
    needle: Needle | BytesSearcher | NeedleSet,
    replacement: unknown,
    options?: ReplacerOptions,
  ) {
    const replacer = new ReplaceSink(needle, replacement, options);
    super(unlessEmpty(replacer), replacer.buffer, (): boolean => replacer.isSpent);
  }
}

type Output<Batch, IsText> = Batch extends true ? Piece<IsText>[] : Piece<IsText>;

/**
 * A web `TransformStream` of whole records: the same pieces as `split` gives. With `batch`, each
 * chunk read is a non-empty array of them, which is many times faster.
 * @example const lines = response.body.pipeThrough(new SplitStream('\n', { text: true }));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class SplitStream<
  Batch extends boolean | undefined = false,
  IsText extends boolean | undefined = false,
> extends PulledTransform<Chunk<IsText>, Output<Batch, IsText>> {
  constructor(
    needle: Needle | BytesSearcher | NeedleSet,
    options?: SplitOptions & { batch?: Batch } & TextOption<IsText>,
  ) {
    const splitter = new SplitSink(needle, options);
    super(eachRecord(splitter, options?.batch), splitter.buffer);
  }
}
