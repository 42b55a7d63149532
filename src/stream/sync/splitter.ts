import type { Text } from '../../engine/pass.js';
import {
  MAX_PIECES,
  overflowsHeap,
  pieceSize,
  SLOT_SIZE,
  tooLarge,
  UNCHECKED_SIZE,
} from '../../results/heap.js';
import type { Needle, NeedleSet } from '../../types.js';
import type { Chunk, Piece, SplitOptions, TextOption } from '../types.js';
import { nextResult } from './next-result.js';
import { openSplitter, type StreamSink } from './sinks.js';

/** The size of the records to come is a guess, and garbage counts as used heap, so a rest that nearly fits is tried. */
const CERTAIN_SHARE = 1 / 2;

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
    return this.records(false, typeof chunk !== 'string');
  }

  /** The rest of them. */
  end(): Piece<IsText>[] {
    this.sink.end();
    return this.records(true, false);
  }

  private records(isLast: boolean, isChunkBytes: boolean): Piece<IsText>[] {
    const first = nextResult(this.sink, false);
    const second = first && nextResult(this.sink, !isLast);
    // A small chunk gives no more than one batch, which needs no joining.
    const records = second ? this.joinAll([first, second], isLast, isChunkBytes) : (first ?? []);
    return records as Piece<IsText>[];
  }

  /** The records of `batches` and of all that follow. Fails before they fill the heap. */
  private joinAll(batches: Text[][], isLast: boolean, isChunkBytes: boolean): Text[] {
    const { sink } = this;
    for (let count = batches[0].length + batches[1].length, size = 0; ; ) {
      const start = sink.search.decided;
      const batch = nextResult(sink, !isLast);
      if (batch === undefined) return ([] as Text[]).concat(...batches);
      batches.push(batch);
      count += batch.length;
      const length = sink.search.decided - start;
      const piecesSize = batch.length * pieceSize(sink.isText, length / batch.length);
      const textSize = sink.isText ? length * (sink.isPartWide ? 2 : 1) : 0;
      size += piecesSize + textSize;
      // The rest is taken to be like this batch. The text of a string is in the heap already.
      const restSize = ((piecesSize + (isChunkBytes ? textSize : 0)) * sink.undecided) / length;
      if (count > MAX_PIECES || overflowsHeap(size, roomToGoOn(count, restSize)))
        sink.fail(tooLarge(`${count} records or more`, 'the memory left', 'smaller chunks'));
    }
  }
}

/** The free heap needed after `count` records: for one more batch and the array of all, or for the rest if that is less. */
function roomToGoOn(count: number, restSize: number): number {
  const certainRest = CERTAIN_SHARE * Math.max(restSize - UNCHECKED_SIZE, 0);
  return Math.min(UNCHECKED_SIZE + SLOT_SIZE * count, certainRest);
}
