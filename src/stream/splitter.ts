import type { Text } from '../input/bytes.js';
import {
  freeHeap,
  heapSize,
  MAX_PIECES,
  overflowsHeap,
  pieceSize,
  tooLarge,
  UNCHECKED_SIZE,
} from '../results/heap.js';
import type { Needle, NeedleSet } from '../types.js';
import { TextBuffer } from './buffer.js';
import { openSplitSink, type SplitSink } from './split-sink.js';
import type { Chunk, Piece, SplitOptions, TextOption } from './types.js';

/** V8 can end a process once less than about a thirtieth of its heap is free. */
const RESERVED_SHARE = 1 / 20;
/** Only this share of the records still to come must fit: their size is a guess, and garbage counts as used heap. */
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
  private readonly sink: SplitSink;

  constructor(needle: Needle | NeedleSet, options?: SplitOptions & TextOption<IsText>) {
    this.sink = openSplitSink(needle, options);
  }

  /** The records that are now whole. The chunk may then be overwritten. */
  push(chunk: Chunk<IsText>): Piece<IsText>[] {
    this.sink.push(chunk);
    return this.records(false, typeof chunk !== 'string') as Piece<IsText>[];
  }

  /** The rest of them. */
  end(): Piece<IsText>[] {
    this.sink.end();
    return this.records(true, false) as Piece<IsText>[];
  }

  /** All records that the sink has. Fails before they fill the heap. */
  private records(isLast: boolean, isChunkBytes: boolean): Text[] {
    const { sink } = this;
    const origin = sink.keptFrom;
    const first = sink.nextFilled(false);
    if (first === undefined) return [];
    let start = sink.keptFrom;
    let batch = sink.nextFilled(!isLast);
    // A small chunk gives no more than one batch, which needs no joining.
    if (batch === undefined) return first;

    const { matches, buffer } = sink;
    const decoding = buffer instanceof TextBuffer ? buffer : undefined;
    const batches = [first];
    // Of the first batch, only a record that was held can be large.
    let [count, size, free] = [first.length, sink.isText ? start - origin : 0, Infinity];
    for (; batch; batch = sink.nextFilled(!isLast)) {
      batches.push(batch);
      // The input that the batch was cut from, delimiters too.
      const length = Math.min(sink.keptFrom, buffer.end) - start;
      const piecesSize = batch.length * pieceSize(sink.isText, length / batch.length);
      const textSize = sink.isText ? length * (isChunkBytes && decoding?.isPartWide ? 2 : 1) : 0;
      start += length;
      count += batch.length;
      size += piecesSize + textSize;
      // The text of a string is in the heap already. The rest is taken to be like this batch.
      const batchSize = piecesSize + (isChunkBytes ? textSize : 0);
      const batchesLeft = Math.min(
        (buffer.end - sink.decided + (decoding?.undecoded ?? 0)) / (length || 1),
        (matches.request.limit - matches.count) / batch.length,
      );
      // The host keeps some text outside the heap, which only the heap's growth shows.
      const freeBefore = free;
      free = freeHeap();
      const room = roomToGoOn(Math.min(batchSize, freeBefore - free), batchSize * batchesLeft);
      if (count > MAX_PIECES || overflowsHeap(size, room))
        sink.fail(tooLarge(`${count} records or more`, 'the memory left', 'smaller chunks'));
    }
    return ([] as Text[]).concat(...batches);
  }
}

/** The free heap needed for one more batch, or for the rest if that is less. */
function roomToGoOn(batchSize: number, restSize: number): number {
  const certainRest = CERTAIN_SHARE * Math.max(restSize - UNCHECKED_SIZE, 0);
  return Math.min(Math.max(batchSize, RESERVED_SHARE * heapSize()), certainRest);
}
