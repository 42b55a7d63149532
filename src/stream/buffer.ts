// A stream's buffer: what is held back of earlier chunks, and the new chunk, side by side.

import { readBoolean, wrongType } from '../core/arguments.js';
import { BYTES, bufferClassOf, viewBytes, viewRange } from '../core/bytes.js';
import { max, min, UNSET } from '../core/numbers.js';
import { ByteQueue } from '../input/byte-queue.js';
import {
  type Allocate,
  allocatePlain,
  BYTES_OR_STRING,
  NO_BYTES,
  type Text,
} from '../input/text.js';
import type { Query } from '../query/query.js';
import { ChunkDecoder } from '../text/decoding.js';
import type { Encoding } from '../text/encodings.js';
import { HeldText } from './held-text.js';
import type { TextOption } from './types.js';

/** The seam is what was held back, and a copy of this much of the new chunk. As a rule, the rest is then searched where it lies. */
const MIN_SEAM = 256;
/** Copying a rest up to this long costs less than a step of its own. */
const MAX_JOINED_REST = 4096;
/** A chunk is decoded this much at a time, since it may be longer than a string or the heap can be. */
const MAX_DECODED = 4 * 1024 * 1024;

/** A large file's chunks have this many free bytes before them. What was held back goes there, which saves the seam's step. */
export const HEADROOM = 4096;
/** Buffers that share such a chunk must take turns: each is done with it before the next gets it. */
export const chunksWithHeadroom: WeakSet<Uint8Array> = new WeakSet();

export interface ChunkBuffer<Piece extends Text> {
  /** What `fill` has put at hand, and its offsets in the stream. */
  readonly text: Piece;
  readonly start: number;
  readonly end: number;
  /** Whether the stream ends there too. */
  readonly isFinal: boolean;
  /** Throws a `TypeError` for what cannot be a chunk. Sources call it unbound. */
  check(this: void, chunk: unknown): Text;
  /** Takes a checked chunk, which must stay as it is until `skip`, or until `holdBack` gives `false`. Gives its text, or the start of that. */
  push(chunk: Text): Piece;
  /** Lets go of that text at once, where nothing is held back and nobody needs it. */
  skip(): void;
  /** Says that no more chunks come. */
  finish(): void;
  /** Puts the chunk, or more of it, at hand. The result needs the text from `keptFrom`, and the search from `neededFrom`. */
  fill(keptFrom: number, neededFrom: number): void;
  /** Lets go of the text before `from`, and of the chunk. Gives whether some of the chunk has yet to be at hand. */
  holdBack(from: number): boolean;
  /** Any of the text that is kept, by its offsets. Bytes are valid until the next `fill`. */
  slice(start: number, end: number): Piece;
  /** The text at hand from `from` on, and then the rest of the chunk, in pieces. The buffer stays as it is. */
  ahead(from: number): Iterable<Piece>;
}

export class ByteBuffer implements ChunkBuffer<Uint8Array> {
  text: Uint8Array = NO_BYTES;
  start: number = UNSET;
  end: number = UNSET;
  isFinal: boolean = false;
  /** The latest chunk, until it has been let go of, and its offset. */
  chunk: Uint8Array = NO_BYTES;
  chunkStart: number = UNSET;
  /** Makes bytes of the latest chunk's kind, so that `Buffer`s give `Buffer`s. */
  allocate: Allocate = allocatePlain;
  /** Has the bytes from `start` to `end`, unless `text` lies in the chunk's own memory. */
  private readonly held: ByteQueue = new ByteQueue();

  /** `offset` is that of the first chunk. */
  constructor(offset: number = 0) {
    this.start = this.end = this.chunkStart = offset;
  }

  check(chunk: unknown): Uint8Array {
    if (typeof chunk !== 'string') return viewBytes(chunk, 'chunk');
    throw wrongType('chunk', BYTES, chunk, '. For strings, set the option text: true');
  }

  push(chunk: Uint8Array): Uint8Array {
    this.chunkStart = this.end;
    return (this.chunk = chunk);
  }

  skip(): void {
    this.start = this.end += this.chunk.length;
    this.chunk = NO_BYTES;
  }

  finish(): void {
    this.push(NO_BYTES);
    this.isFinal = true;
  }

  fill(): void {
    const { chunk, chunkStart, held } = this;
    if (chunk.length > 0) this.allocate = bufferClassOf(chunk)?.alloc ?? allocatePlain;
    const before = chunkStart - this.start;
    if (before <= 0) {
      if (held.length > 0) held.drop();
      this.text = chunk;
      this.start = chunkStart;
    } else if (before <= HEADROOM && chunksWithHeadroom.has(chunk)) {
      this.text = new Uint8Array(chunk.buffer, chunk.byteOffset - before, before + chunk.length);
      this.text.set(held.view());
      held.drop();
    } else {
      const taken = this.end - chunkStart;
      const seamEnd = taken + MIN_SEAM + held.length;
      held.append(chunk, taken, chunk.length - seamEnd > MAX_JOINED_REST ? seamEnd : chunk.length);
      this.text = held.view();
    }
    this.end = this.start + this.text.length;
  }

