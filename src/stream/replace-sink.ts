// The sink that gives a stream with its matches replaced, in pieces of bounded size.

import type { GrowingMatch } from '../finder/cursor.js';
import { type Request, readStreamRange, requestCuts } from '../finder/request.js';
import { readBoolean, readOptions } from '../input/arguments.js';
import type { Text } from '../input/bytes.js';
import { max, UNSET } from '../input/numbers.js';
import { type Splice, spliceBytes } from '../kernel/splice.js';
import { keptAt, MERGE_KEY } from '../query/needles.js';
import { compileQuery, type Query } from '../query/query.js';
import {
  type PieceOf,
  planSplice,
  type Replacements,
  readReplacements,
  requireString,
  spliceStrings,
} from '../results/replacements.js';
import { isHighSurrogate } from '../text/characters.js';
import type { CompileOptions, ReplaceOptions } from '../types.js';
import { bufferFor, type ChunkBuffer } from './buffer.js';
import {
  type ByteMaker,
  copyOf,
  MAX_HELD_LENGTH,
  mapSink,
  PLAIN_BYTES,
  SearchSink,
  type Sink,
} from './sink.js';
import type { TextOption } from './types.js';

export class ReplaceSink extends SearchSink<Text, Text> {
  /** Output has been made for the text up to here. */
  private position: number = UNSET;
  private readonly replacements: Replacements<Text>;
  /** The merged match that has been replaced ahead of its end. */
  private announced: GrowingMatch | undefined = undefined;
  /** Half of a surrogate pair waits for the other, since whoever encodes the output would spoil both. */
  private half: string = '';

  constructor(
    private readonly query: Query,
    request: Request,
    buffer: ChunkBuffer<Text>,
    replacement: unknown,
    private readonly maker: ByteMaker,
  ) {
    super(query, request, buffer);
    const check = this.isText ? requireString : query.encodeReplacement.bind(query);
    this.replacements = readReplacements<Text>(replacement, query.needleCount, check);
    this.position = 0;
  }

  get isDone(): boolean {
    return this.hasEnded && this.isIdle && !this.failure;
  }

  protected override get keptFrom(): number {
    return this.position;
  }

  protected override get isBehind(): boolean {
    return this.matches.length > 0 || this.position < this.decided;
  }

  protected take(): Text {
    const { matches, buffer } = this;
    if (matches.request.merges) this.followGrowing();
    const splice = planSplice(
      matches,
      this.position,
      this.decided,
      buffer.isFinal,
      this.replacements,
      this.matchOf,
    );
    this.position = splice.next;
    this.failure = splice.failure;
    const piece =
      typeof buffer.text === 'string'
        ? this.spliceText(splice as Splice<string>)
        : spliceBytes(
            this.query.engine,
            buffer.text,
            buffer.start,
            splice as Splice<Uint8Array>,
            this.maker.allocate(splice.length),
            0,
          );
    matches.compact();
    return piece;
  }

  private spliceText(splice: Splice<string>): string {
    const { buffer } = this;
    const text = this.half + spliceStrings(this.pieceOf as PieceOf<string>, splice);
    const isLast = buffer.isFinal && splice.end >= buffer.end;
    this.half = !isLast && isHighSurrogate(text.charCodeAt(text.length - 1)) ? text.slice(-1) : '';
    return this.half === '' ? text : text.slice(0, -1);
  }

  /** A fixed replacement is certain as soon as a merged match starts, so none of that need be kept. */
  private followGrowing(): void {
    const { matches, announced } = this;
    const { growing } = this.cursor;
    if (announced && announced.offset < this.position) {
      this.position = max(this.position, announced.end);
      if (matches.taken < matches.length && matches.offsets[matches.taken] === announced.offset)
        matches.taken++;
    }
    if (growing === undefined || growing === announced) return;
    const { offset, end, index } = growing;
    const isNext = matches.taken === matches.length;
    if (!this.replacements.compute) this.announced = growing;
    else if (!isNext || end - offset <= MAX_HELD_LENGTH) return;
    matches.list(offset, end - offset, index);
  }

  private readonly pieceOf = (start: number, end: number): Text => this.buffer.slice(start, end);

  /** A function may keep the match that it is given, so bytes are copied. */
  private readonly matchOf = (start: number, end: number): Text => {
    if (end - start > MAX_HELD_LENGTH)
      throw new RangeError(
        `the merged match at offset ${start} is longer than 256 MiB, which is the most that a function is given`,
      );
    const match = this.buffer.slice(start, end);
    return typeof match === 'string' ? match : copyOf(match, this.maker);
  };
}

export function openReplaceSink(
  needle: unknown,
  replacement: unknown,
  options: (ReplaceOptions & CompileOptions & TextOption) | undefined,
  maker: ByteMaker = PLAIN_BYTES,
): ReplaceSink {
  const checked = readOptions(options);
  const query = compileQuery(needle, checked);
  const merges = readBoolean(checked.merge, 'merge', keptAt(needle, MERGE_KEY) ?? false);
  const request = requestCuts(checked, readStreamRange(checked), merges);
  return new ReplaceSink(query, request, bufferFor(query, checked), replacement, maker);
}

/** Each result is the pieces of output that a reader gets: none that is empty. */
export function eachPiece(replacer: Sink<unknown, Text>): Sink<unknown, Text[]> {
  return mapSink(replacer, (piece: Text): Text[] => (piece.length > 0 ? [piece] : []));
}
