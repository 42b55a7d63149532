import type { Text } from '../../engine/pass.js';
import type { Needle, NeedleSet } from '../../types.js';
import type { Chunk, Piece, SplitOptions, TextOption } from '../types.js';
import { gather } from './gather.js';
import { openSplitter, type StreamSink } from './sinks.js';

/**
 * Splits chunks into records as they are pushed: the same pieces as `split` gives.
 *
 * @example
 * const lines = new Splitter('\n', { text: true, dropEmpty: true });
 * socket.on('data', (chunk) => lines.push(chunk).forEach((line) => handle(JSON.parse(line))));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class Splitter<IsText extends boolean | undefined = false> {
  private readonly sink: StreamSink<Text[]>;

  constructor(needle: Needle | NeedleSet, options?: SplitOptions & TextOption<IsText>) {
    this.sink = openSplitter(needle, options);
  }

  /** The records that are now whole. The chunk may then be overwritten. */
  push(chunk: Chunk<IsText>): Piece<IsText>[] {
    this.sink.push(chunk);
    return this.records(false);
  }

  /** The rest of them. */
  end(): Piece<IsText>[] {
    this.sink.end();
    return this.records(true);
  }

  private records(isLast: boolean): Piece<IsText>[] {
    const batches = gather(this.sink, isLast);
    return (
      batches.length === 1 ? batches[0] : ([] as Text[]).concat(...batches)
    ) as Piece<IsText>[];
  }
}
