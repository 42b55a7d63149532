import type { Needle, NeedleSet } from '../../types.js';
import { eachRecord, openSplitter } from '../sync/sinks.js';
import type { Chunk, Piece, SplitOptions, TextOption } from '../types.js';
import { PulledTransform } from './pulled-transform.js';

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
    needle: Needle | NeedleSet,
    options?: SplitOptions & { batch?: Batch } & TextOption<IsText>,
  ) {
    const splitter = openSplitter(needle, options);
    super(eachRecord(splitter, options?.batch), splitter.check);
  }
}
