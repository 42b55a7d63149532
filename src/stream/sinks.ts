// The results as streams get them: from the user's arguments to a sink for chunks of bytes or text.
// The classes, the web streams, Node's transforms and the iterators all start here.

import { codeUnitMatcher } from '../finder/code-unit-matcher.js';
import type { Matcher } from '../finder/cursor.js';
import type { MatchList, Tally } from '../finder/matches.js';
import { BYTES, BYTES_OR_STRING, type Text, viewBytes, viewRange } from '../input/bytes.js';
import { wrongType } from '../input/errors.js';
import { readBoolean, readCount, readOptions } from '../input/options.js';
import { fastIndex, readStreamRange } from '../input/range.js';
import type { Splice } from '../kernel/splice.js';
import type { BlockSearch, Search } from '../results/block-search.js';
import { MatchFinder } from '../results/match-finder.js';
import { readReplacements, requireString } from '../results/replacements.js';
import { PieceReplacer, type Splicer, spliceStrings, splicingBytes } from '../results/replacer.js';
import { type PieceMaker, PieceSplitter, readCuts } from '../results/splitter.js';
import { isWide } from '../results/string-builder.js';
import { compileQuery } from '../search/compile-query.js';
import { keptAt, MERGE_KEY } from '../search/needle.js';
import { tallyOfCuts, tallyOfMatches, tallyOfReplaced } from '../search/options.js';
import type { Query } from '../search/query.js';
import { ChunkDecoder } from '../text/decoding.js';
import type { CompileOptions, RangeOptions, ReplaceOptions } from '../types.js';
import { type Block, ByteBlock, StringBlock } from './buffer.js';
import { mapSink, type Sink } from './sink.js';
import type { ScannerOptions, SplitOptions, TextOption } from './types.js';

/** Input with no end to a record, or to a merged match, must not be able to use up all memory. */
const MAX_HELD_LENGTH = 256 * 1024 * 1024;
/** Copying this many code units again for each chunk takes no longer than the rest of its step. */
const MAX_HELD_STRING = 4096;
/** A chunk is decoded this much at a time, since it may be longer than a string or the heap can be. */
const MAX_DECODED = 4 * 1024 * 1024;

/** The class of the bytes that are handed out. */
export interface ByteMaker {
  /** All of it will be written. */
  allocate(length: number): Uint8Array;
  view(buffer: ArrayBufferLike, start: number, length: number): Uint8Array;
}

const PLAIN_BYTES: ByteMaker = {
  allocate: (length: number): Uint8Array => new Uint8Array(length),
  view: (buffer: ArrayBufferLike, start: number, length: number): Uint8Array =>
    new Uint8Array(buffer, start, length),
};

/** Takes the user's chunks, and gives the search bytes, or with `text` strings. */
export class StreamSink<Result, Own extends BlockSearch<Text, Result> = BlockSearch<Text, Result>>
  implements Sink<unknown, Result>
{
  readonly search: Own;
  readonly isText: boolean;
  /** Whether the last part of a long chunk took two bytes for each code unit, once decoded. */
  isPartWide: boolean = false;
  /** The code units of that part. */
  private partLength: number = 0;
  private readonly decoder: ChunkDecoder | undefined;
  /** The rest of a long chunk of bytes. */
  private undecoded: Uint8Array | undefined = undefined;
  private failure: { error: unknown } | undefined = undefined;

  constructor(search: Own, { encoding }: Query) {
    this.search = search;
    this.isText = typeof search.block.text === 'string';
    this.decoder = this.isText ? new ChunkDecoder(encoding) : undefined;
  }

  get isDone(): boolean {
    return this.search.isDone;
  }

  /** About how many units of what was pushed have yet to give their results. */
  get undecided(): number {
    const { block, decided } = this.search;
    return block.end - decided + ((this.undecoded?.length ?? 0) * this.partLength) / MAX_DECODED;
  }

  readonly check = (chunk: unknown): Text => {
    if (typeof chunk !== 'string')
      return viewBytes(chunk, 'chunk', this.isText ? BYTES_OR_STRING : BYTES);
    if (this.isText) return chunk;
    throw wrongType('chunk', BYTES, chunk, '. For strings, set the option text: true');
  };

  push(chunk: unknown): void {
    const checked = this.check(chunk);
    this.search.push(this.decoder ? this.decodeSome(this.decoder, checked) : checked);
  }

  end(): void {
    if (this.decoder) this.search.push(this.decoder.end());
    this.search.end();
  }

  next(): Result | undefined {
    if (this.failure) throw this.failure.error;
    try {
      let result = this.search.next();
      while (result === undefined && this.undecoded) {
        this.push(this.undecoded);
        result = this.search.next();
      }
      return result;
    } catch (error) {
      return this.fail(error);
    }
  }

  /** Throws the error now and at each later step, since the stream has lost its place. */
  fail(error: unknown): never {
    this.failure = { error };
    throw error;
  }

  private decodeSome(decoder: ChunkDecoder, chunk: Text): string {
    this.undecoded = undefined;
    if (typeof chunk === 'string' || chunk.length <= MAX_DECODED) return decoder.push(chunk);
    const part = decoder.push(viewRange(chunk, 0, MAX_DECODED));
    this.undecoded = viewRange(chunk, MAX_DECODED, chunk.length);
    this.partLength = part.length;
    this.isPartWide = isWide(part);
    return part;
  }
}

