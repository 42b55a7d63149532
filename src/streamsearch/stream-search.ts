import type { Plan } from '../engine/engine.js';
import { Tally } from '../engine/tally.js';
import { viewBytes } from '../input/bytes.js';
import { wrongType } from '../input/errors.js';
import { readCount } from '../input/options.js';
import { ByteQueue } from '../stream/byte-queue.js';
import { ChunkSearch } from '../stream/chunk-search.js';
import { readPlan } from '../stream/options.js';
import type { Bytes, Needle } from '../types.js';

/** `data`, from `start` to `end`, comes before any match. Keep it only if `isSafeData`. */
type Callback = (
  isMatch: boolean,
  data: Buffer | undefined,
  start: number,
  end: number,
  isSafeData: boolean,
) => void;

/** What is carried from one chunk to the next. Right after a match there is nothing. */
interface Carry {
  readonly search: ChunkSearch;
  readonly held: ByteQueue;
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
  private readonly plan: Plan;
  private readonly callback: Callback;
  private carry: Carry | undefined;

  constructor(needle: Needle, callback: Callback) {
    if (typeof callback !== 'function') throw wrongType('callback', 'a function', callback);
    this.plan = readPlan(needle, {});
    this.callback = callback;
  }

  /**
   * Takes the chunk from `pos` on; a string is read as latin1. Gives the index after the last byte
   * taken, or `undefined` if `maxMatches` had already been reached.
   */
  push(chunk: Bytes | string, pos?: number): number | undefined {
    const buffer = toBuffer(chunk);
    const start = Math.min(readCount(pos ?? 0, 'pos', 0), buffer.length);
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
    const held = this.carry?.held;
    this.carry = undefined;
    if (held?.length) this.release(held, held.length, false);
    this.reset();
  }

  private take(buffer: Buffer, from: number): number {
    const carry = this.carry ?? {
      search: new ChunkSearch(this.plan, new Tally(1, false, Infinity)),
      held: new ByteQueue(),
    };
    const { search, held } = carry;
    // The callback may reset this object, push to it or throw, so the carry is set aside meanwhile.
    this.carry = undefined;
    const origin = search.position - from;
    search.tally.limit = search.tally.count + Math.ceil(this.maxMatches - this.matches);
    let cursor = from;
    for (const offset of search.findIn(from > 0 ? buffer.subarray(from) : buffer)) {
      const at = offset - origin;
      if (at >= cursor && held.length > 0) this.release(held, held.length, false);
      this.matches++;
      if (at >= cursor && at > 0) this.callback(true, buffer, cursor, at, true);
      else if (held.length > cursor - at) this.release(held, held.length - cursor + at, true);
      else this.callback(true, undefined, 0, 0, true);
      held.drop();
      cursor = at + search.matchLength;
      if (this.matches >= this.maxMatches) return cursor;
    }
    if (search.isDone) return cursor;

    const decided = buffer.length - search.undecided;
    const released = held.length - Math.max(cursor - decided, 0);
    if (released > 0) this.release(held, released, false);
    held.append(buffer, Math.max(decided, cursor));
    this.carry = carry;
    if (decided > cursor) this.callback(false, buffer, cursor, decided, true);
    return buffer.length;
  }

  private release(held: ByteQueue, count: number, isMatch: boolean): void {
    this.callback(isMatch, toBuffer(held.peek(count)), 0, count, false);
    held.drop(count);
  }
}

function toBuffer(chunk: unknown): Buffer {
  if (Buffer.isBuffer(chunk)) return chunk;
  if (typeof chunk === 'string') return Buffer.from(chunk, 'latin1');
  const { buffer, byteOffset, length } = viewBytes(chunk, 'chunk');
  return Buffer.from(buffer, byteOffset, length);
}
