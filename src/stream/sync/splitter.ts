import type { Text } from '../../engine/pass.js';
import { exceedsHeap } from '../../results/decoded-size.js';
import {
  MAX_PIECES,
  overflowsHeap,
  pieceSize,
  SLOT_SIZE,
  tooLarge,
  UNCHECKED_SIZE,
} from '../../results/heap.js';
import { MAX_PORTION } from '../../results/sink.js';
import type { Needle, NeedleSet } from '../../types.js';
import type { Chunk, Piece, SplitOptions, TextOption } from '../types.js';
import { nextResult } from './next-result.js';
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
    const textSize = this.sink.decodedSize(chunk);
    if (exceedsHeap(textSize))
      throw tooLarge(`${textSize} bytes of text`, 'the memory left', 'smaller chunks');
    this.sink.push(chunk);
    return this.records(false, textSize);
  }

  /** The rest of them. */
  end(): Piece<IsText>[] {
    this.sink.end();
    return this.records(true, 0);
  }

  /** The records are slices of a text that takes `textSize` bytes of the heap. No push follows the last. */
  private records(isLast: boolean, textSize: number): Piece<IsText>[] {
    const { sink } = this;
    const start = sink.search.decided;
    const batches: Text[][] = [];
    for (let count = 0; ; ) {
      const batch = nextResult(sink, !isLast && count > 0);
      if (batch === undefined) break;
      batches.push(batch);
      count += batch.length;
      if (count > MAX_PORTION && this.fillsHeap(count, sink.search.decided - start, textSize))
        sink.fail(tooLarge(`${count} records or more`, 'the memory left', 'smaller chunks'));
    }
    return (
      batches.length === 1 ? batches[0] : ([] as Text[]).concat(...batches)
    ) as Piece<IsText>[];
  }

  /** Whether `count` records, cut from `length` units, leave the heap no room for the chunk's others. */
  private fillsHeap(count: number, length: number, textSize: number): boolean {
    const { isText, undecided } = this.sink;
    const decoded = (textSize * length) / (length + undecided);
    const size = decoded + count * pieceSize(isText, length / count);
    const rest = (size * undecided) / length;
    const nextStep = SLOT_SIZE * count + UNCHECKED_SIZE;
    // The rest is a rough guess, and garbage counts as used, so a rest that nearly fits is tried.
    const missing = Math.min((rest - UNCHECKED_SIZE) / 2, nextStep);
    return count > MAX_PIECES || overflowsHeap(size, missing);
  }
}