export function openFinder(
  query: Query,
  options: ScannerOptions & TextOption,
  isListing: boolean,
): StreamSink<MatchList, MatchFinder<Text>> {
  const [search, block] = begin(query, options, (matcher: Matcher) =>
    tallyOfMatches(matcher, options),
  );
  return new StreamSink(new MatchFinder(search, block, isListing), query);
}

export function openReplacer(
  needle: unknown,
  replacement: unknown,
  options: (ReplaceOptions & CompileOptions & TextOption) | undefined,
  maker: ByteMaker = PLAIN_BYTES,
): StreamSink<Text> {
  const checked = readOptions(options);
  const query = compileQuery(needle, checked);
  const [search, block] = begin(query, checked, () =>
    tallyOfReplaced(
      checked,
      readBoolean(checked.merge, 'merge', keptAt(needle, MERGE_KEY) ?? false),
    ),
  );
  const isText = typeof block.text === 'string';
  const check = isText ? requireString : query.encodeReplacement.bind(query);
  const replacements = readReplacements<Text>(replacement, query.needleCount, check);
  const splicer = {
    splice: isText ? splicingWholeCharacters() : splicingBytes(query.engine, maker.allocate),
    show: (match: Text): Text => (typeof match === 'string' ? match : copyOf(match, maker)),
    maxShown: MAX_HELD_LENGTH,
  };
  return new StreamSink(
    new PieceReplacer(search, block, replacements, splicer as Splicer<Text>),
    query,
  );
}

export function openSplitter(
  needle: unknown,
  options: (SplitOptions & TextOption) | undefined,
  maker: ByteMaker = PLAIN_BYTES,
): StreamSink<Text[], PieceSplitter<Text>> {
  const checked = readOptions(options);
  const query = compileQuery(needle, checked);
  const [search, block] = begin(query, checked, () => tallyOfCuts(checked));
  const maxLength = readCount(checked.maxRecordLength, 'maxRecordLength', MAX_HELD_LENGTH);
  // The records of a batch are views of one copy.
  const viewsOfCopy: PieceMaker<Text> = (from: number, to: number) => {
    const { buffer, byteOffset } = copyOf(block.slice(from, to) as Uint8Array, maker);
    const origin = from - byteOffset;
    return (start: number, end: number): Text =>
      maker.view(buffer, fastIndex(start - origin), end - start);
  };
  const piecesOf = typeof block.text === 'string' ? undefined : viewsOfCopy;
  return new StreamSink(
    new PieceSplitter(search, block, readCuts(checked), maxLength, piecesOf),
    query,
  );
}

/** Each result is the pieces of output that a reader gets: none that is empty. */
export function eachPiece(replacer: Sink<unknown, Text>): Sink<unknown, Text[]> {
  return mapSink(replacer, (piece: Text): Text[] => (piece.length > 0 ? [piece] : []));
}

/** The same for records, which with `batch` come in arrays. */
export function eachRecord(
  splitter: Sink<unknown, Text[]>,
  batch: unknown,
): Sink<unknown, unknown[]> {
  if (!readBoolean(batch, 'batch', false)) return splitter;
  return mapSink(splitter, (records: Text[]): Text[][] => (records.length > 0 ? [records] : []));
}

function begin(
  query: Query,
  options: RangeOptions & TextOption,
  createTally: (matcher: Matcher) => Tally,
): [Search, Block<Text>] {
  const block = readBoolean(options.text, 'text', false) ? new StringBlock() : new ByteBlock();
  let matcher = query.matcherFor(block.text);
  // To ignore accents, the text is queued as bytes anyway.
  if (block instanceof StringBlock && matcher.maxLength > MAX_HELD_STRING && !query.ignoreAccents)
    matcher = codeUnitMatcher(query.matcherForCodeUnits());
  return [
    { matcher, range: readStreamRange(options), tally: createTally(matcher) },
    block as Block<Text>,
  ];
}

function copyOf(bytes: Uint8Array, { allocate }: ByteMaker): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}

/** Half of a surrogate pair waits for the other, since whoever encodes the output would spoil both. */
function splicingWholeCharacters(): Splicer<string>['splice'] {
  let half = '';
  return (block: Block<string>, splice: Splice<string>): string => {
    const text = half + spliceStrings(block, splice);
    const isLast = block.isFinal && splice.end >= block.end;
    half = !isLast && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.slice(-1) : '';
    return half === '' ? text : text.slice(0, -1);
  };
}

/**
 * The sink's next result that is not empty. A push that has results to give `canDeferError`: a failed
 * sink fails again at the next call, so nothing that was certain is lost. No call follows `end`.
 *
 * Callers loop over this. With a callback, V8 can keep one call's results alive through the next.
 */
export function nextResult<Result extends { readonly length: number }>(
  sink: Sink<unknown, Result>,
  canDeferError: boolean,
): Result | undefined {
  try {
    let result = sink.next();
    while (result?.length === 0) result = sink.next();
    return result;
  } catch (error) {
    if (canDeferError) return undefined;
    throw error;
  }
}
