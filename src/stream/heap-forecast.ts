// One push to a `Splitter` gives all of a chunk's records at once. They are made a portion at a time, and after each
// this estimates whether the rest will fit the heap, taking the rest to be like the latest portion.

import {
  freeHeap,
  heapSize,
  MAX_PIECES,
  overflowsHeap,
  pieceSize,
  UNCHECKED_SIZE,
} from '../results/heap.js';
import { TextBuffer } from './buffer.js';
import type { SplitSink } from './split-sink.js';

/** V8 can end a process once less than about a thirtieth of its heap is free. */
const RESERVED_SHARE = 1 / 20;
/** A push fails only if not even this share of the rest fits: its size is a guess, and garbage counts as used heap. */
const CERTAIN_SHARE = 1 / 2;

export class HeapForecast {
  /** The heap bytes of the records so far, and those that were free after the latest portion. */
  private size: number;
  private free: number = Infinity;

  /** The first portion had `count` records, cut from the stream between `origin` and `start`. */
  constructor(
    private readonly sink: SplitSink,
    private readonly isChunkBytes: boolean,
    public count: number,
    origin: number,
    private start: number,
  ) {
    // Of that portion, only a record that was held can be large.
    this.size = sink.isText ? start - origin : 0;
  }

  /** Notes a portion of `count` records, and gives whether the push may go on. */
  add(count: number): boolean {
    const { sink, isChunkBytes, free: freeBefore } = this;
    const { matches, buffer, isText } = sink;
    const decoding = buffer instanceof TextBuffer ? buffer : undefined;
    // The input that the portion was cut from, delimiters too.
    const length = Math.min(sink.keptFrom, buffer.end) - this.start;
    const piecesSize = count * pieceSize(isText, length / count);
    const textSize = isText ? length * (isChunkBytes && decoding?.isDecodedWide ? 2 : 1) : 0;
    this.start += length;
    this.count += count;
    this.size += piecesSize + textSize;
    this.free = freeHeap();

    // The text of a chunk that is a string is in the heap already.
    const portionSize = piecesSize + (isChunkBytes ? textSize : 0);
    const portionsLeft = Math.min(
      (buffer.end - sink.decided + (decoding?.undecoded ?? 0)) / (length || 1),
      (matches.request.limit - matches.count) / count,
    );
    // The host keeps some text outside the heap, which only the heap's growth shows.
    const forNext = Math.max(
      Math.min(portionSize, freeBefore - this.free),
      RESERVED_SHARE * heapSize(),
    );
    const forRest = CERTAIN_SHARE * Math.max(portionSize * portionsLeft - UNCHECKED_SIZE, 0);
    return this.count <= MAX_PIECES && !overflowsHeap(this.size, Math.min(forNext, forRest));
  }
}
