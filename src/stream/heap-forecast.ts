// One push to a `Splitter` or a `Segmenter` gives all of a chunk's items at once. They are made a portion at a time, and
// after each this estimates whether the rest will fit the heap, taking the rest to be like the latest portion.

import type { Text } from '../input/bytes.js';
import {
  freeHeap,
  heapSize,
  MAX_PIECES,
  overflowsHeap,
  pieceSize,
  UNCHECKED_SIZE,
} from '../results/heap.js';
import { TextBuffer } from './buffer.js';
import type { SearchSink } from './search-sink.js';

/** A sink that cuts its stream into items. */
export interface CuttingSink<Item> extends SearchSink<Text, Item[]> {
  /** Where the next one starts. */
  readonly keptFrom: number;
  /** What they are called, and the heap bytes that each takes besides its piece of the stream. */
  readonly items: { readonly name: string; readonly overhead: number };
}

/** V8 can end a process once less than about a thirtieth of its heap is free. */
const RESERVED_SHARE = 1 / 20;
/** A push fails only if not even this share of the rest fits: its size is a guess, and garbage counts as used heap. */
const CERTAIN_SHARE = 1 / 2;

export class HeapForecast {
  /** The heap bytes of the items so far, and those that were free after the latest portion. */
  private size: number;
  private free: number = Infinity;

  /** The first portion had `count` items, cut from the stream between `origin` and `start`. */
  constructor(
    private readonly sink: CuttingSink<unknown>,
    private readonly isChunkBytes: boolean,
    public count: number,
    origin: number,
    private start: number,
  ) {
    // Of that portion, only an item that was held can be large.
    this.size = sink.isText ? start - origin : 0;
  }

  /** Notes a portion of `count` items, and gives whether the push may go on. */
  add(count: number): boolean {
    const { sink, isChunkBytes, free: freeBefore } = this;
    const { matches, buffer, isText } = sink;
    const decoding = buffer instanceof TextBuffer ? buffer : undefined;
    // The input that the portion was cut from, delimiters too.
    const length = Math.min(sink.keptFrom, buffer.end) - this.start;
    const piecesSize = count * (pieceSize(isText, length / count) + sink.items.overhead);
    const textSize = isText ? length * (isChunkBytes && decoding?.isDecodedWide ? 2 : 1) : 0;
    this.start += length;
    this.count += count;
    this.size += piecesSize + textSize;
    // To ask the host takes as long as a small chunk's search.
    if (this.size <= UNCHECKED_SIZE) return true;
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
