// The sink for the matches themselves.

import type { Matches } from '../finder/matches.js';
import { readStreamRange, requestMatches } from '../finder/request.js';
import type { Text } from '../input/bytes.js';
import type { Query } from '../query/query.js';
import type { Match } from '../types.js';
import { ByteBuffer, bufferFor } from './buffer.js';
import { inPortions, SearchSink, type Sink } from './sink.js';
import type { ScannerOptions, TextOption } from './types.js';

/** Each result is the same list, which grows until its user takes from it. */
export class MatchSink extends SearchSink<Text, Matches> {
  get isDone(): boolean {
    return this.cursor.decided === Infinity;
  }

  /** This result needs no text, so a chunk in which no match can start need not enter the buffer. */
  override push(chunk: unknown): void {
    const { buffer } = this;
    const isBytes = chunk instanceof Uint8Array && buffer instanceof ByteBuffer;
    if (isBytes && this.cursor.passOver(chunk, buffer.end))
      buffer.start = buffer.end += chunk.length;
    else super.push(chunk);
  }

  protected take(): Matches {
    return this.matches;
  }
}

export function openMatchSink(
  query: Query,
  options: ScannerOptions & TextOption,
  isListing: boolean,
): MatchSink {
  const buffer = bufferFor(query, options);
  const request = requestMatches(
    options,
    readStreamRange(options),
    query.needleCount !== undefined,
  );
  return new MatchSink(query, request, buffer, isListing);
}

/** Gives the matches as users get them one at a time. The chunks may be text, or what threads have found in it. */
export function eachMatch<Chunk>(
  sink: Sink<Chunk, Matches>,
  { needleCount }: Query,
): Sink<Chunk, (number | Match)[]> {
  return inPortions(sink, (matches: Matches) => matches.takeEach(needleCount !== undefined));
}
