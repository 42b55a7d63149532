// A text is bytes or a string. These check one, and cut pieces from it.

import { BYTES, viewBytes, viewRange } from '../core/bytes.js';

/** What is searched. The kernel reads a string as its UTF-16LE bytes. */
export type Text = Uint8Array | string;

export const BYTES_OR_STRING = `a string or ${BYTES}`;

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

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** The same number, as an integer where it fits one. */
export function asIndex(index: number): number {
  return index <= 0x7fffffff ? index | 0 : index;
}
