// The classes to which a program pushes chunks itself. Each drives a sink, and joins what one chunk gives.

import { readOptions } from '../core/arguments.js';
import { concatBytes, type Text } from '../input/text.js';
import { compileQuery } from '../query/query.js';
import { tooLarge } from '../results/heap.js';
import { StringBuilder } from '../results/string-builder.js';
import type {
  Bytes,
  BytesSearcher,
  MatchColumns,
  Needle,
  NeedleSet,
  ResultOffsets,
} from '../types.js';
import { bufferFor } from './buffer.js';
import { takeItems } from './push-result.js';
import { ReplaceSink } from './replace-sink.js';
import { MatchSink, openMatchSink } from './search-sink.js';
import { SegmentSink } from './segment-sink.js';
import { SplitSink } from './split-sink.js';
import type {
  Chunk,
  Piece,
  ReplacerOptions,
  ScannerOptions,
  Segment,
  SegmentOf,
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
  private sink: MatchSink;

  constructor(
    needle: Needle | BytesSearcher | SetGiving<Found>,
    options?: ScannerOptions & TextOption<IsText>,
  ) {
    const checked = readOptions(options);
    this.sink = openMatchSink(compileQuery(needle, checked), checked, true);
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
    const { sink } = this;
    const { query } = sink;
    this.sink = new MatchSink(query, sink.matches.request, bufferFor(query, { text: sink.isText }));
  }

  private takeAll(): Found {
    const { sink } = this;
    sink.drain();
    return (sink.query.isSet ? sink.matches.takeColumns() : sink.matches.takeOffsets()) as Found;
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
    needle: Needle | BytesSearcher | NeedleSet,
    replacement: StreamReplacement<IsText>,
    options?: ReplacerOptions<IsText>,
  );
  constructor(
    needle: Needle | BytesSearcher | NeedleSet,
    replacement: unknown,
    options?: ReplacerOptions,
  ) {
    this.sink = new ReplaceSink(needle, replacement, options);
  }

  /** All the output that is now certain. The chunk may then be overwritten. */
  push(chunk: Chunk<IsText>): Piece<IsText> {
    this.sink.push(chunk);
    return this.output(false) as Piece<IsText>;
  }

  /** The rest of the output. Later chunks are ignored. */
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
      const limit = text.passedLimit();
      if (limit) sink.fail(tooLarge(`${text.length} code units or more`, limit, 'smaller chunks'));
    }
    return text.toString();
  }
}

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

  constructor(
    needle: Needle | BytesSearcher | NeedleSet,
    options?: SplitOptions & TextOption<IsText>,
  ) {
    this.sink = new SplitSink(needle, options);
  }

  /** The records that are now whole. The chunk may then be overwritten. */
  push(chunk: Chunk<IsText>): Piece<IsText>[] {
    this.sink.push(chunk);
    return takeItems(this.sink, chunk) as Piece<IsText>[];
  }

  /** The rest of them. Later chunks are ignored. */
  end(): Piece<IsText>[] {
    this.sink.end();
    return takeItems(this.sink, undefined) as Piece<IsText>[];
  }
}

/**
 * Hands a stream back in segments as it is pushed: each match, and the text between matches as soon
 * as it is certain. The matches are those that a `Replacer` would replace.
 *
 * @example
 * const tags = new Segmenter(compileSet(['<think>', '</think>']), { text: true });
 * for (const { data, index } of tags.push(token))
 *   if (index >= 0) isThinking = index === 0;
 *   else if (!isThinking) show(data);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class Segmenter<IsText extends boolean | undefined = false> {
  private readonly sink: SegmentSink;

  constructor(needle: Needle | BytesSearcher | NeedleSet, options?: ReplacerOptions<IsText>) {
    this.sink = new SegmentSink(needle, options);
  }

  /**
   * The segments that are now certain. Bytes that lie in this chunk are views of it, so it may be
   * overwritten only once they have been used.
   */
  push<Pushed extends Chunk<IsText>>(chunk: Pushed): SegmentOf<IsText, Pushed>[] {
    const { sink } = this;
    const skipped = sink.push(chunk);
    const segments = skipped === undefined ? takeItems(sink, chunk) : sink.takeSkipped(skipped);
    return segments as SegmentOf<IsText, Pushed>[];
  }

  /** The rest of them. Later chunks are ignored. */
  end(): Segment<Piece<IsText>>[] {
    this.sink.end();
    return takeItems(this.sink, undefined) as Segment<Piece<IsText>>[];
  }
}
