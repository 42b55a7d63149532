// Bytes and strings: checking, viewing, copying and queueing them.

import { classOf, outOfRange, wrongType } from './arguments.js';

/** What is searched. The kernel reads a string as its UTF-16LE bytes. */
export type Text = Uint8Array | string;

export const BYTES = 'bytes (a Uint8Array, Buffer, DataView or ArrayBuffer)';
export const BYTES_OR_STRING = `a string or ${BYTES}`;

/** A view of the same memory. `name` and `accepted` word the error for anything else. */
export function viewBytes(value: unknown, name: string, accepted: string = BYTES): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (ArrayBuffer.isView(value)) {
    // Under Jest, a `Buffer` is of another realm. It must stay one, for its pieces to be.
    if (bufferClassOf(value as Uint8Array)) return value as Uint8Array;
    if (((value as Partial<Uint8Array>).BYTES_PER_ELEMENT ?? 1) > 1) {
      const hint = '. View it as bytes with new Uint8Array(a.buffer, a.byteOffset, a.byteLength)';
      throw wrongType(name, accepted, value, hint);
    }
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  if (/^(Shared)?ArrayBuffer$/.test(classOf(value))) return new Uint8Array(value as ArrayBuffer);
  throw wrongType(name, accepted, value);
}

/** A plain view. A `Buffer`'s own `subarray` is slower, and in Deno has given empty views past 2 GiB. */
export function viewRange(bytes: Uint8Array, start: number, end: number): Uint8Array {
  if (start === 0 && end === bytes.length) return bytes;
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

/** Bytes for each unit of an offset. */
export function widthOf(text: Text): number {
  return typeof text === 'string' ? 2 : 1;
}

export function sliceText(text: Text, start: number, end: number): Text {
  return typeof text === 'string' ? text.slice(start, end) : viewRange(text, start, end);
}

/** Gives a piece of a text, by its offsets. */
export type PieceOf<Piece> = (start: number, end: number) => Piece;

/** Pieces for the user. A view is of the same class as the bytes, wherever their `subarray` works. */
export function piecesOf<Piece extends Text>(text: Piece): PieceOf<Piece> {
  if (typeof text === 'string') return (start, end) => text.slice(start, end) as Piece;
  const View = viewClassOf(text);
  if (View) {
    const { buffer, byteOffset } = text;
    return (start, end) => new View(buffer, byteOffset + start, end - start) as Piece;
  }
  return (start: number, end: number): Piece => {
    const view = text.subarray(start, end);
    return (view.length === end - start ? view : viewRange(text, start, end)) as Piece;
  };
}

type ViewClass = new (buffer: ArrayBufferLike, start: number, length: number) => Uint8Array;

/** `Uint8Array`, or the class behind Node's `Buffer`. They make a view sooner than `subarray` does. */
function viewClassOf({ constructor: own }: Uint8Array): ViewClass | undefined {
  const View = (own as { [Symbol.species]?: ViewClass } | undefined)?.[Symbol.species];
  return View === Uint8Array || View !== own ? View : undefined;
}

/** Up to this many bytes, a loop copies sooner than a view can be made for `set`. */
const MAX_LOOP_COPY = 48;
/** The same where `set` needs no view. */
const MAX_LOOP_COPY_OF_ALL = 12;

/** Gives the index in `target` after the last byte written. */
export function copyBytes(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  at: number,
): number {
  if (end - start > (end - start < source.length ? MAX_LOOP_COPY : MAX_LOOP_COPY_OF_ALL))
    target.set(viewRange(source, start, end), at);
  else for (let index = start; index < end; index++) target[at + index - start] = source[index];
  return at + end - start;
}

/** Makes the bytes that are handed out, such as a `Buffer`. All of them will be written. */
export type Allocate = (length: number) => Uint8Array;
export const allocatePlain: Allocate = (length) => new Uint8Array(length);

/** `Buffer`, if the bytes are one. It is taken from them, since a browser has that class only from a polyfill. */
export function bufferClassOf({ constructor: own }: Uint8Array): typeof Buffer | undefined {
  return (own as Partial<typeof Buffer> | undefined)?.isBuffer && (own as unknown as typeof Buffer);
}

export function concatBytes(
  pieces: readonly Uint8Array[],
  allocate: Allocate = allocatePlain,
): Uint8Array {
  let length = 0;
  for (const piece of pieces) length += piece.length;
  const whole = allocate(length);
  let at = 0;
  for (const piece of pieces) at = copyBytes(piece, 0, piece.length, whole, at);
  return whole;
}

export function viewHaystack(value: unknown): Uint8Array | string {
  return typeof value === 'string' ? value : viewBytes(value, 'haystack', BYTES_OR_STRING);
}

/** The bytes of a needle or replacement that is not a string; an integer stands for one byte. */
export function viewBytesOrByte(value: unknown, name: string): Uint8Array {
  if (typeof value !== 'number') return viewBytes(value, name, BYTES_STRING_OR_BYTE);
  if ((value & 0xff) !== value) throw outOfRange(name, 'an integer from 0 to 255', value);
  return Uint8Array.of(value);
}

const BYTES_STRING_OR_BYTE = `a string, an integer from 0 to 255 or ${BYTES}`;

/** A queue keeps a buffer up to this size, and lets a larger one go once three quarters of it are unused. */
const MAX_IDLE_CAPACITY = 1024 * 1024;
/** V8 keeps a shorter array on its heap, and must move it before it can be viewed. */
const MIN_CAPACITY = 256;
export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** Bytes side by side. Each is moved O(1) times on average, however few are added at once. */
export class ByteQueue {
  private bytes: Uint8Array = NO_BYTES;
  /** That of `bytes`, since asking for it takes as long as making a view. */
  private buffer: ArrayBufferLike | undefined = undefined;
  private start: number = 0;
  private end: number = 0;

  get length(): number {
    return this.end - this.start;
  }

  append(bytes: Uint8Array, start: number = 0, end: number = bytes.length): void {
    if (end <= start) return;
    if (this.end + end - start > this.bytes.length) this.makeRoom(this.length + end - start);
    this.end = copyBytes(bytes, start, end, this.bytes, this.end);
  }

  /** Adds `count` bytes, and gives them for the caller to fill. */
  extend(count: number): Uint8Array {
    if (this.end + count > this.bytes.length) this.makeRoom(this.length + count);
    return this.bytes.subarray(this.end, (this.end += count));
  }

  /** Valid until more is added. */
  view(): Uint8Array {
    return this.buffer ? new Uint8Array(this.buffer, this.start, this.length) : NO_BYTES;
  }

  drop(count: number = this.length): void {
    this.start += count;
    if (this.start >= this.end) this.start = this.end = 0;
    const capacity = this.bytes.length;
    if (capacity > MAX_IDLE_CAPACITY && 4 * this.length < capacity) this.moveTo(2 * this.length);
  }

  private makeRoom(needed: number): void {
    if (needed + this.length > this.bytes.length) this.moveTo(needed + this.length);
    else {
      this.bytes.copyWithin(0, this.start, this.end);
      this.end -= this.start;
      this.start = 0;
    }
  }

  private moveTo(capacity: number): void {
    const buffer = new ArrayBuffer(Math.max(capacity, MIN_CAPACITY));
    const bytes = new Uint8Array(buffer);
    bytes.set(this.view());
    this.bytes = bytes;
    this.buffer = buffer;
    this.end -= this.start;
    this.start = 0;
  }
}
