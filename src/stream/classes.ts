// The classes to which a program pushes chunks itself. Each drives a sink, and joins what one chunk gives.

import { readOptions } from '../input/arguments.js';
import { concatBytes, type Text } from '../input/bytes.js';
import { compileQuery } from '../query/query.js';
import {
  freeHeap,
  heapSize,
  MAX_PIECES,
  overflowsHeap,
  pieceSize,
  tooLarge,
  UNCHECKED_SIZE,
} from '../results/heap.js';
import { StringBuilder } from '../results/long-strings.js';
import type { Bytes, MatchColumns, Needle, NeedleSet, ResultOffsets } from '../types.js';
import { TextBuffer } from './buffer.js';
import { ReplaceSink } from './replace-sink.js';
import { type MatchSink, openMatchSink } from './search-sink.js';
import { SplitSink } from './split-sink.js';
import type {
  Chunk,
  Piece,
  ReplacerOptions,
  ScannerOptions,
  SplitOptions,
  StreamReplacement,
  StreamReplacements,
  TextOption,
} from './types.js';

/** From this, TypeScript infers that a set's scanner gives columns. */
type SetGiving<Found> = NeedleSet & { findAll(haystack: Bytes): Found };

/**
 * Searches chunks as they are pushed. The result never depends on where they are cut.
 *
 * @example
 * const scanner = new Scanner('needle');
 * socket.on('data', (chunk) => console.log(scanner.push(chunk)));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class Scanner<
  Found extends Float64Array | MatchColumns = ResultOffsets,
  IsText extends boolean | undefined = false,
> {
  private readonly begin: () => MatchSink;
  private readonly isSet: boolean;
  private sink: MatchSink;

  constructor(needle: Needle | SetGiving<Found>, options?: ScannerOptions & TextOption<IsText>) {
    const checked = { ...readOptions(options) };
    const query = compileQuery(needle, checked);
    this.begin = () => openMatchSink(query, checked, true);
    this.isSet = query.isSet;
    this.sink = this.begin();
  }

  /** The offset before which no match that is still to be given can start. */
  get decided(): number {
    return this.sink.decided;
  }

  /**
   * The matches that this chunk decides, which for one plain needle are those that end in it. The
   * chunk may then be overwritten.
   */
  push(chunk: Chunk<IsText>): Found {
    this.sink.push(chunk);
    return this.takeAll();
  }

  /** The matches that waited for more. After this, nothing is found until `reset`. */
  end(): Found {
    this.sink.end();
    return this.takeAll();
  }

  /** Starts a new stream at offset 0. */
  reset(): void {
    this.sink = this.begin();
  }

  private takeAll(): Found {
    const { sink } = this;
    while (!sink.isIdle) sink.next();
    return (this.isSet ? sink.matches.takeColumns() : sink.matches.takeOffsets()) as Found;
  }
}

/**
 * Replaces in chunks as they are pushed. Only what may be the start of a match is held back.
 *
 * @example
 * const masker = new Replacer(compileSet(secrets), '***', { merge: true, text: true });
 * for await (const token of tokens) show(masker.push(token));
 * show(masker.end());
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class Replacer<IsText extends boolean | undefined = false> {
  private readonly sink: ReplaceSink;

  constructor(
    set: NeedleSet,
    replacements: StreamReplacements<IsText>,
    options?: ReplacerOptions<IsText>,
  );
  constructor(
    needle: Needle | NeedleSet,
    replacement: StreamReplacement<IsText>,
    options?: ReplacerOptions<IsText>,
  );
  constructor(needle: Needle | NeedleSet, replacement: unknown, options?: ReplacerOptions) {
    this.sink = new ReplaceSink(needle, replacement, options);
  }

  /** All the output that is now certain. The chunk may then be overwritten. */
  push(chunk: Chunk<IsText>): Piece<IsText> {
    this.sink.push(chunk);
    return this.output(false) as Piece<IsText>;
  }

  /** The rest of the output. */
  end(): Piece<IsText> {
    this.sink.end();
    return this.output(true) as Piece<IsText>;
  }

  private output(isLast: boolean): Text {
    const { sink } = this;
    const first = sink.nextFilled(false) ?? (sink.isText ? '' : concatBytes([]));
    let piece = first.length > 0 ? sink.nextFilled(!isLast) : undefined;
    // A small chunk gives no more than one piece, which needs no joining.
    if (piece === undefined) return first;
    if (typeof first !== 'string') {
      const pieces = [first];
      for (; piece; piece = sink.nextFilled(!isLast)) pieces.push(piece as Uint8Array);
      return concatBytes(pieces);
    }
    const text = new StringBuilder();
    for (text.append(first); piece; piece = sink.nextFilled(!isLast)) {
      text.append(piece as string);
      if (text.isFull) sink.fail(tooMuch(`${text.length} code units`));
    }
    return text.toString();
  }
}

function tooMuch(result: string): RangeError {
  return tooLarge(`${result} or more`, 'the memory left', 'smaller chunks');
}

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
    this.sink = new SplitSink(needle, options);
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
      if (count > MAX_PIECES || overflowsHeap(size, room)) sink.fail(tooMuch(`${count} records`));
    }
    return ([] as Text[]).concat(...batches);
  }
}

/** The free heap needed for one more batch, or for the rest if that is less. */
function roomToGoOn(batchSize: number, restSize: number): number {
  const certainRest = CERTAIN_SHARE * Math.max(restSize - UNCHECKED_SIZE, 0);
  return Math.min(Math.max(batchSize, RESERVED_SHARE * heapSize()), certainRest);
}
