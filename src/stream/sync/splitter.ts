import type { Text } from '../../engine/pass.js';
import {
  MAX_PIECES,
  overflowsHeap,
  pieceSize,
  SLOT_SIZE,
  tooLarge,
  UNCHECKED_SIZE,
} from '../../results/heap.js';
import { MAX_PORTION } from '../../results/sink.js';
import { isWide } from '../../results/string-builder.js';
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
    return this.records(false, typeof chunk === 'string');
  }

  /** The rest of them. */
  end(): Piece<IsText>[] {
    this.sink.end();
    return this.records(true, false);
  }

  /** Records that `areSlices` of the user's string take no heap for their text. */
  private records(isLast: boolean, areSlices: boolean): Piece<IsText>[] {
    const { sink } = this;
    const start = sink.search.decided;
    const batches: Text[][] = [];
    let count = 0;
    gather(sink, isLast, (batch: Text[]): void => {
      batches.push(batch);
      count += batch.length;
      const length = sink.search.decided - start;
      if (count <= MAX_PORTION && length <= UNCHECKED_SIZE) return;
      if (count > MAX_PIECES || fillsHeap(batches, count, length, areSlices))
        sink.fail(tooLarge(`${count} records or more`, 'the memory left', 'smaller chunks'));
    });
    return (
      batches.length === 1 ? batches[0] : ([] as Text[]).concat(...batches)
    ) as Piece<IsText>[];
  }
}

/** Whether `count` records, of `length` units in all, leave the heap no room for more. */
function fillsHeap(
  batches: readonly Text[][],
  count: number,
  length: number,
  areSlices: boolean,
): boolean {
  const isText = typeof batches[0][0] === 'string';
  const size = count * pieceSize(isText, length / count);
  const missing = SLOT_SIZE * count + UNCHECKED_SIZE;
  if (!isText || areSlices) return overflowsHeap(size, missing);
  // Reading the records for their width takes time, so that is left until it decides.
  if (!overflowsHeap(size + 2 * length, missing)) return false;
  return (
    overflowsHeap(size + length, missing) ||
    batches.some((batch: Text[]): boolean => (batch as string[]).some(isWide))
  );
}
