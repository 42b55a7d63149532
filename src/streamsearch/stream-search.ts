import { readCount, wrongType } from '../core/arguments.js';
import { viewBytes, viewRange } from '../core/bytes.js';
import { max, min } from '../core/numbers.js';
import { NOT_OVERLAPPING, Request } from '../finder/request.js';
import { ByteQueue } from '../input/byte-queue.js';
import { requireGlobal } from '../input/host.js';
import { copyBytes } from '../input/text.js';
import { compileNeedle, type Query } from '../query/query.js';
import { ByteBuffer } from '../stream/buffer.js';
import { MatchSink } from '../stream/search-sink.js';
import { feed } from '../stream/sink.js';
import type { Bytes, BytesSearcher, Needle } from '../types.js';

/** `data`, from `start` to `end`, comes before any match. Keep it only if `isSafeData`. */
type Callback = (
  isMatch: boolean,
  data: Buffer | undefined,
  start: number,
  end: number,
  isSafeData: boolean,
) => void;

/** What is carried from one chunk to the next. All of its offsets count from where it began. */
class Carry {
  /** The offset of the latest chunk, and the bytes before it that the callback has not had. */
  chunkStart: number = 0;
  readonly held: ByteQueue = new ByteQueue();
  /** The callback has had all before this offset. */
  handedOut: number = 0;

  constructor(readonly sink: MatchSink) {}
}

/**
 * The class of the npm package `streamsearch`, which hands a stream back as data and matches.
 *
 * @example
 * const search = new StreamSearch('\r\n', (isMatch, data, start, end) => {});
 * search.push(chunk);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class StreamSearch {
  /** `push` stops once `matches` has reached this. */
  maxMatches: number = Infinity;
  matches: number = 0;
  private readonly query: Query;
  private readonly Buffer: typeof Buffer;
  private carry: Carry | undefined;

  constructor(
    needle: Needle | BytesSearcher,
    private readonly callback: Callback,
  ) {
    if (typeof callback !== 'function') throw wrongType('callback', 'a function', callback);
    this.query = compileNeedle(needle, {}).refuseEmpty();
    this.query.finderForBytes();
    this.Buffer = requireGlobal('Buffer', 'the streamsearch class');
  }

  /**
   * Takes the chunk from `pos` on; a string is read as latin1. Gives the index after the last byte
   * taken, or `undefined` if `maxMatches` had already been reached.
   */
  push(chunk: Bytes | string, pos?: number): number | undefined {
    const buffer = this.toBuffer(chunk);
    const start = pos == null ? 0 : min(readCount(pos, 'pos', 0), buffer.length);
    let taken: number | undefined;
    while (taken !== buffer.length && this.matches < this.maxMatches) {
      taken = this.take(buffer, taken ?? start);
    }
    return taken;
  }

  /** Forgets the stream, with any bytes that were held back as the possible start of a match. */
  reset(): void {
    this.matches = 0;
    this.carry = undefined;
  }

  /** Hands out the bytes that were held back, and resets. */
  destroy(): void {
    const { carry } = this;
    this.carry = undefined;
    if (carry !== undefined) {
      feed(carry.sink, undefined);
      this.reportMatches(carry, this.Buffer.alloc(0), 0);
      this.reportHeld(carry, carry.chunkStart, false);
    }
    this.reset();
  }

  /** Gives the index in `buffer` after the last byte taken. */
  private take(buffer: Buffer, from: number): number {
    const carry =
      this.carry ?? new Carry(new MatchSink(this.query, NOT_OVERLAPPING, new ByteBuffer()));
    const { sink, chunkStart, held } = carry;
    // The callback may reset this object, push to it or throw, so the carry is set aside meanwhile.
    this.carry = undefined;
    const bufferStart = chunkStart - from;
    // No more is searched than can be reported, or a loop of `push` and `reset` would be quadratic.
    const found = sink.matches;
    if (this.maxMatches < Infinity || found.request !== NOT_OVERLAPPING) {
      const limit = found.count + Math.ceil(this.maxMatches - this.matches);
      if (limit !== found.request.limit) found.ask(new Request({ overlapping: false, limit }));
    }
    sink.push(from === 0 ? buffer : viewRange(buffer, from, buffer.length));
    sink.drain();
    if (found.length > 0 && (!this.reportMatches(carry, buffer, bufferStart) || sink.isDone)) {
      this.reportHeld(carry, chunkStart, false);
      return carry.handedOut - bufferStart;
    }

    const { decided } = sink;
    if (held.length > 0) {
      this.reportHeld(carry, min(decided, chunkStart), false);
      held.drop(held.length - max(chunkStart - decided, 0));
    }
    const { handedOut } = carry;
    carry.handedOut = decided;
    carry.chunkStart = bufferStart + buffer.length;
    if (decided < carry.chunkStart) held.append(buffer, max(decided - bufferStart, from));
    this.carry = carry;
    if (decided > handedOut)
      this.callback(false, buffer, handedOut - bufferStart, decided - bufferStart, true);
    return buffer.length;
  }

  /** Reports each match with the data before it. Gives `false` if `maxMatches` stopped that. */
  private reportMatches(carry: Carry, buffer: Buffer, bufferStart: number): boolean {
    const found = carry.sink.matches;
    for (let place = 0; place < found.length; place++) {
      const offset = found.offsetAt(place);
      const startsInChunk = offset >= carry.chunkStart;
      if (startsInChunk) this.reportHeld(carry, carry.chunkStart, false);
      this.matches++;
      if (startsInChunk && offset > bufferStart)
        this.callback(true, buffer, carry.handedOut - bufferStart, offset - bufferStart, true);
      else if (offset > carry.handedOut) this.reportHeld(carry, offset, true);
      else this.callback(true, undefined, 0, 0, true);
      carry.handedOut = found.endAt(place);
      if (this.matches >= this.maxMatches) return false;
    }
    found.clear();
    return true;
  }

  /** Hands out the bytes of earlier chunks up to `end`, if there are any. */
  private reportHeld(carry: Carry, end: number, isMatch: boolean): void {
    if (end <= carry.handedOut) return;
    const data = this.Buffer.allocUnsafe(end - carry.handedOut);
    const start = carry.handedOut - (carry.chunkStart - carry.held.length);
    copyBytes(carry.held.view(), start, start + data.length, data, 0);
    carry.handedOut = end;
    this.callback(isMatch, data, 0, data.length, false);
  }

  /** Other bytes are copied, as the original copies them, so `isSafeData` holds if they are reused. */
  private toBuffer(chunk: unknown): Buffer {
    if (chunk instanceof this.Buffer) return chunk;
    if (typeof chunk === 'string') return this.Buffer.from(chunk, 'latin1');
    return this.Buffer.from(viewBytes(chunk, 'chunk'));
  }
}
