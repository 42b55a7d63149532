// A string that is made piece by piece. The pieces of a long one wait in `Buffer`s, which lie outside the heap. A host
// without those keeps them as strings.

import { fitsHeap, HEAP_ROOM, isWide, UNCHECKED_SIZE } from './heap.js';

/** Pieces leave the heap about this many code units at a time. */
const PART_LENGTH = 1024 * 1024;
/** Leaving takes three more copies. So a result stays while this many bytes for each of its code units would fit. */
const ROOM_TO_STAY = 8;
/** Every host allows a string this long. */
export const SAFE_LENGTH = 2 ** 27;

/** A string where the host has no `Buffer`. */
type Part = { readonly bytes: Buffer; readonly encoding: 'latin1' | 'utf16le' } | string;

export class StringBuilder {
  length: number = 0;
  private readonly parts: Part[] = [];
  private partsLength: number = 0;
  private hasWidePart: boolean = false;
  /** What follows the parts. */
  private pieces: string[] = [];

  /** What a stream holds back leaves the heap however large that is, since many streams may share it. */
  constructor(private readonly isHeldBack: boolean) {}

  append(piece: string): void {
    const length = this.length + piece.length;
    const leavesHeap =
      length - this.partsLength >= PART_LENGTH &&
      (this.isHeldBack || (length > UNCHECKED_SIZE && !fitsHeap(ROOM_TO_STAY * length)));
    // To join a long piece with the others would copy it within the heap.
    if (leavesHeap && piece.length >= PART_LENGTH) this.storePieces();
    this.pieces.push(piece);
    this.length = length;
    if (leavesHeap) this.storePieces();
  }

  /** Names the limit that the string would pass, if there is one. The `others` are to be joined to it. */
  passedLimit(...others: string[]): string | undefined {
    const length = others.reduce((sum: number, other: string) => sum + other.length, this.length);
    if (length > SAFE_LENGTH && !allowsString(length)) return "this host's longest string";
    if (fitsHeap(2 * length)) return undefined;
    const isNarrow = !this.hasWidePart && !this.pieces.some(isWide) && !others.some(isWide);
    return isNarrow && fitsHeap(length) ? undefined : HEAP_ROOM;
  }

  /** Ends the builder. */
  toString(): string {
    const { parts } = this;
    // Linking copies nothing until the string is read. But held pieces may be tiny, and their links far larger.
    if (parts.length === 0)
      return this.isHeldBack
        ? this.pieces.join('')
        : this.pieces.reduce((all, piece) => all + piece, '');
    this.storePieces();
    if (typeof parts[0] === 'string') return parts.join('');
    const [width, encoding] = this.hasWidePart ? [2, 'utf16le' as const] : [1, 'latin1' as const];
    const whole = globalThis.Buffer.allocUnsafe(width * this.length);
    for (let at = whole.length; parts.length > 0; ) {
      const { bytes, encoding: own } = parts.pop() as Exclude<Part, string>;
      if (own === encoding) whole.set(bytes, (at -= bytes.length));
      else whole.write(bytes.toString(own), (at -= 2 * bytes.length), encoding);
    }
    return whole.toString(encoding);
  }

  private storePieces(): void {
    const text = this.pieces.join('');
    const encoding = isWide(text) ? 'utf16le' : 'latin1';
    const bytes = globalThis.Buffer?.from(text, encoding);
    this.parts.push(bytes ? { bytes, encoding } : text);
    this.hasWidePart ||= encoding === 'utf16le';
    this.partsLength = this.length;
    this.pieces = [];
  }
}

/** It links strings that double, and writes nothing out, as `repeat` would in Bun and WebKit. */
function allowsString(length: number): boolean {
  let text = '';
  try {
    for (const bit of length.toString(2)) text += bit === '1' ? `${text} ` : text;
  } catch {}
  return text.length === length;
}