  holdBack(wanted: number): boolean {
    const { held, start, end } = this;
    const from = min(max(wanted, start), end);
    if (held.length > 0) held.drop(from - start);
    else if (from < end) held.append(this.text, from - start);
    this.start = from;
    this.text = NO_BYTES;
    if (end < this.chunkStart + this.chunk.length) return true;
    this.chunk = NO_BYTES;
    return false;
  }

  slice(start: number, end: number): Uint8Array {
    return viewRange(this.text, start - this.start, end - this.start);
  }

  *ahead(from: number): Iterable<Uint8Array> {
    const { held, chunk } = this;
    const atHand = held.length > 0 ? held.view() : this.text;
    yield viewRange(atHand, from - this.start, atHand.length);
    if (chunk.length > 0) yield viewRange(chunk, this.end - this.chunkStart, chunk.length);
  }
}

/** Takes strings, and decodes bytes. */
export class TextBuffer implements ChunkBuffer<string> {
  text: string = '';
  start: number = UNSET;
  end: number = UNSET;
  isFinal: boolean = false;
  /** What has yet to be at hand of the latest chunk: its decoded start, and the rest. */
  private fresh: string = '';
  private rest: Uint8Array = NO_BYTES;
  /** What is kept before `text`, if anything. */
  private earlier: HeldText | undefined = undefined;
  private readonly decoder: ChunkDecoder;

  constructor(encoding: Encoding) {
    this.decoder = new ChunkDecoder(encoding);
    this.start = this.end = 0;
  }

  check(chunk: unknown): Text {
    return typeof chunk === 'string' ? chunk : viewBytes(chunk, 'chunk', BYTES_OR_STRING);
  }

  push(chunk: Text): string {
    return (this.fresh =
      typeof chunk === 'string' ? this.decoder.pushString(chunk) : this.decodeStart(chunk));
  }

  skip(): void {
    this.start = this.end += this.fresh.length;
    this.text = this.fresh = '';
  }

  finish(): void {
    this.isFinal = true;
  }

  fill(keptFrom: number, neededFrom: number): void {
    const { text, start, end } = this;
    const fresh = this.fresh || (this.isFinal ? this.decoder.end() : this.push(this.rest));
    this.fresh = '';
    if (fresh === '') return;
    const from = min(max(neededFrom, start), end);
    this.earlier = keptFrom < from ? this.textBetween(keptFrom, from) : undefined;
    this.text = from === end ? fresh : text.slice(from - start) + fresh;
    this.start = from;
    this.end += fresh.length;
  }

  /** A string cannot be overwritten, so as a rule nothing is copied. */
  holdBack(wanted: number): boolean {
    const { text, start, end } = this;
    const from = min(wanted, end);
    if (from >= start) this.earlier = undefined;
    if (from - start > MAX_DECODED + 4 * (end - from)) {
      // A slice would keep all of this long text alive. Joining two makes a copy.
      this.text = [text.charAt(from - start), text.slice(from - start + 1)].join('');
      this.start = from;
    }
    return this.rest !== NO_BYTES;
  }

  slice(from: number, to: number): string {
    const { text, start, earlier } = this;
    if (from >= start) return text.slice(from - start, to - start);
    return (earlier as HeldText).slice(from, min(to, start), text.slice(0, max(to - start, 0)));
  }

  *ahead(from: number): Iterable<string> {
    const { rest } = this;
    const decoder = this.decoder.clone();
    yield this.text.slice(from - this.start);
    for (let at = 0; at < rest.length; at += MAX_DECODED)
      yield decoder.push(viewRange(rest, at, min(at + MAX_DECODED, rest.length)));
  }

  /** Leaves the rest of a long chunk for later. */
  private decodeStart(chunk: Uint8Array): string {
    const isLong = chunk.length > MAX_DECODED;
    this.rest = isLong ? viewRange(chunk, MAX_DECODED, chunk.length) : NO_BYTES;
    return this.decoder.push(isLong ? viewRange(chunk, 0, MAX_DECODED) : chunk);
  }

  /** The text from `from` up to `to`, where `text` will start. */
  private textBetween(from: number, to: number): HeldText {
    const { text, start, earlier } = this;
    if (earlier === undefined || from >= start)
      return new HeldText(from, text.slice(from - start, to - start));
    earlier.dropBefore(from);
    earlier.append(text.slice(0, to - start));
    return earlier;
  }
}

/** The buffer that the option `text` asks for. */
export function bufferFor({ encoding }: Query, options: TextOption): ChunkBuffer<Text> {
  return readBoolean(options.text, 'text', false) ? new TextBuffer(encoding) : new ByteBuffer();
}
